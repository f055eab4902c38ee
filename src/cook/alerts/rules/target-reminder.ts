import { MINUTE, SECOND } from '../../../common/clock.ts';
import { styleOf } from '../../forecast/assumptions.ts';
import { celsiusOf, isFinished, pullCelsius, pullOf } from '../../model/food.ts';
import { isAbove } from '../../model/target.ts';
import { latest, slope } from '../../signal/series.ts';
import type { Rules, Scenes, Verdict } from '../rule.ts';
import { buttonFor, limitsOfPit } from './shared.ts';

/** More, and later, than food coasts once it is off the heat. A slow cut cannot get much hotter than its pull. */
const OVERCOOKING = { fast: { by: 10, afterMs: 15 * MINUTE }, slow: { by: 3, afterMs: 45 * MINUTE } };

/** Each interval is an occasion of its own. */
function reminder(exceededAt: number, intervalSecs: number, now: number): { occasion: string } | null {
  const round = intervalSecs > 0 ? Math.floor(Math.abs(now - exceededAt) / (intervalSecs * SECOND)) : 0;
  return round > 0 ? { occasion: `${exceededAt} ${round}` } : null;
}

/** For whoever acknowledged "done" and fell asleep again. */
function overcooking(
  { food, signal, now }: Scenes['food'],
  celsius: number,
  pull: number,
  exceededAt: number,
): Verdict {
  const { by, afterMs } = OVERCOOKING[styleOf(pull, food.presetId).slow ? 'slow' : 'fast'];
  const isClimbing = (): boolean => (slope(latest(signal.series, afterMs / 3)) ?? 0) > 0;
  const holds =
    food.phase === 'done' && signal.isGuarded && celsius >= pull + by && now - exceededAt >= afterMs && isClimbing();
  return holds ? { ...buttonFor(pullOf(food)), high: pull, wording: 'overcooking' } : 'unknown';
}

export const targetReminder: Rules = {
  food(scene) {
    const {
      food,
      memory: { exceededAt },
      signal: { celsius },
      now,
    } = scene;
    const isRange = food.asTarget?.mode === 'range';
    const top = isRange ? celsiusOf(food, food.below) : pullCelsius(food);
    if (exceededAt === null || top === null || isFinished(food) || (!isRange && food.phase !== 'done'))
      return 'irrelevant';
    if (celsius === null || !isAbove(celsius, top)) return 'unknown';
    if (food.reminderIntervalSecs === 0) return isRange ? 'unknown' : overcooking(scene, celsius, top, exceededAt);
    const due = reminder(exceededAt, food.reminderIntervalSecs, now);
    return due ? { ...due, high: top } : 'unknown';
  },

  pit({ pit, memory, signal, now, isSearing }) {
    if (memory.exceededAt === null || isSearing) return 'irrelevant';
    const due = signal.celsius !== null && reminder(memory.exceededAt, pit.reminderIntervalSecs, now);
    return due ? { ...due, ...limitsOfPit(pit), wording: 'still_too_hot' } : 'unknown';
  },
};
