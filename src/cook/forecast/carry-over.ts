import { SECOND } from '../../common/clock.ts';
import { builtInPresets } from '../model/presets.ts';
import type { Forecast } from './forecast.ts';
import type { PullAdvice } from './outlook.ts';

/** Off the heat, the core rises by as much as it would have in this share of its lag. */
const COAST = 0.7;
const MIN_RISE = 2;
const MAX_RISE = 15;

const SAFE_MINIMUMS = new Map(builtInPresets('C').map(({ id, safeMinimumC }) => [id, safeMinimumC]));

/** An expected rise is no proof of a safe temperature, so food meant to be safe is never pulled before it is. */
export function pullAdvice(
  forecast: Forecast,
  pull: number,
  presetId: string | null,
  wentOnAt: number,
): PullAdvice | null {
  const perMs = (pull - forecast.from.celsius) / Math.max(forecast.finishAt - forecast.from.at, SECOND);
  const safe = SAFE_MINIMUMS.get(presetId ?? '') ?? Infinity;
  // Sparse readings leave the lag open, and food pulled too soon is the worse mistake.
  const lagMs = Math.min(forecast.lagSeconds * SECOND, (forecast.finishAt - wentOnAt) / 3);
  const rise = Math.min(perMs * lagMs * COAST, MAX_RISE, safe <= pull + 0.1 ? pull - safe : MAX_RISE);
  if (rise < MIN_RISE) return null;
  return { celsius: Math.round((pull - rise) * 10) / 10, at: Math.round(forecast.finishAt - rise / perMs) };
}
