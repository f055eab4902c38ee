import type { Rules } from '../rule.ts';
import { depthUnder, fireOf, limitsOfPit } from './shared.ts';

export const pitLow: Rules = {
  pit(scene) {
    const { pit, memory, needsFire } = scene;
    const limits = limitsOfPit(pit);
    // A limit that the user raises is warmed up to afresh.
    if (limits.low === undefined || !needsFire || memory.low === 'warming') return 'irrelevant';
    return memory.low === 'tripped'
      ? { ...limits, cause: fireOf(pit), level: depthUnder(limits.low, scene) }
      : 'passed';
  },
};
