import { celsiusOf } from '../../model/food.ts';
import { isLidOpen } from '../../progress/lid.ts';
import type { Rules } from '../rule.ts';

export const lidOpen: Rules = {
  pit({ pit, signal, now, isLoading }) {
    if (isLoading || signal.celsius === null) return 'unknown';
    return isLidOpen(signal.all, celsiusOf(pit, pit.low), now) ? {} : 'passed';
  },
};
