import { HOUR, MINUTE, SECOND } from '../../common/clock.ts';

/** A value holds until the next one, and `null` breaks the line. */
export interface Curve {
  readonly times: number[];
  readonly values: (number | null)[];
}

export interface Span {
  readonly from: number;
  readonly to: number;
}

/** A point takes about 20 bytes of JSON, so this keeps a chart's data under 100 kB however many probes it has. */
const MAX_TOTAL_POINTS = 4200;
const MAX_POINTS = 900;
const TREND_MS = 5 * MINUTE;
const MIN_TREND_MS = 45 * SECOND;
const MIN_SPAN_MS = MINUTE;

export const pointsFor = (probes: number): number =>
  Math.max(20, Math.min(MAX_POINTS, Math.floor(MAX_TOTAL_POINTS / probes)));

/** How many points lie at or before `at`. */
function countUntil({ times }: Curve, at: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((times[middle] ?? 0) <= at) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** On the line as it is drawn. `null` in a gap, and beyond either end. */
export function valueAt(curve: Curve, at: number): number | null {
  const next = countUntil(curve, at);
  const [fromAt, toAt] = [curve.times[next - 1], curve.times[next]];
  const [from, to] = [curve.values[next - 1] ?? null, curve.values[next] ?? null];
  if (fromAt === undefined || from === null) return null;
  if (toAt === undefined) return at - fromAt <= MINUTE ? from : null;
  return from + (((to ?? from) - from) * (at - fromAt)) / (toAt - fromAt);
}

/** `curve`, with the stretch that `detail` covers replaced by it. */
export function spliced(curve: Curve, detail: Curve): Curve {
  const [first, last] = [detail.times[0], detail.times.at(-1)];
  if (first === undefined || last === undefined) return curve;
  const [head, tail] = [countUntil(curve, first - 1), countUntil(curve, last)];
  const splice = <T>(whole: T[], part: T[]): T[] => [...whole.slice(0, head), ...part, ...whole.slice(tail)];
  return { times: splice(curve.times, detail.times), values: splice(curve.values, detail.values) };
}

/** `recorded`, then the later points of `heard`. A gap at the join is dropped: only the page was offline then. */
export function continued(recorded: Curve, heard: Curve): Curve {
  const beyond = countUntil(heard, recorded.times.at(-1) ?? -Infinity);
  const start = heard.values[beyond] === null ? beyond + 1 : beyond;
  return {
    times: [...recorded.times, ...heard.times.slice(start)],
    values: [...recorded.values, ...heard.values.slice(start)],
  };
}

/** Degrees an hour over the last minutes, and never across a gap. `null` while there is too little to tell. */
export function trendOf(curve: Curve): number | null {
  const lastAt = curve.times.at(-1) ?? 0;
  const start = Math.max(countUntil(curve, lastAt - TREND_MS) - 1, curve.values.lastIndexOf(null) + 1);
  const hours = curve.times.slice(start).map((at) => (at - lastAt) / HOUR);
  if (-(hours[0] ?? 0) * HOUR < MIN_TREND_MS) return null;
  const mean = hours.reduce((sum, hour) => sum + hour) / hours.length;
  const spread = hours.reduce((sum, hour) => sum + (hour - mean) ** 2, 0);
  return hours.reduce((sum, hour, index) => sum + (hour - mean) * (curve.values[start + index] ?? 0), 0) / spread;
}

/** The nearest span inside `whole`, or `null` for all of it. */
export function fitted({ from, to }: Span, whole: Span): Span | null {
  const length = Math.max(to - from, MIN_SPAN_MS);
  if (length >= whole.to - whole.from) return null;
  const start = Math.min(Math.max((from + to - length) / 2, whole.from), whole.to - length);
  return { from: start, to: start + length };
}

export const scaledAbout = ({ from, to }: Span, pivot: number, factor: number): Span => ({
  from: pivot + (from - pivot) * factor,
  to: pivot + (to - pivot) * factor,
});
