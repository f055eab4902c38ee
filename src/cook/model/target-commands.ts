import { isDeepStrictEqual } from 'node:util';
import { fromCelsius, toCelsius, type Unit } from '../../common/temperature.ts';
import { isAmbient } from '../../devices/measurement.ts';
import { BOILING } from '../forecast/physics.ts';
import { clearProbe, newPit, PIT_DEFAULTS, putFood, putPit, removePit } from './assignments.ts';
import { type Cook, foodOn, pitOn, probeNameOf, withFood } from './cook.ts';
import { celsiusOf, type Food, isCooking, pullCelsius, pullOf } from './food.ts';
import { advance, editFood, FOOD_DEFAULTS, type FoodSettings, newFood, settingsOf } from './food-commands.ts';
import type { Pit } from './pit.ts';
import type { ProbeRef } from './probe.ts';
import { plannedStep } from './step.ts';
import { limitsOf, type Target, type TargetSettings } from './target.ts';
import { targetOf } from './target-view.ts';

// A target says less than a food or a pit does. What it means is decided here, once, and stored.

/** Whole words only: "smoked salmon" and "grilled chicken" are food. */
const PIT_NAME =
  /^(pit|grill|grate|smoker|oven|dome|ambient|air|bath|kamado|garraum|ofen|rost|deckel|wasserbad|barbecue|bbq|rooster|fumoir|four|grille)( (temp\w*|probe|\d+))?$/i;
/** Nobody wants food done to within more than this, in °C. */
const MAX_FOOD_RANGE = 12;

/** The user's own presets have random ids, and say nothing of what they are for. */
const isPitPreset = (presetId: string | null): boolean => presetId?.startsWith('pit_') ?? false;
const isFoodPreset = ({ presetId, mode }: TargetSettings): boolean =>
  presetId !== null && !isPitPreset(presetId) && (mode === 'fixed' || !/^[0-9a-f]{32}$/.test(presetId));

function isForPit(cook: Cook, probe: ProbeRef, target: TargetSettings): boolean {
  const [food, pit, limits] = [foodOn(cook, probe), pitOn(cook, probe), limitsOf(target)];
  if (isAmbient(probe.probeIndex) || isPitPreset(target.presetId)) return true;
  if (isFoodPreset(target)) return false;
  if (PIT_NAME.test((target.label ?? probeNameOf(cook, probe))?.trim() ?? '')) return true;
  const isUnderBoiling = limits !== null && limits.high <= BOILING;
  if (limits && limits.low !== null) {
    if (!isUnderBoiling) return true;
    // On food that is done, any such range is a hold.
    return (!food || isCooking(food)) && limits.high - limits.low > MAX_FOOD_RANGE;
  }
  if (!pit) return false;
  if (!isUnderBoiling) return limits !== null || pit.guessed || target.label === pit.name;
  const isRenamed = target.label !== null && target.label !== pit.name;
  return !pit.guessed && !isRenamed && limits.high > (celsiusOf(pit, pit.low) ?? -Infinity);
}

export const converted = (value: number | null, from: Unit, to: Unit): number | null =>
  value === null || from === to ? value : Math.round(fromCelsius(toCelsius(value, from), to) * 10) / 10;

/** The same food with its numbers in another unit. */
export function inUnit(settings: FoodSettings, unit: Unit): FoodSettings {
  const convert = (value: number | null): number | null => converted(value, settings.unit, unit);
  const steps = settings.steps.map((step) => ({
    ...step,
    temperature: convert(step.temperature),
    above: convert(step.above),
  }));
  return { ...settings, unit, steps, below: convert(settings.below) };
}

function pitFrom(target: TargetSettings, probe: ProbeRef, before: Pit | undefined): Pit {
  const { label: name, presetId, unit, preAlertOffset, reminderIntervalSecs } = target;
  const settings = { ...PIT_DEFAULTS, name, presetId, unit, preAlertOffset, reminderIntervalSecs };
  if (target.mode === 'range') {
    const limits = limitsOf(target) && { low: target.low, high: target.high };
    return { ...newPit({ ...settings, ...limits }, probe), asTarget: target };
  }
  const low = before ? converted(before.low, before.unit, unit) : null;
  if (low !== null && target.value !== null && low < target.value) {
    return newPit({ ...settings, name: name ?? before?.name ?? null, low, high: target.value }, probe);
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
  // Clients of the iGrill API send all of a device's targets to change one.
  if (isDeepStrictEqual(targetOf(cook, probe), target)) return cook;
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
