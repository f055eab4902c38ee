import { MINUTE } from '../../common/clock.ts';
import type { Food } from '../model/food.ts';
import { isPending, type Step } from '../model/step.ts';
import type { FoodMemory } from './memory.ts';

// These are times of day, as the steps' own are.

/** After a step, a probe that is out and a pit that swings are expected for this long. */
const DISTURBED_MS = 15 * MINUTE;

/** When the step before the next one was done, or fell due while nobody has said so. */
export function lastReachedAt({ steps, startedAt }: Food): number {
  const last = steps.findLast(({ dueAt, doneAt }) => dueAt !== null || doneAt !== null);
  return last?.doneAt ?? last?.dueAt ?? startedAt;
}

/** A time that was noted before the clock was set, as the clock would show it now. */
export const corrected = (at: number, { clockSet }: FoodMemory): number =>
  at + (clockSet?.from === at ? clockSet.ms : 0);

/** The next step, if it goes by the clock, and when it falls due. */
export function timedStep(food: Food, memory: FoodMemory): { step: Step; at: number } | null {
  const step = food.steps.find((one) => isPending(one) && one.dueAt === null);
  if (step?.minutes == null) return null;
  return { step, at: corrected(lastReachedAt(food), memory) + step.minutes * MINUTE };
}

export const isRecent = (at: number | null | undefined, now: number): boolean =>
  at != null && at <= now && now - at < DISTURBED_MS;

export function wasJustHandled(food: Food, memory: FoodMemory, now: number): boolean {
  return food.steps.some(({ doneAt }) => doneAt !== null && isRecent(corrected(doneAt, memory), now));
}

/** Any heat is expected from a sear until just after the food is off. */
export const isSearing = ({ steps, offAt }: Food, now: number): boolean =>
  steps.some(({ action, doneAt }) => action === 'sear' && doneAt !== null) && (offAt === null || isRecent(offAt, now));
