import { MINUTE } from '../../common/clock.ts';
import { celsiusOf, type Food, isCooking, isFinished, pullCelsius, pullOf } from '../model/food.ts';
import { cookOn, editFood, fallDue, finish, settingsOf, takeOff } from '../model/food-commands.ts';
import { isPending, plannedStep, waitsForCooling } from '../model/step.ts';
import { isAbove, isAtLeast } from '../model/target.ts';
import {
  HOTTEST_BATH,
  HOTTEST_FOOD,
  LONG_GAP_MS,
  NOISE,
  SAME_FOOD,
  SLOWEST_POLL_MS,
  WARMEST_ROOM,
} from '../signal/air.ts';
import type { Series } from '../signal/series.ts';
import { followCooling } from './cooling.ts';
import type { Draft, FoodMemory } from './memory.ts';
import { passedPeak } from './peak.ts';
import type { FoodScene } from './scenes.ts';
import { followStall } from './stall.ts';
import { timedStep } from './step-times.ts';

/** Done food that the user knows of, and that has given no temperature for this long, has been taken off. */
const GONE_MS = 2 * MINUTE;
const SETTING_UP_MS = 5 * MINUTE;
/** Food that stays in a range for this long is being kept there, as in a water bath. */
const KEPT_IN_RANGE_MS = 20 * MINUTE;

/** Every temperature is armed from the start, so whoever sleeps through the wrap is still woken for the pull. */
function reachTemperatures(food: Food, celsius: number, timeOfDay: number): Food {
  const step = food.steps.findLast((one) => {
    const limit = celsiusOf(food, one.temperature);
    if (limit === null || !isPending(one) || one.dueAt !== null) return false;
    if (waitsForCooling(one, food.steps)) return food.offAt !== null && !isAbove(celsius, limit);
    const pull = pullOf(food);
    const followsPull = pull !== undefined && food.steps.indexOf(pull) < food.steps.indexOf(one);
    return isAtLeast(celsius, limit) && !(followsPull && isCooking(food));
  });
  return step ? fallDue(food, step, timeOfDay) : food;
}

/**
 * Whether a reading at the pull may be the air's: the probe has leapt there from far under, or has jumped to near
 * boiling with no pit that is plainly hotter.
 */
function mayBeAir(celsius: number, { signal: { move, isGuarded }, pit, memory, now }: FoodScene): boolean {
  if (isGuarded && celsius > HOTTEST_FOOD) return true;
  if (!move || move.unseenMs > LONG_GAP_MS) return false;
  // One that comes from the room, or into a food that is just being set up, has been put there by someone.
  const isBeingSetUp = move.from < WARMEST_ROOM && now - (memory.editedAt ?? -Infinity) < SETTING_UP_MS;
  if (isBeingSetUp || (move.via ?? Infinity) < Math.min(WARMEST_ROOM, move.from - SAME_FOOD)) return false;
  const [rise, pitCelsius] = [celsius - move.from, pit?.signal.celsius ?? celsius];
  const isLeap = rise > 2 * SAME_FOOD && move.unseenMs <= SLOWEST_POLL_MS;
  return isLeap || (rise > NOISE && celsius >= HOTTEST_BATH && pitCelsius <= celsius + SAME_FOOD);
}

function keepInRange(food: Food, celsius: number, timeOfDay: number): Food {
  const { asTarget, steps } = food;
  const [low, dueAt] = [pullCelsius(food), pullOf(food)?.dueAt];
  const isRange = asTarget?.mode === 'range' && steps.length === 1 && food.phase === 'done';
  if (!isRange || low === null || low >= HOTTEST_BATH || dueAt == null) return food;
  if (timeOfDay - dueAt < KEPT_IN_RANGE_MS || !isAtLeast(celsius, low)) return food;
  const hold = plannedStep('hold', { above: asTarget.low });
  return {
    ...takeOff(editFood(food, { ...settingsOf(food), steps: [...steps, hold] }, timeOfDay), timeOfDay),
    asTarget,
  };
}

