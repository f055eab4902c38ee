import { pullCelsius } from '../../model/food.ts';
import { isAtLeast } from '../../model/target.ts';
import type { Rules } from '../rule.ts';
import { fireOf } from './shared.ts';

/** Food that was taken off early is meant to land within this of its pull. */
const CLOSE_ENOUGH = 0.5;

export const restPeak: Rules = {
  food({ food, memory: { restPeak: celsius }, signal, pit }) {
    const high = pullCelsius(food);
    if (celsius === null || high === null || signal.probes.length === 0) return 'irrelevant';
    // A slow cut is taken off when it is tender, whatever it reads.
    const isShort =
      !isAtLeast(celsius, high - CLOSE_ENOUGH) &&
      (food.offAt === null || !food.steps.some(({ action }) => action === 'hold'));
    if (!isShort) return { celsius, high, quiet: true };
    return { celsius, high, severity: 'warning', ...(food.offAt === null && { cause: fireOf(pit) }) };
  },
};
