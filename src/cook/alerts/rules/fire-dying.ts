import type { Rules } from '../rule.ts';
import { depthUnder, fireOf } from './shared.ts';

export const fireDying: Rules = {
  pit(scene) {
    const {
      pit,
      memory: { failedUnder, fallingAt },
      needsFire,
    } = scene;
    if (!needsFire) return 'irrelevant';
    // Without a low limit no `pit_low` follows, so this one must wake the cook.
    if (failedUnder !== null) {
      return {
        severity: 'urgent',
        occasion: 'failed',
        wording: 'fire_failing',
        cause: fireOf(pit),
        level: depthUnder(failedUnder, scene),
      };
    }
    return fallingAt === null ? 'passed' : { occasion: 'falling', cause: fireOf(pit) };
  },
};
