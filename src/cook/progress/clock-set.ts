import { isFinished } from '../model/food.ts';
import { NEW_FOOD } from './memory.ts';
import { type Progress, remember } from './progress.ts';
import { corrected, lastReachedAt } from './step-times.ts';

/** The times of day that timers and steps are counting from. */
export const waitsOf = ({ cook, memory }: Progress): number[] => [
  ...cook.timers.flatMap(({ startedAt }) => startedAt ?? []),
  ...cook.foods.map((food) => corrected(lastReachedAt(food), memory.foods[food.id] ?? NEW_FOOD)),
];

/**
 * Timers and steps count from a time of day, so they follow when the clock is set by `ms`. After a restart, though, a
 * jump forwards may be a Raspberry Pi that learns how long it was off, and that time counts for the `inherited` waits.
 */
export function afterClockSet({ cook, memory }: Progress, ms: number, inherited: readonly number[]): Progress {
  const follows = (at: number): boolean => ms < 0 || !inherited.includes(at);
  const timers = cook.timers.map((timer) =>
    timer.startedAt !== null && follows(timer.startedAt) ? { ...timer, startedAt: timer.startedAt + ms } : timer,
  );
  const shifted = cook.foods
    .filter((food) => !isFinished(food))
    .reduce((before, food) => {
      const [known, from] = [before.foods[food.id] ?? NEW_FOOD, lastReachedAt(food)];
      const at = corrected(from, known);
      return follows(at)
        ? remember(before, 'foods', food.id, { ...known, clockSet: { from, ms: at + ms - from } })
        : before;
    }, memory);
  return { cook: { ...cook, timers }, memory: { ...shifted, clockSetMs: memory.clockSetMs + ms } };
}
