import { slipMarginSeconds } from '../../forecast/serve-time.ts';
import { isCooking } from '../../model/food.ts';
import type { Rules } from '../rule.ts';

export const runningLate: Rules = {
  food({ cook: { serveAt }, food, timeOfDay, outlook }) {
    if (serveAt === null || !isCooking(food)) return 'irrelevant';
    const { serve, finish } = outlook() ?? {};
    if (!serve || finish?.rough) return 'unknown';
    const [margin, spare] = [slipMarginSeconds(serveAt, timeOfDay), serve.spareSeconds ?? -Infinity];
    return spare < -margin ? {} : spare > margin ? 'passed' : 'unknown';
  },
};
