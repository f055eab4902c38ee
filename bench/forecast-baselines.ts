import type { LogSample } from '../src/cook/replay.ts';

/** The second at which the target will be reached, or `null` for no answer. */
export type Predictor = (rows: readonly LogSample[], targetC: number) => number | null;

type Pair = readonly [seconds: number, value: number];

const WINDOW_SECONDS = 600;

export function percentile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const position = (sorted.length - 1) * share;
  const [below = NaN, above = NaN] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (above - below) * (position % 1);
}

function lastTenMinutes(rows: readonly LogSample[], probe: 'meat' | 'pit', minCount: number): Pair[] {
  const all = rows.flatMap((row): Pair[] => (row[probe] === null ? [] : [[row.seconds, row[probe]]]));
  const recent = all.filter(([seconds]) => seconds >= (all.at(-1)?.[0] ?? 0) - WINDOW_SECONDS);
  return recent.length >= minCount ? recent : all.slice(-minCount);
}

function slopeOf(pairs: readonly Pair[]): number {
  const sum = (term: (pair: Pair) => number): number => pairs.reduce((total, pair) => total + term(pair), 0);
  const [x, y] = [sum(([x]) => x) / pairs.length, sum(([, y]) => y) / pairs.length];
  return sum(([a, b]) => (a - x) * (b - y)) / sum(([a]) => (a - x) ** 2);
}

export const linear: Predictor = (rows, targetC) => {
  const meat = lastTenMinutes(rows, 'meat', 2);
  const [seconds = 0, celsius = 0] = meat.at(-1) ?? [];
  const slope = slopeOf(meat);
  return slope > 0 ? seconds + (targetC - celsius) / slope : null;
};

export const newton: Predictor = (rows, targetC) => {
  const pits = lastTenMinutes(rows, 'pit', 1).map(([, celsius]) => celsius);
  const pit = pits.length > 0 ? percentile(pits, 0.5) : 120;
  const meat = lastTenMinutes(rows, 'meat', 2);
  const [seconds = 0, celsius = 0] = meat.at(-1) ?? [];
  const rate = -slopeOf(meat.map(([at, value]) => [at, Math.log(pit - value)]));
  return pit > targetC && rate > 0 ? seconds + Math.log((pit - celsius) / (pit - targetC)) / rate : null;
};
