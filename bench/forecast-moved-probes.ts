import { alarmsAfter, combinations, disturbedLog, settling } from '../test/cook/support/disturbed-logs.ts';

const TARGET_C = 93;
const PROBES = { everySeconds: [5, 15, 30, 60], stepC: [0.1, 1], shortC: [3, 5, 8, 20], targetC: [TARGET_C] };
const PITS = [
  { name: '110 or 130 °C', airC: [110, 130] },
  { name: '96 to 100 °C', airC: [96, 98, 100] },
];
const PIT_PROBES = [
  { name: 'a pit probe', pitOffC: [0, -4, 4] },
  { name: 'no pit probe', pitOffC: [null] },
];

const countOf = (failures: boolean[]): string => `${failures.filter(Boolean).length} of ${failures.length}`;

/** Made-up logs of a probe that falls into the pit, and of one that is pushed to a spot where the food is done. */
export function movedProbes(): void {
  console.log(
    '\n| Pit | Fell out, and "done" rang | Pushed to a done spot, and "done" was over 60 s late |\n|---|---|---|',
  );
  for (const { name: pit, airC } of PITS) {
    for (const { name: pitProbe, pitOffC } of PIT_PROBES) {
      const fellOut = combinations({ ...PROBES, airC, pitOffC, lag: [5, 15, 30, 60] }).map((one, seed) =>
        alarmsAfter(disturbedLog({ ...one, after: settling(one.airC, one.lag) }, seed), TARGET_C),
      );
      const pushed = combinations({ ...PROBES, airC, pitOffC, lag: [5] }).map((one, seed) =>
        alarmsAfter(disturbedLog({ ...one, after: settling(TARGET_C + 2, one.lag) }, seed), TARGET_C),
      );
      const [early, late] = [fellOut.map(({ done }) => done < Infinity), pushed.map(({ done }) => done > 60)];
      console.log(`| ${pit}, ${pitProbe} | ${countOf(early)} | ${countOf(late)} |`);
      const silent = [...fellOut, ...pushed].filter(({ done, out }) => Math.min(done, out) > 180);
      if (silent.length > 0) console.log(`In ${silent.length} of these, nothing rang within three minutes.`);
    }
  }
}
