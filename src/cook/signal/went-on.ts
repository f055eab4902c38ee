import { MINUTE } from '../../common/clock.ts';
import { median, type Point } from './series.ts';

/** A probe that is out for a wrap reads cold for less than half of this. */
const SMOOTHING_MS = 20 * MINUTE;
/** Less is a room that warms, or a hand on the probe. */
const MIN_CLIMB = 5;
/** Going back in time, a probe that gets this much warmer again was in something else. */
const EARLIER_USE = 8;
const NEAR_START = 1;
/** Warmer than a room or a patio. */
const HOT = 45;

/**
 * When the food or the fire that a probe is in began to heat, or `null` if nothing seems to be heating. `points` are in
 * order of time.
 */
export function wentOnAt(points: readonly Point[]): number | null {
  const last = points.at(-1);
  if (!last) return null;
  // One point a minute is enough, and keeps a long history cheap.
  const sparse = points.filter(
    ({ at }, place) => Math.floor(at / MINUTE) !== Math.floor((points[place + 1]?.at ?? 0) / MINUTE),
  );
  const around = (place: number): number => {
    const { at } = sparse[place] ?? last;
    const reach = SMOOTHING_MS / MINUTE / 2;
    const near = sparse.slice(Math.max(0, place - reach), place + reach + 1);
    return median(near.filter((point) => Math.abs(point.at - at) <= SMOOTHING_MS / 2));
  };
  let [lowest, begin] = [Infinity, sparse.length - 1];
  for (; begin > 0; begin--) {
    const isAfterPause = (sparse[begin]?.at ?? 0) - (sparse[begin - 1]?.at ?? 0) > 2 * SMOOTHING_MS;
    lowest = Math.min(lowest, around(begin));
    // Only food that was cold can have had an earlier use. A hot pit swings by more than this.
    if (isAfterPause || (lowest < HOT && around(begin - 1) > lowest + EARLIER_USE)) break;
  }
  const run = sparse.slice(begin);
  const coldest = Math.min(...run.map(({ celsius }) => celsius));
  const isHotThroughout = run.every((_, place) => around(begin + place) >= HOT);
  if (isHotThroughout) return run[0]?.at ?? null;
  if (last.celsius < coldest + MIN_CLIMB) return null;
  const isStart = ({ celsius }: Point, place: number): boolean =>
    celsius <= coldest + NEAR_START && around(begin + place) < HOT;
  return (run.findLast(isStart) ?? run.find(({ celsius }) => celsius === coldest))?.at ?? null;
}
