import { HOUR, MINUTE } from '../../common/clock.ts';
import { type Food, isCooking, pullCelsius } from '../model/food.ts';
import { WARMEST_ROOM } from '../signal/air.ts';
import type { FoodSignal } from '../signal/food-signal.ts';
import { median, quantile } from '../signal/series.ts';
import type { Draft, FoodMemory } from './memory.ts';
import type { FoodScene } from './scenes.ts';

// The backstop for a dead fire that needs no pit probe and no limits.

/** A stall can sag by 3 °C. Beside a pit that is known to be hot it takes more to prove that the fire is out. */
const FALL = { alone: 5, besideHotPit: 10 };
const HOT_PIT_LEAD = 20;
/** An open lid or a spritz cools a shallow probe for a minute or two. */
const LASTS_MS = 3 * MINUTE;
/** A probe that has been moved takes this long to read its new place. */
export const SETTLING_MS = 3 * MINUTE;
/** Food that has gained this much has been on the heat. */
const WARMED = 5;
/** No food stalls this cool, so one that gains less than `gain` in `ms` there has no fire. */
const STUCK = { under: 55, gain: 1.5, ms: HOUR, shortBy: 4 };

export const isBesideHotPit = (celsius: number, pit: FoodScene['pit']): boolean =>
  (pit?.signal.celsius ?? -Infinity) >= celsius + HOT_PIT_LEAD;

function isStuck({ series }: FoodSignal, celsius: number, pull: number | null, now: number): boolean {
  if (pull === null || celsius >= STUCK.under || celsius > pull - STUCK.shortBy) return false;
  const [first, earlier] = [series.points[0], series.asOf(now - STUCK.ms)];
  if (!first || !earlier || earlier.celsius < first.celsius + WARMED) return false;
  const since = series.between(earlier.at, now);
  return !since.some(({ moved }) => moved) && quantile(since, 1) < earlier.celsius + STUCK.gain;
}

/** Sets `cooledFrom` while food that is not done loses heat, or gains none. */
export function followCooling(food: Food, memory: Draft<FoodMemory>, celsius: number, scene: FoodScene): void {
  const { signal, pit, now, isDisturbed } = scene;
  // Food with a ceiling and no pull temperature, as in cold smoke, may cool as it likes.
  const pull = pullCelsius(food);
  if (!isCooking(food) || food.steps.length === 0 || (pull === null && food.below !== null)) {
    Object.assign(memory, { peak: null, cooledFrom: null });
    return;
  }
  const isSettling = memory.movedAt !== null && Math.abs(now - memory.movedAt) < SETTLING_MS;
  const recent = signal.series.between(now - LASTS_MS, now);
  if (memory.cooledFrom !== null) {
    memory.peak = Math.min(memory.peak ?? Infinity, Math.ceil(celsius));
    if (isSettling) memory.peak = Math.ceil(celsius);
    // While it cools `peak` is its lowest. Gaining heat again is the evidence that the fire is back.
    if (median(recent) >= memory.peak + 2) Object.assign(memory, { cooledFrom: null, peak: Math.floor(celsius) });
    return;
  }
  memory.peak =
    isSettling || isDisturbed ? Math.floor(celsius) : Math.max(memory.peak ?? -Infinity, Math.floor(celsius));
  const first = signal.series.points[0]?.celsius ?? celsius;
  const wasHeated = memory.peak >= WARMEST_ROOM || memory.peak >= first + 2 * WARMED;
  const isPitHot = isBesideHotPit(celsius, pit);
  const hasCooled = wasHeated && quantile(recent, 1) <= memory.peak - FALL[isPitHot ? 'besideHotPit' : 'alone'];
  if (hasCooled || (!isPitHot && isStuck(signal, celsius, pull, now))) {
    Object.assign(memory, { cooledFrom: memory.peak, peak: Math.ceil(celsius) });
  }
}
