import { MINUTE, SECOND } from '../../common/clock.ts';
import { HOTTEST_BATH, isOver, NOISE, type Seen, SLOWEST_POLL_MS } from './air.ts';

/** A jump is looked for over this long, since a probe takes that long to follow the air. */
export const JUMP_MS = 30 * SECOND;
/** The food's own pace is taken over this long. */
export const PACE_MS = 2 * MINUTE;
/** A slow probe takes this long to cross the last degrees in a pit that is barely hotter than the food. */
const SURGE_MS = 2 * MINUTE;
/** How far back the two tests here look. */
export const LOOK_BACK_MS = SURGE_MS + 3 * MINUTE;
/** In °C a second, while too little has been read to tell. */
const ASSUMED_PACE = 0.03;

/** In °C a second. */
export const paceOf = (from: Seen, to: Seen): number => ((to.celsius - from.celsius) / (to.at - from.at)) * SECOND;

/** Whether `seen` is further from the latest of the food's readings than food gets in that time. */
export function isJump(seen: Seen, food: readonly Seen[]): boolean {
  const last = food.at(-1);
  const [first] = food;
  if (!first || !last) return false;
  // The pace is taken from before the window, or a probe that speeds up would excuse itself.
  const oldest = food.findLast((other) => other !== last && last.at - other.at >= PACE_MS) ?? first;
  const settled = food.findLast(({ at }) => seen.at - at >= JUMP_MS) ?? oldest;
  const pace = settled.at - oldest.at >= JUMP_MS / 2 ? Math.abs(paceOf(oldest, settled)) : ASSUMED_PACE;
  const window = food.slice(food.findLastIndex((other) => other !== last && seen.at - other.at > JUMP_MS) + 1);
  return window.some((earlier) => {
    const seconds = (seen.at - earlier.at) / SECOND;
    const change = seen.celsius - earlier.celsius;
    return change > 0
      ? change > NOISE + Math.min(0.1 * seconds, 5 + 0.01 * seconds) + 2 * pace * seconds
      : -change > NOISE + Math.min(0.05 * seconds, 2 + 0.005 * seconds);
  });
}

/**
 * Wet food is at most boiling outside, so close to that its core cannot speed up. If `seen` has passed such a target
 * at over twice the food's pace, this is the food's last reading before that surge.
 */
export function readingBeforeSurge(seen: Seen, food: readonly Seen[], target: number | null): Seen | undefined {
  const [first, last] = [food[0], food.at(-1)];
  if (!first || !last || target === null || target < HOTTEST_BATH || seen.at - last.at > SLOWEST_POLL_MS) return;
  if (!isOver(seen.celsius, target) || isOver(last.celsius, target)) return;
  const settled = food.findLast(({ at }) => seen.at - at >= SURGE_MS);
  if (!settled || settled.at - first.at < MINUTE) return;
  const pace = Math.max(0, paceOf(first, settled));
  return food.findLast(
    ({ at, celsius }) => at >= settled.at && seen.celsius - celsius > NOISE + (2 * pace * (seen.at - at)) / SECOND,
  );
}
