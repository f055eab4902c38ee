import { SECOND } from '../../common/clock.ts';
import type { Forecast } from '../forecast/forecast.ts';
import type { Series } from '../forecast/series.ts';
import { builtInPresets } from '../presets.ts';
import type { PullAdvice } from './outlook.ts';

/** Off the heat, the core rises by as much as it would have in this share of its lag. */
const COAST = 0.7;
const LEAST_WORTH_SAYING = 2;
const MOST = 15;

const SAFE_MINIMUMS = new Map(builtInPresets('C').map(({ id, safeMinimumC }) => [id, safeMinimumC]));

/** An expected rise is no proof of a safe temperature, so food meant to be safe is never pulled before it is. */
export function pullAdvice(
  forecast: Forecast,
  goal: number,
  presetId: string | null,
  wentOnAt: number,
): PullAdvice | null {
  const perMs = (goal - forecast.from.celsius) / Math.max(forecast.finishAt - forecast.from.at, SECOND);
  const safe = SAFE_MINIMUMS.get(presetId ?? '') ?? Infinity;
  // Sparse readings leave the lag open, and food pulled too soon is the worse mistake.
  const lagMs = Math.min(forecast.lagSeconds * SECOND, (forecast.finishAt - wentOnAt) / 3);
  const rise = Math.min(perMs * lagMs * COAST, MOST, safe <= goal + 0.1 ? goal - safe : MOST);
  if (rise < LEAST_WORTH_SAYING) return null;
  return { celsius: Math.round((goal - rise) * 10) / 10, at: Math.round(forecast.finishAt - rise / perMs) };
}

/** More than a whole-degree probe flickers, for longer than one misreading lasts. */
const PAST_PEAK = { celsius: 1.5, readings: 5 };

/** Whether the food is cooling. A probe that was pushed to a cooler spot does not count. */
export function isPastPeak({ points, last }: Series): boolean {
  if (!last) return false;
  const start = Math.max(
    0,
    points.findLastIndex(({ moved }) => moved),
  );
  const earlier = points.slice(start, -PAST_PEAK.readings);
  const peak = earlier.reduce((highest, { celsius }) => Math.max(highest, celsius), -Infinity);
  const sincePeak = points.slice(start + earlier.findLastIndex(({ celsius }) => celsius === peak));
  const falling = sincePeak.every(({ celsius }) => celsius >= last.celsius && celsius <= peak);
  return falling && last.celsius <= peak - PAST_PEAK.celsius;
}
