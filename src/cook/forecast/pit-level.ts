import { MINUTE } from '../../common/clock.ts';
import { latest, type Point, quantile, type Series } from '../signal/series.ts';
import { clamp } from './numbers.ts';

/** What the pit probe says about the heat to come. */
export interface PitLevel {
  readonly series: Series;
  /** Lately, with the dips of an open lid left out. */
  readonly recent: number;
  /** Over the later part of the cook. */
  readonly usual: number;
  /** Cool and very steady: a water bath, with the food in a bag. */
  readonly bath: boolean;
}

const BATH = { hottest: 92, steadyWithin: 2.5 };

/** `null` without a pit probe, or with one that has been colder than the food all along and so is not in the pit. */
export function pitLevel(pit: Series | null, first: Point, last: Point): PitLevel | null {
  if (!pit?.last) return null;
  const span = last.at - first.at;
  const usualPoints = latest(pit, Math.max(span * 0.6, MINUTE));
  const usual = quantile(usualPoints, 0.6);
  if (quantile(latest(pit, Math.max(span, MINUTE)), 0.9) < last.celsius - 2) return null;
  const window = clamp(span / 5, MINUTE / 2, 30 * MINUTE);
  const lately = quantile(latest(pit, window), 0.6);
  const current = last.at - pit.last.at <= window && lately > last.celsius;
  const bath = usual <= BATH.hottest && quantile(usualPoints, 0.9) - quantile(usualPoints, 0.1) <= BATH.steadyWithin;
  return { series: pit, recent: current ? lately : usual, usual, bath };
}
