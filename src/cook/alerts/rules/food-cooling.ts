import { MINUTE } from '../../../common/clock.ts';
import { isCooking, pullOf } from '../../model/food.ts';
import type { Rules } from '../rule.ts';
import { buttonFor, fireOf } from './shared.ts';

const CLEAR_FALL = 3;
/** The fire is back, although the food has yet to prove it. */
const WARMING = { by: 1, ms: 3 * MINUTE };

export const foodCooling: Rules = {
  food({ food, memory: { cooledFrom, advice }, signal: { celsius, series }, pit, isFrozen, now }) {
    if (!isCooking(food)) return 'irrelevant';
    if (cooledFrom === null) return 'passed';
    if (celsius === null || isFrozen) return 'unknown';
    if (celsius >= (series.asOf(now - WARMING.ms)?.celsius ?? Infinity) + WARMING.by) return 'unknown';
    return {
      ...{ high: cooledFrom, cause: fireOf(pit), level: cooledFrom - celsius },
      ...(cooledFrom - celsius < CLEAR_FALL && { wording: 'not_heating' }),
      // It may have been taken off on advice, by someone who did not say so.
      ...(advice && buttonFor(pullOf(food))),
    };
  },
};
