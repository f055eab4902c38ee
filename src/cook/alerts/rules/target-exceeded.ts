import { celsiusOf, isFinished, pullCelsius } from '../../model/food.ts';
import type { Rules } from '../rule.ts';
import { limitsOfPit } from './shared.ts';

export const targetExceeded: Rules = {
  food({ food, memory, signal: { celsius } }) {
    const top = food.asTarget?.mode === 'range' ? celsiusOf(food, food.below) : null;
    const pull = pullCelsius(food);
    if (memory.exceededAt === null || pull === null || isFinished(food)) return 'irrelevant';
    // "Done" has just rung for the same food.
    if (top === null) return food.phase === 'done' ? { high: pull, severity: 'info', quiet: true } : 'irrelevant';
    if (celsius === null) return 'unknown';
    return celsius < top - 1
      ? 'passed'
      : celsius > top
        ? { high: top, wording: 'too_warm', level: celsius - top }
        : 'unknown';
  },

  pit({ pit, memory, signal: { celsius }, isSearing }) {
    const limits = limitsOfPit(pit);
    if (limits.high === undefined || isSearing) return 'irrelevant';
    // Raising the limit starts the guard afresh, which is the user's doing and needs no reading.
    if (memory.high !== 'tripped') return memory.reached || memory.overshot ? 'passed' : 'irrelevant';
    return { ...limits, wording: 'too_hot', level: celsius === null ? undefined : celsius - limits.high };
  },
};
