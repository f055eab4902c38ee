import { spanToCelsius } from '../../../common/temperature.ts';
import { celsiusOf, isCooking, pullCelsius } from '../../model/food.ts';
import { isAbove, isAtLeast } from '../../model/target.ts';
import { believedCelsius } from '../../progress/scenes.ts';
import type { Rules } from '../rule.ts';
import { limitsOfPit } from './shared.ts';

/** Food that is this far under its pre-alert again has been given a higher pull. */
const SET_BACK = 3;

const NEAR_TOP = { occasion: 'high', subtype: 'high', wording: 'near_top', quiet: true } as const;

export const targetApproaching: Rules = {
  food(scene) {
    const [{ food }, celsius] = [scene, believedCelsius(scene)];
    const [pull, top] = [pullCelsius(food), food.asTarget?.mode === 'range' ? celsiusOf(food, food.below) : null];
    const offset = spanToCelsius(food.preAlertOffset, food.unit);
    if (pull === null) return 'irrelevant';
    if (top !== null && food.phase === 'done') {
      const isNearTop = celsius !== null && isAbove(celsius, top - offset) && !isAbove(celsius, top);
      return isNearTop ? { ...NEAR_TOP, low: pull, high: top } : 'unknown';
    }
    if (!isCooking(food)) return 'irrelevant';
    if (celsius === null || isAtLeast(celsius, pull)) return 'unknown';
    if (isAtLeast(celsius, pull - offset)) return { occasion: 'low', high: pull };
    return celsius < pull - offset - SET_BACK ? 'passed' : 'unknown';
  },

  // A pit drifts near its limits all night, so none of this is pushed.
  pit({ pit, memory, signal: { celsius } }) {
    const limits = limitsOfPit(pit);
    const { low = null, high = null } = limits;
    const [first, offset] = [low ?? high, spanToCelsius(pit.preAlertOffset, pit.unit)];
    if (first === null) return 'irrelevant';
    if (celsius === null) return 'unknown';
    if (!memory.reached && !memory.overshot && !isAtLeast(celsius, first)) {
      const wording = low === null ? 'near_top' : 'near_range';
      return isAtLeast(celsius, first - offset) ? { ...limits, occasion: 'low', wording, quiet: true } : 'unknown';
    }
    if (low === null || high === null) return 'passed';
    if (isAbove(celsius, high - offset) && !isAbove(celsius, high) && memory.high !== 'loose')
      return { ...limits, ...NEAR_TOP };
    return celsius < high - offset - SET_BACK ? 'passed' : 'unknown';
  },
};
