import type { Rules } from '../rule.ts';

export const nothingWatching: Rules = {
  thermometer({ heat, celsius, isWatched, isMuted }) {
    if (isWatched || isMuted) return 'irrelevant';
    return heat === 'cooking' ? { celsius } : heat === 'cold' ? 'passed' : 'unknown';
  },
};
