import { MINUTE, SECOND } from '../../../common/clock.ts';
import { pendingHold } from '../../model/food.ts';
import { needsProbe } from '../../progress/duty.ts';
import { isRecent } from '../../progress/step-times.ts';
import type { Signal } from '../../signal/signal.ts';
import type { Finding, Rules } from '../rule.ts';
import { blindnessOf, buttonFor } from './shared.ts';

/** Long enough to move a plug, short enough to matter. */
export const UNPLUGGED_MS = 20 * SECOND;
/** A food is often set up before its probe goes in. */
export const NEVER_PLUGGED_MS = 5 * MINUTE;

function missing(signal: Signal, wasSeen: boolean, editedAt: number | null, now: number): Finding | null {
  const since = wasSeen ? signal.emptySince : Math.max(signal.emptySince ?? Infinity, Math.min(editedAt ?? 0, now));
  if (since === null || now - since < (wasSeen ? UNPLUGGED_MS : NEVER_PLUGGED_MS)) return null;
  return { severity: wasSeen ? 'urgent' : 'warning' };
}

// While the link is lost nothing is known of the socket, and `device_lost` speaks for the whole device.
export const probeUnplugged: Rules = {
  food({ food, memory, signal: { probes }, now, isDisturbed, isLinkLost, isLoading }) {
    if (!needsProbe(food) || probes.length === 0) return 'irrelevant';
    if (probes.every(({ signal }) => signal.celsius !== null)) return 'passed';
    const isPutAway = food.phase === 'done' && isRecent(memory.answeredAt, now);
    if (isLinkLost || isDisturbed || isPutAway) return 'unknown';
    for (const { probe, signal } of probes) {
      const wasSeen = memory.seen && (probes.length === 1 || isLoading || signal.all.last !== undefined);
      const finding = missing(signal, wasSeen, memory.editedAt, now);
      if (finding)
        return {
          ...finding,
          probe,
          celsius: null,
          cause: blindnessOf(probe),
          ...buttonFor(food.phase === 'holding' ? pendingHold(food) : undefined),
        };
    }
    return 'unknown';
  },

  pit({ pit, memory, signal, now, needsFire, isDisturbed, isLinkLost }) {
    if (!needsFire) return 'irrelevant';
    if (signal.celsius !== null) return 'passed';
    const finding = isLinkLost || isDisturbed ? null : missing(signal, memory.seen, memory.editedAt, now);
    // Nobody asked for a guessed pit to be watched, and its foods have their own backstop.
    return finding ? { ...finding, ...(pit.guessed && { severity: 'warning' }) } : 'unknown';
  },
};
