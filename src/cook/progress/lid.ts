import { MINUTE, SECOND } from '../../common/clock.ts';
import { ROOM } from '../forecast/physics.ts';
import type { Point, Series } from '../signal/series.ts';

/** A fire cannot lose this share of its height over the room this fast. An open lid does. */
const DIP = { share: 0.08, least: 6, withinMs: 75 * SECOND };
const COOLEST_PIT = 50;
/** How long a lid may stay open, and how long a pit that is climbing back may take in all. */
const [OPEN_MS, RECOVERY_MS] = [5 * MINUTE, 10 * MINUTE];
/** A dip takes this long to show for what it is. */
const SHOWS_MS = 30 * SECOND;

/** More than a pit flickers on its way back. */
const TURN = 3;

interface Dip {
  readonly from: Point;
  bottom: number;
  /** Its highest since it last fell, once it has begun to climb back. */
  top: Point | null;
  hasClimbed: boolean;
  /** It began to climb back and then sank slowly, as it does when the fire is the cause. */
  hasSunk: boolean;
}

/** The point among `before` that the pit has fallen from as only an open lid makes it. */
const fallenFrom = (before: readonly Point[], point: Point): Point | undefined =>
  before.findLast(
    ({ celsius }) =>
      celsius >= COOLEST_PIT && celsius - point.celsius >= Math.max(DIP.least, DIP.share * (celsius - ROOM)),
  );

function follow(dip: Dip, point: Point, before: readonly Point[]): void {
  const { top } = dip;
  if (!top || fallenFrom(before, point)) {
    // The lid may be opened again before the pit is back.
    dip.top = !top && point.celsius >= dip.bottom + TURN ? point : null;
    dip.bottom = top ? point.celsius : Math.min(dip.bottom, point.celsius);
  } else if (point.celsius >= top.celsius) dip.top = point;
  else dip.hasSunk ||= top.celsius - point.celsius >= TURN && point.at - top.at >= DIP.withinMs;
  dip.hasClimbed ||= dip.top !== null;
}

/** The oldest dip that the pit has not come back from. The oldest, so that a long fall cannot renew its excuse. */
function currentDip(pit: Series, now: number, low: number): Dip | null {
  let dip: Dip | null = null;
  let before: Point[] = [];
  for (const point of pit.between(now - 2 * RECOVERY_MS, now)) {
    // The lid may have been opened during a short silence, so the last point before one is kept.
    while (point.at - (before[0]?.at ?? point.at) > (before.length > 1 ? DIP.withinMs : OPEN_MS)) before.shift();
    if (dip) {
      follow(dip, point, before);
      const nearlyBack = dip.from.celsius - (dip.from.celsius - dip.bottom) / 5;
      const isBack = point.celsius >= Math.max(nearlyBack, Math.min(low, dip.from.celsius));
      // A fire that was turned down never comes back, and must not use up the excuse for the next lid.
      const hasNewLevel = Number.isFinite(low) && point.celsius >= low && point.at - dip.from.at >= OPEN_MS;
      if (isBack || hasNewLevel) [dip, before] = [null, []];
    } else {
      const from = fallenFrom(before, point);
      if (from) dip = { from, bottom: point.celsius, top: null, hasClimbed: false, hasSunk: false };
    }
    before.push(point);
  }
  return dip;
}

/** A pit with a low limit is not back until it is above that again. */
export function isLidOpen(pit: Series, low: number | null, now: number): boolean {
  const dip = currentDip(pit, now, low ?? -Infinity);
  return dip !== null && now - dip.from.at < (dip.hasClimbed && !dip.hasSunk ? RECOVERY_MS : OPEN_MS);
}

/** Whether a pit under `low` may still turn out to be an open lid. */
export function excusesLowPit(pit: Series, low: number, now: number): boolean {
  return isLidOpen(pit, low, now) || pit.between(now - SHOWS_MS, now).some(({ celsius }) => celsius >= low);
}
