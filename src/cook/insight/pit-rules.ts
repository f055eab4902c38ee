import type { AlertBook } from '../alert-book.ts';
import { type Cook, type ProbeRef, targetOf } from '../cook.ts';
import type { Series } from '../forecast/series.ts';
import { boundsOf } from '../target.ts';
import { hasFireRecovered, isFireDying } from './fire.ts';
import { isLidOpen } from './lid.ts';

export interface PitScene {
  readonly cook: Cook;
  readonly probe: ProbeRef;
  readonly pit: Series;
  readonly celsius: number;
  /** A fire may go out once all the food is done. */
  readonly fireNeeded: boolean;
}

export function judgePit({ cook, probe, pit, celsius, fireNeeded }: PitScene, alerts: AlertBook, now: number): void {
  const target = targetOf(cook, probe);
  const low = (target && boundsOf(target)?.low) ?? null;
  const lidOpen = isLidOpen(pit, low, now);
  if (lidOpen) alerts.raiseUnlessOpen(cook, probe, { type: 'lid_open', severity: 'info', celsius }, now);
  else alerts.resolve(alerts.about(probe, 'lid_open'), now);

  const [warning] = alerts.about(probe, 'fire_dying');
  if (warning) {
    if (!fireNeeded || hasFireRecovered(pit, warning.celsius ?? celsius, now)) alerts.resolve([warning], now);
  } else if (fireNeeded && !lidOpen && isFireDying(pit, low, now)) {
    // Without a range no `pit_low` follows, so this one must wake the cook.
    alerts.raise(cook, probe, { type: 'fire_dying', severity: low === null ? 'urgent' : 'warning', celsius }, now);
  }
}
