import { pendingHold, pullOf } from '../../model/food.ts';
import { needsProbe } from '../../progress/duty.ts';
import { isRecent } from '../../progress/step-times.ts';
import type { Rules } from '../rule.ts';
import { blindnessOf, buttonFor } from './shared.ts';

export const probeOut: Rules = {
  food({ food, memory, signal, now, isDisturbed, isLoading }) {
    if (!needsProbe(food)) return 'irrelevant';
    const out = signal.probeOut;
    if (!out) return signal.probes.every((one) => one.signal.state === 'in_place') && !isLoading ? 'passed' : 'unknown';
    const { celsius } = out.signal;
    // Whoever answers "wrap" takes the probe out first, and says "done" afterwards.
    const isBeingHandled = isRecent(memory.answeredAt, now) && signal.isProbeInRoom;
    if (isDisturbed || isBeingHandled) return 'unknown';
    const step = food.phase === 'holding' ? pendingHold(food) : memory.advice ? pullOf(food) : undefined;
    // The user knows that this food is not seen. One who plugs its probe back in may not notice that it lies in the pit.
    const isKnown = memory.knownOut || (memory.knownBlind && signal.isProbeInRoom);
    return {
      ...buttonFor(step),
      ...(isKnown && { severity: 'warning' }),
      probe: out.probe,
      celsius,
      cause: blindnessOf(out.probe),
    };
  },
};
