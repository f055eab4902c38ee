import { MINUTE } from '../../common/clock.ts';
import type { Point } from './series.ts';

/** Hotter than a patio in the sun. */
const HOT = 55;
/** Food that has gained this much within `ms`, and is this warm, is on the heat. A day's weather is slower. */
const CLIMBING = { by: 12, ms: 60 * MINUTE, inLastMs: 10 * MINUTE };
/** Longer than a probe is rinsed in hot water. */
const LASTS_MS = 5 * MINUTE;
const COLD = 35;
/** A probe that comes out of a fridge climbs as fast, and stops here. */
const ROOM = 28;
/** A thermometer that has been off for this long is put away. */
export const OFF_MS = 60 * MINUTE;

function isCooking(points: readonly Point[], now: number): boolean {
  const last = points.at(-1);
  const lately = points.filter(({ at }) => now - at <= LASTS_MS + MINUTE);
  if (!last || last.at - (lately[0]?.at ?? last.at) < LASTS_MS) return false;
  if (lately.every(({ celsius }) => celsius >= HOT)) return true;
  const lowestIn = (ms: number): number =>
    Math.min(...points.filter(({ at }) => now - at <= ms).map(({ celsius }) => celsius));
  const isStillClimbing = last.celsius >= lowestIn(CLIMBING.inLastMs) + 1 && last.celsius > (lately[0]?.celsius ?? 0);
  return (
    isStillClimbing &&
    lately.every(({ celsius }) => celsius >= ROOM) &&
    last.celsius >= lowestIn(CLIMBING.ms) + CLIMBING.by
  );
}

export const hasBeenCold = (points: readonly Point[]): boolean => points.some(({ celsius }) => celsius < COLD);

/** Whether something is cooking on a thermometer, from the points of each of its probes. */
export function heatOf(probes: readonly (readonly Point[])[], now: number): 'cooking' | 'cold' | 'unknown' {
  if (probes.some((points) => isCooking(points, now))) return 'cooking';
  const isCold = (points: readonly Point[]): boolean => {
    const last = points.at(-1);
    return (
      !last || now - last.at > OFF_MS || points.every(({ at, celsius }) => last.at - at > LASTS_MS || celsius < COLD)
    );
  };
  return probes.every(isCold) ? 'cold' : 'unknown';
}
