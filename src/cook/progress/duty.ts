import { type Cook, pitOf } from '../model/cook.ts';
import { type Food, isCooking, isFinished, pendingHold, probesOf } from '../model/food.ts';
import type { Pit } from '../model/pit.ts';
import { isPending } from '../model/step.ts';

// What is left to protect. It follows from the model alone, never from a reading or an alert.

/** Every food is finished, and nobody has asked for more. A cook of pits alone is always watched. */
export const isIdle = ({ foods, keepWatching }: Cook): boolean =>
  foods.length > 0 && !keepWatching && foods.every(isFinished);

/** Whether something in its plan can only be seen from its temperature. */
export function needsProbe(food: Food): boolean {
  if (isFinished(food)) return false;
  const isAwaited = food.steps.some((step) => isPending(step) && step.dueAt === null && step.temperature !== null);
  return isAwaited || pendingHold(food) !== undefined || (food.below !== null && isCooking(food));
}

/** A food whose pit the user has not chosen may be in any that the user has set up. */
export const foodsIn = (cook: Cook, pit: Pit): Food[] =>
  cook.foods.filter((food) => (food.pitId === null && !pit.guessed) || pitOf(cook, food) === pit);

/** Whether it matters if this pit goes out. One that never had a food is watched for its own sake. */
export function needsFire(cook: Cook, pit: Pit): boolean {
  const foods = foodsIn(cook, pit);
  if (cook.keepWatching || cook.foods.length === 0) return true;
  return foods.length > 0 ? foods.some(isCooking) : !pit.guessed && !isIdle(cook);
}

/** `unassigned`: it has no food or pit, while other devices do. */
export function dutyOf(cook: Cook, address: string): 'needed' | 'unassigned' | 'over' {
  const foods = cook.foods.filter((food) => probesOf(food).some((probe) => probe.address === address));
  const pits = cook.pits.filter(({ probe }) => probe.address === address);
  if (foods.some((food) => isCooking(food) || needsProbe(food)) || pits.some((pit) => needsFire(cook, pit))) {
    return 'needed';
  }
  if (foods.length + pits.length > 0) return 'over';
  return cook.foods.length > 0 || cook.pits.some(({ guessed }) => !guessed) ? 'unassigned' : 'needed';
}

/** Whether any alarm about food or fire can still come, as far as the user has asked for one. */
export function isWatching(cook: Cook): boolean {
  const hasStepToCome = (food: Food): boolean =>
    !isFinished(food) &&
    (food.steps.some((step) => isPending(step) && step.dueAt === null && step.minutes !== null) ||
      (needsProbe(food) && probesOf(food).length > 0));
  return cook.foods.some(hasStepToCome) || cook.pits.some((pit) => !pit.guessed && needsFire(cook, pit));
}
