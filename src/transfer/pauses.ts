import { MINUTE, SECOND } from '../common/clock.ts';

const MIN_GAP_MS = 2 * MINUTE;
const INTERVALS_MISSED = 6;
const USUAL_SHARE = 0.9;
const MAX_GAPS = 1000;

/**
 * The longest pause in `times`, or in those `rows` of it, that is not yet a gap. Many apps write a row only when the
 * temperature changes, so a pause is judged by the slow parts of the whole log and not by the rows just before it.
 */
export function longestPause(times: Float64Array, rows?: Uint32Array): number {
  const timeAt = (place: number): number => times[rows ? (rows[place] ?? 0) : place] ?? 0;
  // Counted by length, since a log can have millions of pauses but few different lengths.
  const counts = new Map<number, number>();
  let total = 0;
  for (let place = 1; place < (rows ?? times).length; place++) {
    const pause = Math.ceil((timeAt(place) - timeAt(place - 1)) / SECOND) * SECOND;
    if (pause <= 0) continue;
    counts.set(pause, (counts.get(pause) ?? 0) + 1);
    total++;
  }
  const lengths = [...counts].sort(([a], [b]) => a - b);
  const ranked = (rank: number): number => {
    let passed = 0;
    for (const [pause, count] of rank < 0 ? [] : lengths) {
      passed += count;
      if (passed > rank) return pause;
    }
    return 0;
  };
  const usual = ranked(Math.floor((total - 1) * USUAL_SHARE));
  return Math.max(MIN_GAP_MS, INTERVALS_MISSED * usual, ranked(total - 1 - MAX_GAPS));
}
