import { MINUTE } from '../common/clock.ts';

const SHORTEST_GAP_MS = 2 * MINUTE;
const INTERVALS_MISSED = 6;
const USUAL_SHARE = 0.9;
const MOST_GAPS = 1000;

/**
 * The longest pause in `times` that is not yet a gap. Many apps write a row only when the temperature changes, so a
 * pause is judged by the slow parts of the whole log and not by the rows just before it.
 */
export function longestPause(times: readonly number[]): number {
  const pauses = Float64Array.from(times, (at, row) => at - (times[row - 1] ?? at))
    .filter((pause) => pause > 0)
    .sort();
  const usual = pauses[Math.floor((pauses.length - 1) * USUAL_SHARE)] ?? 0;
  return Math.max(SHORTEST_GAP_MS, INTERVALS_MISSED * usual, pauses.at(-MOST_GAPS - 1) ?? 0);
}
