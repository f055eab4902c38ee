import { MINUTE } from '../../../common/clock.ts';
import { dutyOf } from '../../progress/duty.ts';
import { flatFor } from '../../signal/frozen.ts';
import type { Rules } from '../rule.ts';

export const deviceFrozen: Rules = {
  device({ cook, address, probes, isFrozen, isLoading }) {
    if (dutyOf(cook, address) !== 'needed') return 'irrelevant';
    if (isLoading || probes.length === 0) return 'unknown';
    const flatMs = flatFor(probes);
    if (isFrozen) return { minutes: Math.round(flatMs / MINUTE) };
    return flatMs < MINUTE ? 'passed' : 'unknown';
  },
};
