import { HOUR, MINUTE } from '../../../common/clock.ts';
import { dutyOf } from '../../progress/duty.ts';
import type { DeviceMemory } from '../../progress/memory.ts';
import type { Rules } from '../rule.ts';

/** A link that has just been away is weak. It has rung once, and rings again only for a longer outage. */
const WEAK_LINK = { forMs: HOUR, graceMs: 5 * MINUTE };

export function lostAt(missedSince: number, graceMs: number, { backAt }: DeviceMemory): number {
  const isWeak = backAt !== null && missedSince >= backAt && missedSince - backAt < WEAK_LINK.forMs;
  return missedSince + (isWeak ? Math.max(graceMs, WEAK_LINK.graceMs) : graceMs);
}

export const deviceLost: Rules = {
  device({ cook, address, memory, missedSince, graceMs, now }) {
    if (missedSince === null) return 'passed';
    const duty = dutyOf(cook, address);
    if (duty === 'over') return 'irrelevant';
    if (now < lostAt(missedSince, graceMs, memory)) return 'unknown';
    return { occasion: duty, severity: duty === 'needed' ? 'urgent' : 'warning' };
  },
};
