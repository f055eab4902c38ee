import { pullCelsius, pullOf } from '../../model/food.ts';
import { isPending } from '../../model/step.ts';
import { isAtLeast } from '../../model/target.ts';
import type { Rules } from '../rule.ts';
import { buttonFor, limitsOfPit } from './shared.ts';

export const targetReached: Rules = {
  food({ food, memory, signal }) {
    const [step, pull] = [pullOf(food), pullCelsius(food)];
    if (!step || step.dueAt === null || !isPending(step)) return 'irrelevant';
    const isByTemperature = pull !== null && (step.minutes === null || isAtLeast(signal.celsius ?? -Infinity, pull));
    return {
      ...buttonFor(step),
      ...(isByTemperature ? { high: pull } : { wording: 'done_by_time' }),
      ...(memory.unsure && { wording: 'done_or_out' }),
      occasion: String(step.dueAt),
      severity: step.wake ? 'urgent' : 'info',
    };
  },

  pit({ pit, memory }) {
    // A pit with only a high limit is announced at it if that was set as a target to reach.
    const isAnnounced = pit.low !== null || (pit.high !== null && pit.asTarget !== null);
    if (!isAnnounced || !memory.reached || memory.overshot) return 'irrelevant';
    return { ...limitsOfPit(pit), severity: 'info', wording: pit.low === null ? 'at_limit' : 'in_range' };
  },
};
