import { HOUR, MINUTE } from '../../common/clock.ts';
import { celsiusOf, type Food, pendingHold } from '../model/food.ts';
import { latest, type Series, slope } from '../signal/series.ts';

/** Long enough for two steps of a whole-degree probe in a cooler. */
const TREND_MS = 20 * MINUTE;
const MIN_TREND_MS = 5 * MINUTE;
/** In °C an hour. Less is an oven's thermostat. */
const COOLING = 1;

/** The limit of a food that is being held, in °C. */
export const holdLimit = (food: Food): number | null =>
  food.phase === 'holding' ? celsiusOf(food, pendingHold(food)?.above) : null;

/** How long a held food stays over its limit if it cools on as it does. `null` if it is not cooling. */
export function holdLastsMs(series: Series, limit: number): number | null {
  const points = latest(series, TREND_MS);
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last || last.at - first.at < MIN_TREND_MS) return null;
  const perHour = slope(points) ?? 0;
  return perHour > -COOLING ? null : Math.max(0, ((last.celsius - limit) / -perHour) * HOUR);
}