function followRest(food: Food, memory: Draft<FoodMemory>, { signal, timeOfDay }: FoodScene): Food {
  if (memory.restPeak !== null || memory.unsure || (isCooking(food) && memory.advice === null)) return food;
  const peak = passedPeak(signal.series);
  if (peak === null) return food;
  memory.restPeak = peak;
  // Advice proves nothing: food that peaks short of its pull may have lost its fire.
  return isCooking(food) ? food : takeOff(food, timeOfDay);
}

/** Follows a temperature that is believed to be the food's. */
export function readFood(before: Food, memory: Draft<FoodMemory>, celsius: number, scene: FoodScene): Food {
  const { now, timeOfDay, isLoading, signal } = scene;
  Object.assign(memory, { seen: true, blindSince: null, knownBlind: memory.knownBlind && !!signal.probeOut });
  memory.knownOut = false;
  if (signal.move && signal.move.unseenMs <= LONG_GAP_MS) memory.movedAt = now;
  let food = reachTemperatures(before, celsius, timeOfDay);
  if (isCooking(before) && !isCooking(food)) {
    Object.assign(memory, { unsure: mayBeAir(celsius, scene), restPeak: null, trough: null, wasCold: false });
  }
  const top = food.asTarget?.mode === 'range' ? celsiusOf(food, food.below) : pullCelsius(food);
  if (top === null || isCooking(food)) memory.exceededAt = null;
  else if (isAbove(celsius, top)) memory.exceededAt ??= now;
  if (isLoading) return food;

  followCooling(food, memory, celsius, scene);
  food = followStall(food, memory, scene);
  return followRest(keepInRange(food, celsius, timeOfDay), memory, scene);
}

/** Whether the last minute that was believed holds a large step, as of a probe on its way to the air. */
function endedWithLeap({ points, last }: Series): boolean {
  const from = points.findLastIndex(({ at }) => (last?.at ?? at) - at > SLOWEST_POLL_MS);
  const lately = points.slice(Math.max(0, from));
  return lately.some(({ celsius }, place) => celsius - (lately[place - 1]?.celsius ?? celsius) > SAME_FOOD);
}

function followAbsence(food: Food, memory: Draft<FoodMemory>, scene: FoodScene): Food {
  const { signal, now, timeOfDay, isLinkLost } = scene;
  const pull = pullOf(food);
  const isInRoom = signal.isProbeInRoom;
  // Only a person takes a probe out into the room, and that close to done it is to take the food off.
  if (pull && isCooking(food) && memory.advice !== null && isInRoom) {
    const steps = food.steps.map((step) =>
      isPending(step) && step === pull ? { ...step, skippedAt: timeOfDay } : step,
    );
    return takeOff({ ...food, steps }, timeOfDay);
  }
  // The user was told that the probe of a held food is out, and then switched the thermometer off.
  if (food.phase === 'holding' && memory.knownBlind && isLinkLost) return finish(food, timeOfDay);
  // Nobody asked for the hold of a food that was only kept in its range, so taking the probe out ends it.
  if (food.phase === 'holding' && food.asTarget && pull?.doneAt === null && isInRoom) return finish(food, timeOfDay);
  if (food.phase !== 'done') return food;
  // The probe has gone on to the pit's heat, so it was the air after all.
  if (signal.probeOut && !isInRoom && (memory.unsure || endedWithLeap(signal.probeOut.signal.believed))) {
    memory.knownOut = memory.unsure && memory.answeredAt !== null;
    return cookOn(food, timeOfDay);
  }
  memory.blindSince ??= now;
  const isKnown = (memory.answeredAt !== null && !memory.unsure) || isInRoom;
  return isKnown && now - memory.blindSince >= GONE_MS ? takeOff(food, timeOfDay) : food;
}

/** Follows the passing of time, with or without a reading. */
export function waitForFood(before: Food, memory: Draft<FoodMemory>, scene: FoodScene): Food {
  let food = before;
  for (let next = timedStep(food, memory); next && next.at <= scene.timeOfDay; next = timedStep(food, memory)) {
    // Dated when it was due, so that a restart does not put off the steps after it.
    food = fallDue(food, next.step, Math.round(next.at));
  }
  if (isCooking(before) && !isCooking(food)) memory.unsure = false;
  if (isCooking(food)) memory.blindSince = null;
  return scene.signal.celsius === null && !isFinished(food) ? followAbsence(food, memory, scene) : food;
}
