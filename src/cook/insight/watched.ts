import { MINUTE, SECOND } from '../../common/clock.ts';
import { type Mark, type ProbeRef, sameProbe } from '../cook.ts';
import type { Evidence, Forecast } from '../forecast/forecast.ts';
import { clamp } from '../forecast/numbers.ts';
import { steadied } from '../forecast/steady.ts';
import { ProbeHistory } from './probe-history.ts';

/** One probe of the running cook. */
export interface Watched {
  readonly probe: ProbeRef;
  readonly history: ProbeHistory;
  forecast: Forecast | null;
  /** When the forecast was made, and for how long it is good. */
  madeAt: number;
  goodForMs: number;
  /** The wrap that it knew of. News of one is shown at once. */
  wrappedAt: number | null;
}

const GOOD_FOR_MS = { least: 10 * SECOND, most: 2 * MINUTE };

export function watch(probe: ProbeRef): Watched {
  return { probe, history: new ProbeHistory(), forecast: null, madeAt: 0, goodForMs: 0, wrappedAt: null };
}

/** Forecasts come more often near the start and near the finish. */
export function takeForecast(watched: Watched, next: Forecast | null, evidence: Evidence, now: number): void {
  const wentOnAt = evidence.food.points[0]?.at ?? now;
  const shown = evidence.wrappedAt === watched.wrappedAt ? watched.forecast : null;
  watched.forecast = next && steadied(shown, next, wentOnAt);
  watched.wrappedAt = evidence.wrappedAt;
  const wantedMs = Math.min(((next?.finishAt ?? now) - now) / 40, (now - wentOnAt) / 5);
  watched.goodForMs = clamp(wantedMs, GOOD_FOR_MS.least, GOOD_FOR_MS.most);
}

/** When the food that is now on the probe was first wrapped. */
export function wrappedAt({ probe, history: { food, all } }: Watched, marks: readonly Mark[]): number | null {
  const wentOnAt = food.points[0]?.at ?? 0;
  const isFirstPiece = wentOnAt <= (all.points[0]?.at ?? 0) + MINUTE;
  const wraps = marks.filter(
    (mark) =>
      mark.kind === 'wrapped' && (!mark.probe || sameProbe(probe, mark.probe)) && (isFirstPiece || mark.at >= wentOnAt),
  );
  return wraps.length > 0 ? Math.min(...wraps.map(({ at }) => at)) : null;
}
