import { MINUTE } from '../../common/clock.ts';
import { clamp } from './numbers.ts';
import { median, type Point, quantile, type Series, slope } from './series.ts';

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
/** Longer than a lid stays open or a flare lasts. */
const SETTLED_MS = 20 * MINUTE;
/** Longer than it takes to bring a fire back. */
const GIVEN_UP_MS = 45 * MINUTE;

/** The points of the last `ms` before the pit's last reading, which is always among them. */
const latest = (pit: Series, ms: number): Point[] => pit.between((pit.last?.at ?? 0) - ms, Infinity);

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

/** Whether the pit has settled under the target. One that was hot enough before gets time to come back. */
export function isTooCool(pit: Series, food: Series, targetCelsius: number): boolean {
  const [first, last] = [food.points[0], food.last];
  if (!first || !last || !pit.last || last.at - pit.last.at > SETTLED_MS) return false;
  if (pit.last.celsius >= targetCelsius) return false;
  const ms = wasHotEnough(pit, food, targetCelsius) ? GIVEN_UP_MS : SETTLED_MS;
  if (last.at - first.at < ms || !pit.asOf(pit.last.at - ms)) return false;
  const points = latest(pit, ms);
  const warming = (slope(points) ?? 0) * 2 > targetCelsius - median(points);
  const foodKnowsBetter = last.celsius > median(points) && (slope(food.between(last.at - ms, last.at)) ?? 0) > 1;
  return quantile(points, 0.9) < targetCelsius && !warming && !foodKnowsBetter;
}

export function wasHotEnough(pit: Series, food: Series, targetCelsius: number): boolean {
  return quantile(pit.between(food.points[0]?.at ?? 0, Infinity), 0.9) >= targetCelsius;
}
