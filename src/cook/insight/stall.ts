import { MINUTE } from '../../common/clock.ts';
import { type Series, slope } from '../forecast/series.ts';

/** Long enough that one step of a whole-degree probe is not a trend. */
const WINDOW_MS = 40 * MINUTE;
/** In °C an hour. The space between the two keeps a stall from flickering. */
const [STALLED_UNDER, MOVING_OVER] = [3, 5];
const COOLEST_STALL = 58;
const NEARLY_DONE = 3;
/** More than a nudge of the probe gives. */
const CLEAR_OF_STALL = 4;

function trend(food: Series): number | null {
  const { last } = food;
  const start = last && food.asOf(last.at - WINDOW_MS);
  return start ? slope(food.between(start.at - 1, Infinity)) : null;
}

/** Flat, though well short of the target and of the pit. Real stalls lie anywhere from 60 to 90 °C. */
export function hasStalled(food: Series, goal: number, pit: number | null): boolean {
  const celsius = food.last?.celsius ?? -Infinity;
  if (celsius < COOLEST_STALL || celsius > goal - 2 * NEARLY_DONE || (pit !== null && pit < celsius + 15)) return false;
  return Math.abs(trend(food) ?? Infinity) < STALLED_UNDER;
}

export function hasLeftStall(food: Series, goal: number, stalledAtCelsius: number): boolean {
  const celsius = food.last?.celsius ?? -Infinity;
  if (celsius >= goal - NEARLY_DONE) return true;
  return celsius >= stalledAtCelsius + CLEAR_OF_STALL && (trend(food) ?? 0) > MOVING_OVER;
}
