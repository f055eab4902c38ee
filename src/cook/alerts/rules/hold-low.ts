import { pendingHold } from '../../model/food.ts';
import { isAbove, isAtLeast } from '../../model/target.ts';
import { holdLimit } from '../../progress/hold.ts';
import { believedCelsius } from '../../progress/scenes.ts';
import type { Rules } from '../rule.ts';
import { buttonFor, holdOf } from './shared.ts';

const WARMED = 2;

export const holdLow: Rules = {
  food(scene) {
    const [{ food }, celsius] = [scene, believedCelsius(scene)];
    const low = holdLimit(food);
    if (low === null) return 'irrelevant';
    if (celsius === null) return 'unknown';
    // The bottom of a range is still inside it.
    const isCold = food.asTarget?.mode === 'range' ? !isAtLeast(celsius, low) : !isAbove(celsius, low);
    if (isCold) return { ...buttonFor(pendingHold(food)), low, cause: holdOf(food), level: low - celsius };
    return celsius >= low + WARMED ? 'passed' : 'unknown';
  },
};
