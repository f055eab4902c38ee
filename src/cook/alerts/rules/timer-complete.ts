import { isIdle } from '../../progress/duty.ts';
import type { Rules } from '../rule.ts';

export const timerComplete: Rules = {
  timer({ cook, timer: { repeat, rounds, completedAt, wake } }) {
    const severity = wake ? 'urgent' : 'info';
    if (repeat)
      return rounds > 0 && !isIdle(cook)
        ? { severity, occasion: String(rounds), wording: 'timer_round' }
        : 'irrelevant';
    return completedAt === null ? 'irrelevant' : { severity };
  },
};
