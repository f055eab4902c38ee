import { isCooking, pullCelsius, pullOf } from '../../model/food.ts';
import type { Rules } from '../rule.ts';
import { buttonFor } from './shared.ts';

export const pullNow: Rules = {
  food({ food, memory }) {
    const pull = pullCelsius(food);
    if (pull === null || memory.advice === null || memory.restPeak !== null || !isCooking(food)) return 'irrelevant';
    return { ...buttonFor(pullOf(food)), high: pull };
  },
};
