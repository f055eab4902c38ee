import { MINUTE } from '../../common/clock.ts';
import { HOTTEST_BATH, HOTTEST_FOOD } from './air.ts';
import type { Point } from './series.ts';

/** A probe that is out for a wrap is back within this. */
const EXCURSION_MS = 15 * MINUTE;
/** After a longer silence, the probe may be in anything. */
const PAUSE_MS = 40 * MINUTE;
/** Food does not change by this much in a minute, and does not cool by this much while it cooks. */
const LEAP = 8;
/** Less is a room that warms, or a hand on the probe. */
const MIN_CLIMB = 5;
/** A probe that has gained no more than this in so many minutes is not heating. */
const LEVEL = { within: 1, minutes: 30 };
/** Warmer than a room or a patio. */
const HOT = 45;
/** Nothing is begun earlier for less. */
export const WORTH_BACKDATING_MS = 2 * MINUTE;

const minuteOf = (point: Point | undefined): number => Math.floor((point?.at ?? Infinity) / MINUTE);
const leaps = (from: Point | undefined, to: Point): boolean => Math.abs(to.celsius - (from ?? to).celsius) > LEAP;

/** Without the times in which the probe leapt away, and soon leapt back. */
function withoutExcursions(points: readonly Point[]): Point[] {
  let backAt = -Infinity;
  return points.filter((point, place) => {
    const before = points[place - 1];
    if (before && point.at > backAt && leaps(before, point)) {
      const later = points.slice(place, place + EXCURSION_MS / MINUTE);
      const back = later.find((other, step) => !leaps(before, other) && leaps(later[step - 1], other));
      if (back && back.at - before.at <= EXCURSION_MS) backAt = back.at;
    }
    return point.at >= backAt;
  });
}

/** Since the probe was last in something else, or silent for long. */
function presentUse(points: readonly Point[]): Point[] {
  let lowest = Infinity;
  const begin = points.findLastIndex(({ at, celsius }, place) => {
    const before = points[place - 1];
    lowest = Math.min(lowest, celsius);
    if (!before || at - before.at > PAUSE_MS) return true;
    // A hot pit swings by more than a leap, and so does hot food when its probe is moved.
    return lowest < HOT ? before.celsius > lowest + LEAP : lowest < HOTTEST_BATH && before.celsius > HOTTEST_FOOD;
  });
  return points.slice(begin);
}

/**
 * When the food or the fire that a probe is in began to heat, or `null` if nothing seems to be heating. `points` are in
 * order of time.
 */
export function wentOnAt(points: readonly Point[]): number | null {
  // One point a minute is enough, and keeps a long history cheap.
  const sparse = points.filter((point, place) => minuteOf(point) !== minuteOf(points[place + 1]));
  const use = presentUse(withoutExcursions(sparse));
  const lastLevel = use.findLast(({ celsius }, place) => {
    const earlier = use.slice(Math.max(0, place - LEVEL.minutes), place);
    return celsius < HOT && earlier.every((point) => celsius <= point.celsius + LEVEL.within);
  });
  if (!lastLevel) return use[0]?.at ?? null;
  return (use.at(-1)?.celsius ?? 0) >= lastLevel.celsius + MIN_CLIMB ? lastLevel.at : null;
}
