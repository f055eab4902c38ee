import { keyOf } from '../cook/series.ts';
import type { Socket } from '../core/names.ts';
import { readsLikePit } from '../plan/probes.ts';

/** Food that has just gone on is colder, and a pit that has been lit is warmer. */
const WARM_C = 45;

export interface Seeker {
  readonly kind: 'food' | 'pit';
  /** The key of the probe that it had last time. */
  readonly had: string;
}

type Heat = 'cold' | 'warm' | 'hot';

const celsiusOf = ({ probe }: Socket): number => probe.celsius ?? 0;
const heatOf = (socket: Socket): Heat => (readsLikePit(socket) ? 'hot' : celsiusOf(socket) < WARM_C ? 'cold' : 'warm');

/** From the surest match to the least sure. What a probe reads counts before whose it was, and food never gets a hot one. */
const ROUNDS: readonly (readonly [Seeker['kind'], Heat, 'own' | 'any'])[] = [
  ['pit', 'hot', 'own'],
  ['pit', 'hot', 'any'],
  ['food', 'cold', 'own'],
  ['food', 'cold', 'any'],
  ['pit', 'warm', 'own'],
  ['food', 'warm', 'own'],
  ['pit', 'warm', 'any'],
  ['food', 'warm', 'any'],
  ['pit', 'cold', 'own'],
];

/** Gives pits the hot probes and foods the cold ones. One that gets none is not in the answer. */
export function matchProbes<One extends Seeker>(seekers: readonly One[], sockets: readonly Socket[]): Map<One, string> {
  const matches = new Map<One, string>();
  const coldestFirst = sockets
    .filter(({ probe }) => probe.celsius !== null)
    .sort((a, b) => celsiusOf(a) - celsiusOf(b));
  for (const [kind, heat, whose] of ROUNDS) {
    for (const seeker of seekers.filter((each) => each.kind === kind && !matches.has(each))) {
      const fitting = coldestFirst
        .filter((socket) => heatOf(socket) === heat)
        .map(keyOf)
        .filter((key) => ![...matches.values()].includes(key) && (whose === 'any' || key === seeker.had));
      const key = fitting.at(kind === 'pit' ? -1 : 0);
      if (key) matches.set(seeker, key);
    }
  }
  return matches;
}
