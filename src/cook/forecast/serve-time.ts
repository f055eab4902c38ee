import { MINUTE, SECOND } from '../../common/clock.ts';
import { clamp } from './numbers.ts';
import type { Finish, ServePlan } from './outlook.ts';

/** A sixth of the time on the heat, in fives of minutes: 5 for a steak, 30 for a turkey, an hour for a brisket. */
export function restMs(cookingMs: number): number {
  return clamp(Math.round(cookingMs / 6 / (5 * MINUTE)), 1, 12) * 5 * MINUTE;
}

export function servePlan(
  serveAt: number,
  wentOnAt: number,
  finish: Pick<Finish, 'at' | 'latestAt'> | null,
): ServePlan {
  const rest = restMs((finish?.at ?? serveAt) - wentOnAt);
  const restSeconds = rest / SECOND;
  if (!finish) return { verdict: 'late', restSeconds, readyAt: null, spareSeconds: null };
  const readyAt = finish.at + rest;
  const verdict = readyAt > serveAt ? 'late' : finish.latestAt + rest > serveAt ? 'at_risk' : 'on_time';
  return { verdict, restSeconds, readyAt, spareSeconds: Math.round((serveAt - readyAt) / SECOND) };
}

/** How far the plan must swing either way to start or end the alert. A far finish wanders more than a near one. */
export const slipMarginSeconds = (serveAt: number, now: number): number => Math.max(60, (serveAt - now) / SECOND / 20);
