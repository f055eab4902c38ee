import { isAmbient } from '../../devices/measurement.ts';
import { BOILING } from '../forecast/physics.ts';
import { type Cook, foodOn, pitOn, probeNameOf } from './cook.ts';
import { celsiusOf, type Food, isCooking, isFinished } from './food.ts';
import type { Pit } from './pit.ts';
import type { ProbeRef } from './probe.ts';
import { limitsOf, type TargetSettings } from './target.ts';

/** Whole words only: "smoked salmon" and "grilled chicken" are food. */
const PIT_NAME =
  /^(pit|grill|grate|smoker|oven|dome|ambient|air|bath|kamado|garraum|ofen|rost|deckel|wasserbad|barbecue|bbq|rooster|fumoir|four|grille)( (temp\w*|probe|\d+))?$/i;
/** Nobody wants food done to within more than this, in °C. */
const MAX_FOOD_RANGE = 12;
/** Nobody holds food over a higher limit than this, in °C. */
const MAX_HOLD = 80;

/** The user's own presets have random ids, and say nothing of what they are for. */
const isPitPreset = (presetId: string | null): boolean => presetId?.startsWith('pit_') ?? false;
const isFoodPreset = ({ presetId, mode }: TargetSettings): boolean =>
  presetId !== null && !isPitPreset(presetId) && (mode === 'fixed' || !/^[0-9a-f]{32}$/.test(presetId));

const isRenamed = (pit: Pit, { label }: TargetSettings): boolean => label !== null && label !== pit.name;

function isRangeOfPit(low: number, high: number, food: Food | undefined, isKnownPit: boolean): boolean {
  // On food that is done, a range is a hold, however generous its top.
  if (food && !isCooking(food)) return high > BOILING && (low > MAX_HOLD || isFinished(food));
  return isKnownPit || high > BOILING || high - low > MAX_FOOD_RANGE;
}

/** Whether a target on this probe is about a pit, and not a food. */
export function isForPit(cook: Cook, probe: ProbeRef, target: TargetSettings): boolean {
  const [food, pit, limits] = [foodOn(cook, probe), pitOn(cook, probe), limitsOf(target)];
  if (isAmbient(probe.probeIndex) || isPitPreset(target.presetId)) return true;
  if (isFoodPreset(target)) return false;
  if (PIT_NAME.test((target.label ?? probeNameOf(cook, probe))?.trim() ?? '')) return true;
  const isSamePit = pit !== undefined && !pit.guessed && !isRenamed(pit, target);
  if (limits && limits.low !== null) {
    // A pit that is only an unnamed range says no more than the new range does.
    return isRangeOfPit(limits.low, limits.high, food, isSamePit && (pit.asTarget === null || target.label !== null));
  }
  if (!pit) return false;
  if (limits === null) return pit.guessed || target.label === pit.name;
  return limits.high > BOILING || (isSamePit && limits.high > (celsiusOf(pit, pit.low) ?? -Infinity));
}
