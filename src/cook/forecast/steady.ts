import { MINUTE } from '../../common/clock.ts';
import type { Forecast } from './forecast.ts';

const MAX_MEMORY_MS = 15 * MINUTE;

/**
 * Eases the shown forecast towards a new one, so that a step of a whole-degree probe does not throw it about. It
 * follows closely near the finish and near the start, where every reading is news.
 */
export function steadied(shown: Forecast | null, next: Forecast, wentOnAt: number): Forecast {
  const now = next.from.at;
  if (!shown || now < shown.from.at || shown.from.at < wentOnAt) return next;
  const remainingMs = Math.min(shown.finishAt, next.finishAt) - now;
  const memoryMs = Math.min(remainingMs / 8, (now - wentOnAt) / 15, MAX_MEMORY_MS);
  const share = memoryMs > 0 ? 1 - Math.exp((shown.from.at - now) / memoryMs) : 1;
  const eased = (field: 'finishAt' | 'earliestAt' | 'latestAt' | 'lagSeconds'): number =>
    Math.round(shown[field] + (next[field] - shown[field]) * share);
  return {
    ...next,
    finishAt: eased('finishAt'),
    earliestAt: eased('earliestAt'),
    latestAt: eased('latestAt'),
    stepAt: next.stepAt && Math.round((shown.stepAt ?? next.stepAt) * (1 - share) + next.stepAt * share),
    lagSeconds: eased('lagSeconds'),
  };
}
