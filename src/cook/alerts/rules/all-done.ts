import { MINUTE } from '../../../common/clock.ts';
import { isIdle } from '../../progress/duty.ts';
import type { Rules } from '../rule.ts';

/** The next batch often goes on within this. */
const WAIT_MS = 2 * MINUTE;

export const allDone: Rules = {
  cook({ cook, timeOfDay }) {
    if (!isIdle(cook)) return 'irrelevant';
    return Math.abs(timeOfDay - Math.max(...cook.foods.map(({ endedAt }) => endedAt ?? 0))) >= WAIT_MS ? {} : 'unknown';
  },
};
