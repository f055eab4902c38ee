import type { Rules } from '../rule.ts';

/** A pit with a high limit rings at that instead. */
export const pitRunaway: Rules = {
  pit({ pit, memory: { ranAwayOver }, signal: { celsius }, isSearing }) {
    if (pit.high !== null || isSearing) return 'irrelevant';
    return ranAwayOver === null ? 'passed' : { level: celsius === null ? undefined : celsius - ranAwayOver };
  },
};
