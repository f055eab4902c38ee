import { HOUR, MINUTE } from '../../common/clock.ts';
import { ROOM } from '../forecast/physics.ts';
import { median, quantile, type Series } from '../forecast/series.ts';

const STRETCH_MS = 4 * MINUTE;
/** The least fall from one stretch to the next. */
const FALL = 0.6;
/** Time enough to get up and add fuel. */
const NOTICE_MS = 20 * MINUTE;
/** Without a range, the share of its height over the room that a pit may lose. */
const MAY_LOSE = 0.2;
const STILL_COOKS = 105;
const COOLEST_PIT = 60;

/**
 * Whether the pit has been falling for twelve minutes, is lower than its own swings take it, and will soon be under
 * `low`, the bottom of its range.
 */
export function isFireDying(pit: Series, low: number | null, now: number): boolean {
  const stretch = (age: number): number => median(pit.between(now - (age + 1) * STRETCH_MS, now - age * STRETCH_MS));
  const [oldest, middle, latest] = [stretch(2), stretch(1), stretch(0)];
  const celsius = pit.last?.celsius ?? NaN;
  if (!(oldest - middle >= FALL && middle - latest >= FALL && celsius <= latest + FALL)) return false;

  const earlier = pit.between(now - 2 * HOUR, now - 3 * STRETCH_MS);
  if (low === null) {
    const usual = median(earlier);
    return usual >= COOLEST_PIT && middle < Math.min(usual - MAY_LOSE * (usual - ROOM), STILL_COOKS);
  }
  const inRange = earlier.filter((point) => point.celsius >= low);
  const fallInNotice = (Math.min(oldest - middle, middle - latest) * NOTICE_MS) / STRETCH_MS;
  return oldest >= COOLEST_PIT && celsius >= low && latest - fallInNotice < low && latest < quantile(inRange, 0.08) - 2;
}

export function hasFireRecovered(pit: Series, warnedAtCelsius: number, now: number): boolean {
  return median(pit.between(now - STRETCH_MS, now)) >= warnedAtCelsius + 3;
}
