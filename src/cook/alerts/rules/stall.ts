import type { Rules } from '../rule.ts';

export const stallStarted: Rules = {
  food: ({ food, memory }) => (food.phase === 'stall' ? { quiet: memory.stalls > 1 } : 'irrelevant'),
};

export const stallEnded: Rules = {
  food: ({ food }) => (food.phase === 'finishing' ? {} : 'irrelevant'),
};
