import { pendingHold, pullOf } from '../../model/food.ts';
import { needsProbe } from '../../progress/duty.ts';
import { isRecent } from '../../progress/step-times.ts';
import { WARMEST_ROOM } from '../../signal/air.ts';
import type { Rules } from '../rule.ts';
import { blindnessOf, buttonFor } from './shared.ts';

export const probeOut: Rules = {
  food({ food, memory, signal, now, isDisturbed, isLoading }) {
    if (!needsProbe(food)) return 'irrelevant';
    const out = signal.probeOut;
    if (!out) return signal.probes.every((one) => one.signal.state === 'in_place') && !isLoading ? 'passed' : 'unknown';
    const { celsius } = out.signal;
    // Whoever answers "wrap" takes the probe out first, and says "done" afterwards.
    const isBeingHandled = isRecent(memory.answeredAt, now) && (celsius ?? Infinity) < WARMEST_ROOM;
    if (isDisturbed || isBeingHandled) return 'unknown';
    const step = food.phase === 'holding' ? pendingHold(food) : memory.advice ? pullOf(food) : undefined;
    return { ...buttonFor(step), probe: out.probe, celsius, cause: blindnessOf(out.probe) };
  },
};
