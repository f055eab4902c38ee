import { isCooking, pullCelsius } from '../../model/food.ts';
import { isPitTooCool, wasHotEnough } from '../../progress/too-cool.ts';
import type { Rules } from '../rule.ts';
import { fireOf } from './shared.ts';

export const pitTooCool: Rules = {
  food(scene) {
    const { food, pit, signal, isLoading } = scene;
    const pull = pullCelsius(food);
    if (!pit || pull === null || !isCooking(food)) return 'irrelevant';
    const { celsius, all } = pit.signal;
    if (celsius === null || isLoading) return 'unknown';
    if (!isPitTooCool(scene)) return celsius >= pull ? 'passed' : 'unknown';
    return {
      celsius,
      high: pull,
      cause: fireOf(pit),
      severity: wasHotEnough(all, signal.series, pull) ? 'urgent' : 'warning',
    };
  },
};
