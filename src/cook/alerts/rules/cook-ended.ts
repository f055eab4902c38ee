import type { Rules } from '../rule.ts';

export const cookEnded: Rules = {
  system: ({ interruptedCookId }) => (interruptedCookId === null ? 'irrelevant' : { occasion: interruptedCookId }),
};
