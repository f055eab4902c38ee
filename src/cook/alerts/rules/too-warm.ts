import { celsiusOf, isFinished } from '../../model/food.ts';
import { isAtLeast } from '../../model/target.ts';
import { believedCelsius } from '../../progress/scenes.ts';
import type { Rules } from '../rule.ts';

const COOLED = 2;

/** The top of a range that was set as a target rings as `target_exceeded`. */
export const tooWarm: Rules = {
  food(scene) {
    const [{ food }, celsius] = [scene, believedCelsius(scene)];
    const ceiling = celsiusOf(food, food.below);
    if (ceiling === null || isFinished(food) || food.asTarget?.mode === 'range') return 'irrelevant';
    if (celsius === null) return 'unknown';
    if (isAtLeast(celsius, ceiling)) return { high: ceiling, level: celsius - ceiling };
    return celsius <= ceiling - COOLED ? 'passed' : 'unknown';
  },
};
