import { pendingHold } from '../../model/food.ts';
import { isPending } from '../../model/step.ts';
import { needsProbe } from '../../progress/duty.ts';
import type { Rules } from '../rule.ts';
import { NEVER_PLUGGED_MS } from './probe-unplugged.ts';

/** A step that has minutes too falls due without a probe. */
export const noProbe: Rules = {
  food({ food, signal, timeOfDay }) {
    const isBlind = food.steps.some((step) => isPending(step) && step.temperature !== null && step.minutes === null);
    if (signal.probes.length > 0 || !needsProbe(food) || !(isBlind || pendingHold(food) || food.below !== null))
      return 'irrelevant';
    const since = Math.max(food.startedAt, ...food.placements.map(({ to }) => to ?? 0));
    return Math.abs(timeOfDay - since) >= NEVER_PLUGGED_MS ? {} : 'unknown';
  },
};
