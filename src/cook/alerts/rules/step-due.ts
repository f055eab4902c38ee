import { isPending } from '../../model/step.ts';
import type { Rules } from '../rule.ts';
import { buttonFor } from './shared.ts';

export const stepDue: Rules = {
  food({ food }) {
    const step = food.steps.findLast((one) => one.action !== 'pull' && one.dueAt !== null && isPending(one));
    if (!step || step.action === 'pull') return 'irrelevant';
    return {
      ...buttonFor(step),
      occasion: `${step.id} ${step.dueAt}`,
      severity: step.wake ? 'urgent' : 'info',
      wording: `step_${step.action}`,
    };
  },
};
