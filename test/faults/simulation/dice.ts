import { createHash } from 'node:crypto';

/** Random choices that are the same for the same seed. */
export function dice(seed) {
  let throws = 0;
  const next = () => createHash('sha256').update(`${seed} ${throws++}`).digest().readUInt32BE() / 2 ** 32;
  const between = (least, most) => least + Math.floor(next() * (most - least + 1));
  return {
    next,
    between,
    chance: (share) => next() < share,
    pick: (choices) => choices[between(0, choices.length - 1)],
    /** Small values are as likely as large ones. */
    ofAnySize: (least, most) => Math.round(least * (most / least) ** next()),
    some: (most, make) => Array.from({ length: between(0, most) }, make),
  };
}
