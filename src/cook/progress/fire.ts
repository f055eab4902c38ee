import { HOUR, MINUTE } from '../../common/clock.ts';
import { ROOM } from '../forecast/physics.ts';
import { median, quantile, type Series } from '../signal/series.ts';
import { isLidOpen } from './lid.ts';
import type { Draft, PitMemory } from './memory.ts';
import type { PitScene } from './scenes.ts';

const STRETCH_MS = 4 * MINUTE;
/** The least fall from one stretch to the next. */
const FALL = 0.6;
/** Time enough to get up and add fuel. */
const NOTICE_MS = 20 * MINUTE;
/** Of the way from its usual level down to its low limit. */
const ROOM_LEFT = 0.5;
/** Without a low limit, the share of its height over the room that a pit may lose. */
const MAY_LOSE = 0.2;
const STILL_COOKS = 100;
const COOLEST_PIT = 60;
/** A fire is back once the pit is this far over where it failed. */
const RECOVERED = 5;
/** Long, so that a fire which dies slowly does not drag its own usual level down with it. */
const USUAL_OVER_MS = 6 * HOUR;
/** Without a high limit: far over the pit's own level, and hotter than anyone turns a smoker up to. */
const RUNAWAY = { over: 75, least: 190, forSlowCuts: 220, grillFrom: 175, onGrill: 400, lastsMs: MINUTE };
/** A pit has a level once it has stayed within this span for this long. Until then it is warming up. */
const SETTLED = { span: 25, ms: 15 * MINUTE };

const usualLevels = new WeakMap<Series, { at: number; celsius: number }>();

/** The pit's level while it was lit; `NaN` if it never was. Sorting hours of readings once a minute is enough. */
function usualLevel(pit: Series, now: number): number {
  const known = usualLevels.get(pit);
  if (known && Math.abs(now - known.at) < MINUTE) return known.celsius;
  const celsius = median(
    pit.between(now - USUAL_OVER_MS, now - STRETCH_MS).filter((point) => point.celsius >= COOLEST_PIT),
  );
  usualLevels.set(pit, { at: now, celsius });
  return celsius;
}

const stretchOf = (pit: Series, now: number, age: number): number =>
  median(pit.between(now - (age + 1) * STRETCH_MS, now - age * STRETCH_MS));

/** Falling for twelve minutes, lower than its own swings take it, and soon under `low`. */
function isFallingTo(low: number, pit: Series, now: number): boolean {
  const celsius = pit.last?.celsius ?? NaN;
  const [oldest, middle, latest] = [stretchOf(pit, now, 2), stretchOf(pit, now, 1), stretchOf(pit, now, 0)];
  if (!(oldest - middle >= FALL && middle - latest >= FALL && celsius <= latest + FALL)) return false;
  const fallInNotice = (Math.min(oldest - middle, middle - latest) * NOTICE_MS) / STRETCH_MS;
  if (!(oldest >= COOLEST_PIT && celsius >= low && latest - fallInNotice < low)) return false;
  // A pit that still has most of its room left is only coming down from a high.
  if (!(latest - low <= (usualLevel(pit, now) - low) * ROOM_LEFT)) return false;
  const inRange = pit.between(now - 2 * HOUR, now - 3 * STRETCH_MS).filter((point) => point.celsius >= low);
  return latest < quantile(inRange, 0.08) - 2;
}

/** The temperature that a pit without a low limit has stayed under for some minutes, and is not climbing back to. */
function failedUnder(pit: Series, now: number): number | null {
  const celsius = pit.last?.celsius ?? Infinity;
  if (celsius >= STILL_COOKS) return null;
  const usual = usualLevel(pit, now);
  const floor = Math.min(usual - MAY_LOSE * (usual - ROOM), STILL_COOKS);
  const from = pit.asOf(now - STRETCH_MS);
  if (!from || !(quantile(pit.between(from.at - 1, now), 1) < floor)) return null;
  return celsius <= from.celsius + FALL && !isLidOpen(pit, null, now) ? Math.round(floor) : null;
}

/** Sets `fallingAt` for a pit that will soon be under its low limit, and `failedUnder` for one that has none. */
export function followFire(memory: Draft<PitMemory>, low: number | null, scene: PitScene): void {
  const {
    signal: { all: series },
    now,
    needsFire,
    isDisturbed,
  } = scene;
  const hasRecovered = (from: number, by: number): boolean => stretchOf(series, now, 0) >= from + by;
  if (!needsFire || low !== null) memory.failedUnder = null;
  else if (memory.failedUnder === null) memory.failedUnder = isDisturbed ? null : failedUnder(series, now);
  else if (hasRecovered(memory.failedUnder, RECOVERED)) memory.failedUnder = null;

  if (!needsFire || low === null) memory.fallingAt = null;
  else if (memory.fallingAt !== null) {
    if (hasRecovered(memory.fallingAt, 3)) memory.fallingAt = null;
  } else if (memory.low === 'firm' && !isDisturbed && isFallingTo(low, series, now) && !isLidOpen(series, low, now)) {
    memory.fallingAt = Math.round(series.last?.celsius ?? low);
  }
}

function hasSettled(pit: Series, now: number): boolean {
  for (let end = now; end > now - USUAL_OVER_MS && pit.asOf(end - SETTLED.ms); end -= SETTLED.ms / 3) {
    const points = pit.between(end - SETTLED.ms, end);
    const [low, high] = [quantile(points, 0.1), quantile(points, 0.9)];
    if (low >= COOLEST_PIT && high - low <= SETTLED.span) return true;
  }
  return false;
}

function runawayLimit({ signal: { all: series }, now, isSlow }: PitScene): number {
  const usual = usualLevel(series, now);
  const ofLevel =
    usual < RUNAWAY.grillFrom
      ? Math.max(usual + RUNAWAY.over, RUNAWAY.least)
      : Math.max(usual + 2 * RUNAWAY.over, RUNAWAY.onGrill);
  const celsius = series.last?.celsius ?? 0;
  return Math.min(
    celsius >= ofLevel && hasSettled(series, now) ? ofLevel : Infinity,
    isSlow ? RUNAWAY.forSlowCuts : Infinity,
  );
}

/** Sets `ranAwayOver` for a pit without a high limit that is far hotter than it has been. */
export function followRunaway(memory: Draft<PitMemory>, high: number | null, scene: PitScene): void {
  const {
    signal: { all: series },
    now,
    isSearing,
  } = scene;
  const celsius = series.last?.celsius ?? 0;
  if (high !== null || isSearing || celsius < (memory.ranAwayOver ?? 0) - 2 * RECOVERED) memory.ranAwayOver = null;
  else if (memory.ranAwayOver === null && celsius >= RUNAWAY.least) {
    const [limit, from] = [runawayLimit(scene), series.asOf(now - RUNAWAY.lastsMs)];
    if (from && quantile(series.between(from.at - 1, now), 0) >= limit) memory.ranAwayOver = Math.round(limit);
  }
}
