import { isCooking, pullOf } from '../../model/food.ts';
import type { Rules } from '../rule.ts';
import { buttonFor, fireOf } from './shared.ts';

const CLEAR_FALL = 3;

export const foodCooling: Rules = {
  food({ food, memory: { cooledFrom, advice }, signal: { celsius }, pit, isFrozen }) {
    if (!isCooking(food)) return 'irrelevant';
    if (cooledFrom === null) return 'passed';
    if (celsius === null || isFrozen) return 'unknown';
    return {
      ...{ high: cooledFrom, cause: fireOf(pit), level: cooledFrom - celsius },
      ...(cooledFrom - celsius < CLEAR_FALL && { wording: 'not_heating' }),
      // It may have been taken off on advice, by someone who did not say so.
      ...(advice && buttonFor(pullOf(food))),
    };
  },
};
