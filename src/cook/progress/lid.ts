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

interface Dip {
  readonly from: Point;
  bottom: number;
}

/** The oldest dip that the pit has not come back from. The oldest, so that a long fall cannot renew its excuse. */
function currentDip(pit: Series, now: number, low: number): Dip | null {
  let dip: Dip | null = null;
  let before: Point[] = [];
  for (const point of pit.between(now - 2 * RECOVERY_MS, now)) {
    if (dip) {
      dip.bottom = Math.min(dip.bottom, point.celsius);
      const nearlyBack = dip.from.celsius - (dip.from.celsius - dip.bottom) / 5;
      if (point.celsius < Math.max(nearlyBack, Math.min(low, dip.from.celsius))) continue;
      [dip, before] = [null, []];
    }
    while (point.at - (before[0]?.at ?? point.at) > DIP.withinMs) before.shift();
    const from = before.findLast(
      ({ celsius }) =>
        celsius >= COOLEST_PIT && celsius - point.celsius >= Math.max(DIP.least, DIP.share * (celsius - ROOM)),
    );
    if (from) dip = { from, bottom: point.celsius };
    before.push(point);
  }
  return dip;
}

/** A pit with a range is not back until it is above `low` again. */
export function isLidOpen(pit: Series, low: number | null, now: number): boolean {
  const dip = currentDip(pit, now, low ?? -Infinity);
  if (!dip || !pit.last) return false;
  const climbing = pit.last.celsius >= dip.bottom + DIP.least / 2;
  return now - dip.from.at < (climbing ? RECOVERY_MS : OPEN_MS);
}

/** Whether a pit under `low` may still turn out to be an open lid. */
export function excusesLowPit(pit: Series, low: number, now: number): boolean {
  return isLidOpen(pit, low, now) || pit.between(now - SHOWS_MS, now).some(({ celsius }) => celsius >= low);
}
