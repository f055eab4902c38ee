import { MINUTE } from '../../common/clock.ts';
import { ambientIndex } from '../../devices/measurement.ts';
import { isCooking, pullCelsius } from '../model/food.ts';
import { sameProbe } from '../model/probe.ts';
import { latest, median, quantile, type Series, slope } from '../signal/series.ts';
import type { FoodScene } from './scenes.ts';

/** Longer than a lid stays open or a flare lasts. */
const SETTLED_MS = 20 * MINUTE;
/** Longer than it takes to bring a fire back. */
const GIVEN_UP_MS = 45 * MINUTE;

/** In °C an hour. A wireless probe's ambient sensor reads low beside cold meat, which climbs all the same. */
const BRISK_CLIMB = 6;

/** Whether the pit has settled under the target. One that was hot enough before gets time to come back. */
function isTooCool(pit: Series, food: Series, targetCelsius: number, readsLow: boolean): boolean {
  const [first, last] = [food.points[0], food.last];
  if (!first || !last || !pit.last || last.at - pit.last.at > SETTLED_MS) return false;
  if (pit.last.celsius >= targetCelsius) return false;
  // Checked first, since sorting the whole cook's readings takes far longer.
  if (quantile(latest(pit, SETTLED_MS), 0.5) >= targetCelsius) return false;
  const ms = wasHotEnough(pit, food, targetCelsius) ? GIVEN_UP_MS : SETTLED_MS;
  if (last.at - first.at < ms || !pit.asOf(pit.last.at - ms)) return false;
  const points = latest(pit, ms);
  const warming = (slope(points) ?? 0) * 2 > targetCelsius - median(points);
  const climb = slope(food.between(last.at - ms, last.at)) ?? 0;
  const foodKnowsBetter = (last.celsius > median(points) && climb > 1) || (readsLow && climb > BRISK_CLIMB);
  return quantile(points, 0.9) < targetCelsius && !warming && !foodKnowsBetter;
}

export function wasHotEnough(pit: Series, food: Series, targetCelsius: number): boolean {
  return quantile(pit.between(food.points[0]?.at ?? 0, Infinity), 0.9) >= targetCelsius;
}

export function isPitTooCool({ food, signal, pit }: FoodScene): boolean {
  const pull = pullCelsius(food);
  if (!pit || pull === null || !isCooking(food) || !signal.isGuarded) return false;
  const isOwnAmbient = signal.probes.some(({ probe }) =>
    sameProbe(pit.probe, { ...probe, probeIndex: ambientIndex(probe.probeIndex) }),
  );
  return isTooCool(pit.signal.all, signal.series, pull, isOwnAmbient);
}
