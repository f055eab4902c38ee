import { MINUTE } from '../../../common/clock.ts';
import { pendingHold } from '../../model/food.ts';
import { holdLastsMs, holdLimit } from '../../progress/hold.ts';
import type { Rules } from '../rule.ts';
import { buttonFor, holdOf } from './shared.ts';

/** Time enough to heat an oven. */
const NOTICE_MS = 20 * MINUTE;
const CLEAR_OF_LIMIT = 4;

export const holdEnding: Rules = {
  food({ food, signal: { celsius, series }, isLoading }) {
    const low = holdLimit(food);
    if (low === null) return 'irrelevant';
    if (celsius === null || celsius <= low || isLoading) return 'unknown';
    const lastsMs = holdLastsMs(series, low) ?? Infinity;
    if (lastsMs > NOTICE_MS) return celsius >= low + CLEAR_OF_LIMIT && lastsMs > 4 * NOTICE_MS ? 'passed' : 'unknown';
    const minutes = Math.max(5, Math.round(lastsMs / MINUTE / 5) * 5);
    return { ...buttonFor(pendingHold(food)), low, minutes, cause: holdOf(food) };
  },
};
