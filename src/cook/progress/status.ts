import { spanToCelsius } from '../../common/temperature.ts';
import { celsiusOf, type Food, isCooking, pullCelsius } from '../model/food.ts';
import type { Pit } from '../model/pit.ts';
import { isAbove, isAtLeast, type ProbeStatus } from '../model/target.ts';
import { holdLimit } from './hold.ts';
import type { PitMemory } from './memory.ts';

export function statusOfFood(food: Food, celsius: number): ProbeStatus | null {
  const [pull, ceiling, hold] = [pullCelsius(food), celsiusOf(food, food.below), holdLimit(food)];
  if (ceiling !== null && isAbove(celsius, ceiling)) return 'high';
  if (hold !== null) return isAtLeast(celsius, hold) ? 'in_range' : 'low';
  if (pull !== null && food.asTarget?.mode === 'range' && isAtLeast(celsius, pull)) return 'in_range';
  if (!isCooking(food)) return 'done';
  if (pull === null) return food.steps.length > 0 ? 'heating' : null;
  const isNear = isAtLeast(celsius, pull - spanToCelsius(food.preAlertOffset, food.unit));
  return isNear && food.asTarget?.mode !== 'range' ? 'approaching' : 'heating';
}

export function statusOfPit(pit: Pit, memory: PitMemory, celsius: number): ProbeStatus | null {
  const [low, high] = [celsiusOf(pit, pit.low), celsiusOf(pit, pit.high)];
  if (low === null && high === null) return null;
  if (high !== null && isAbove(celsius, high)) return 'high';
  if (low === null || isAtLeast(celsius, low)) return 'in_range';
  return memory.low === 'warming' ? 'heating' : 'low';
}
