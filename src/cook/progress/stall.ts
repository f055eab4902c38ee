import { MINUTE } from '../../common/clock.ts';
import { type Food, isCooking, pullCelsius } from '../model/food.ts';
import { type Point, quantile, type Series, slope } from '../signal/series.ts';
import type { Draft, FoodMemory } from './memory.ts';
import type { FoodScene } from './scenes.ts';

/** Long enough that one step of a whole-degree probe is not a trend. */
const WINDOW_MS = 40 * MINUTE;
/** In °C an hour. The space between the two keeps a stall from flickering. */
const [STALLED_UNDER, MOVING_OVER] = [3, 5];
const COOLEST_STALL = 58;
const NEARLY_DONE = 3;
/** Closer to its pull than this, food would be past the stall as soon as it was announced. */
const WELL_SHORT = 8;
/** More than a nudge of the probe gives. */
const CLEAR_OF_STALL = 4;
/** Food that has risen and fallen by more than this has peaked, however flat its trend. */
const FLAT_WITHIN = 3;

function lately(food: Series): Point[] {
  const start = food.last && food.asOf(food.last.at - WINDOW_MS);
  return start ? food.between(start.at - 1, Infinity) : [];
}

/** Flat, though well short of the pull and of the pit. Real stalls lie anywhere from 60 to 90 °C. */
function hasStalled(food: Series, pull: number, pit: number | null): boolean {
  const celsius = food.last?.celsius ?? -Infinity;
  if (celsius < COOLEST_STALL || celsius > pull - WELL_SHORT || (pit !== null && pit < celsius + 15)) return false;
  const points = lately(food);
  return (
    Math.abs(slope(points) ?? Infinity) < STALLED_UNDER &&
    quantile(points, 0.95) - quantile(points, 0.05) <= FLAT_WITHIN
  );
}

function hasLeftStall(food: Series, pull: number, stalledAtCelsius: number): boolean {
  const celsius = food.last?.celsius ?? -Infinity;
  if (celsius >= pull - NEARLY_DONE) return true;
  return celsius >= stalledAtCelsius + CLEAR_OF_STALL && (slope(lately(food)) ?? 0) > MOVING_OVER;
}

export function followStall(food: Food, memory: Draft<FoodMemory>, { signal: { series }, pit, now }: FoodScene): Food {
  const pull = pullCelsius(food);
  if (!isCooking(food)) return food;
  if (pull === null || memory.cooledFrom !== null)
    return food.phase === 'heating' ? food : { ...food, phase: 'heating' };
  if (food.phase === 'stall') {
    return hasLeftStall(series, pull, memory.stalledAtCelsius ?? -Infinity) ? { ...food, phase: 'finishing' } : food;
  }
  // Food that was flat because it was done is not in a stall once its pull is raised.
  const isNewPlan = memory.editedAt !== null && Math.abs(now - memory.editedAt) < WINDOW_MS;
  if (isNewPlan || !hasStalled(series, pull, pit?.signal.celsius ?? null)) return food;
  Object.assign(memory, { stalledAtCelsius: series.last?.celsius ?? null, stalls: memory.stalls + 1 });
  return { ...food, phase: 'stall' };
}
