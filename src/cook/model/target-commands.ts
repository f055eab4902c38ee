import { isDeepStrictEqual } from 'node:util';
import { clearProbe, newPit, PIT_DEFAULTS, putFood, putPit, removePit } from './assignments.ts';
import { type Cook, foodOn, pitOn, withFood } from './cook.ts';
import { type Food, isCooking, pullCelsius, pullOf } from './food.ts';
import { advance, editFood, FOOD_DEFAULTS, type FoodSettings, newFood, settingsOf } from './food-commands.ts';
import type { Pit } from './pit.ts';
import type { ProbeRef } from './probe.ts';
import { plannedStep } from './step.ts';
import { limitsOf, type Target, type TargetSettings } from './target.ts';
import { isForPit } from './target-subject.ts';
import { targetOf } from './target-view.ts';
import { converted, inUnit } from './units.ts';

// A target says less than a food or a pit does. What it means is decided here, once, and stored.

function pitFrom(target: TargetSettings, probe: ProbeRef, before: Pit | undefined): Pit {
  const { label, presetId, unit, preAlertOffset, reminderIntervalSecs } = target;
  const settings = { ...PIT_DEFAULTS, name: label, presetId, unit, preAlertOffset, reminderIntervalSecs };
  if (target.mode === 'range') {
    const limits = limitsOf(target) && { low: target.low, high: target.high };
    // A target is only a part of a pit that was set up as one, so its name stays.
    if (limits && before?.asTarget === null && !before.guessed) {
      return newPit({ ...settings, ...limits, name: label ?? before.name }, probe);
    }
    return { ...newPit({ ...settings, ...limits }, probe), asTarget: target };
  }
  const low = before ? converted(before.low, before.unit, unit) : null;
  if (low !== null && target.value !== null && low < target.value) {
    return newPit({ ...settings, name: label ?? before?.name ?? null, low, high: target.value }, probe);
  }
  return { ...newPit({ ...settings, high: target.value }, probe), asTarget: target };
}

/** `base` with the target's pull. A range pulls at its bottom, and its top is the ceiling. */
function withPull(base: FoodSettings, target: TargetSettings, hadRange: boolean): FoodSettings {
  const { unit, preAlertOffset, reminderIntervalSecs } = target;
  const settings = inUnit(base, unit);
  const isRange = target.mode === 'range';
  const temperature = limitsOf(target) && (isRange ? target.low : target.value);
  const position = settings.steps.findIndex(({ action }) => action === 'pull');
  const pull = settings.steps[position];
  const [onHeat, afterwards] = pull
    ? [settings.steps.slice(0, position), settings.steps.slice(position + 1)]
    : [
        settings.steps.filter(({ action }) => action !== 'hold'),
        settings.steps.filter(({ action }) => action === 'hold'),
      ];
  const keepsPull = temperature !== null || pull?.minutes != null;
  const steps = [...onHeat, ...(keepsPull ? [{ ...(pull ?? plannedStep('pull')), temperature }] : []), ...afterwards];
  // A hold at the pull or over it would ring at once.
  const possible = steps.filter(({ above }) => above === null || above < (temperature ?? Infinity));
  const below = isRange && temperature !== null ? target.high : hadRange ? null : settings.below;
  return { ...settings, steps: possible, below, preAlertOffset, reminderIntervalSecs };
}

function held(food: Food, target: TargetSettings, now: number): Food {
  const settings = inUnit(settingsOf(food), target.unit);
  const steps = [
    ...settings.steps.filter(({ action }) => action !== 'hold'),
    plannedStep('hold', { above: target.low }),
  ];
  const { preAlertOffset, reminderIntervalSecs } = target;
  const pulled = advance(food, pullOf(food)?.id, now);
  // A hold that was over is not the same step as this one.
  const withoutHold = { ...pulled, steps: pulled.steps.filter(({ action }) => action !== 'hold') };
  return editFood(withoutHold, { ...settings, steps, below: target.high, preAlertOffset, reminderIntervalSecs }, now);
}

/** Whether the target names other food than the one that is done. A label or a preset that is left out says nothing. */
function isAnotherFood(food: Food, { label, presetId }: TargetSettings): boolean {
  const differs = (given: string | null, known: string | null): boolean => given !== null && given !== known;
  return differs(presetId, food.presetId) || (presetId === null && food.name !== null && differs(label, food.name));
}

function foodFrom(target: TargetSettings, food: Food, now: number): Food {
  const limits = limitsOf(target);
  // With a range around its pull, the food is only given other limits to be done in.
  const isHold =
    !isCooking(food) && limits?.low != null && (food.offAt !== null || limits.low < (pullCelsius(food) ?? 0));
  const edited = isHold
    ? held(food, target, now)
    : editFood(food, withPull(settingsOf(food), target, food.asTarget?.mode === 'range'), now);
  if (food.asTarget && food.steps.length <= 1 && !isHold) {
    return { ...edited, name: target.label, presetId: target.presetId, asTarget: target };
  }
  // A target is only a part of a plan, so what it leaves out stays.
  const [name, presetId] = [target.label ?? food.name, target.presetId ?? food.presetId];
  return { ...edited, name, presetId, asTarget: target.mode === 'range' ? { ...target, label: name } : null };
}

/** What the probe's readings say when a target is set on it. */
export interface ProbeHint {
  /** When the food went on, should the target make a new one. */
  readonly wentOnAt: number;
  /** It is in something far colder than the food that it was given to. */
  readonly hasLeftFood: boolean;
}

export function setTarget(cook: Cook, target: Target, now: number, hint?: ProbeHint): Cook {
  const { wentOnAt: startedAt = now, hasLeftFood = false } = hint ?? {};
  const { address, probeIndex, ...settings } = target;
  const probe = { address, probeIndex };
  const [food, pit] = [foodOn(cook, probe), pitOn(cook, probe)];
  // The same target again changes nothing, unless the probe has left the food that was done and is in the next piece.
  if (isDeepStrictEqual(targetOf(cook, probe), target) && !hasLeftFood) return cook;
  if (isForPit(cook, probe, settings)) {
    return putPit(food ? clearProbe(cook, probe, now) : cook, pitFrom(settings, probe, pit), now);
  }
  const isNextFood =
    food && !isCooking(food) && settings.mode === 'fixed' && (hasLeftFood || isAnotherFood(food, settings));
  if (food && !isNextFood) return withFood(cook, foodFrom(settings, food, now));
  const base = { ...FOOD_DEFAULTS, name: settings.label, presetId: settings.presetId };
  const added = { ...newFood(withPull(base, settings, false), startedAt), asTarget: settings };
  return putFood(pit ? removePit(cook, pit) : cook, added, [probe], startedAt);
}

/** A guessed pit is no target, and stays. */
export const clearTarget = (cook: Cook, probe: ProbeRef, now: number): Cook =>
  targetOf(cook, probe) ? clearProbe(cook, probe, now) : cook;

/** For a cook from a file that knows only targets. Its foods lasted as long as the cook. */
export function withTargets(cook: Cook, targets: readonly Target[]): Cook {
  return targets.reduce((before, target) => setTarget(before, target, cook.startedAt), cook);
}
