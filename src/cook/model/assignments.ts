import { Refusal } from '../../common/errors.ts';
import { msg } from '../../locales/message.ts';
import { type Cook, foodOn, type Member, pitOn, withEntry, withFood, withMember } from './cook.ts';
import { type Food, isCooking, isFinished, isOnProbe, probesOf } from './food.ts';
import { finish, placeFood } from './food-commands.ts';
import { newId } from './id.ts';
import type { Pit } from './pit.ts';
import { type ProbeRef, probeRef, sameProbe } from './probe.ts';
import { isPending } from './step.ts';
import { TARGET_DEFAULTS } from './target.ts';
import { pauseTimer } from './timer.ts';

// Which probe belongs to what. A probe is in one food or one pit at a time.

/** In all, finished ones included. A long day of steaks stays well under it. */
export const MAX_FOODS = 200;
export const MAX_PROBES_IN_FOOD = 2;

export type PitSettings = Omit<Pit, 'id' | 'probe' | 'guessed' | 'asTarget'>;

export const PIT_DEFAULTS: PitSettings = {
  ...{ name: null, presetId: null, unit: 'C', low: null, high: null, setPoint: null, reminderIntervalSecs: 0 },
  preAlertOffset: TARGET_DEFAULTS.preAlertOffset,
};

export const newPit = (settings: PitSettings, probe: ProbeRef): Pit => ({
  ...settings,
  ...{ id: newId(), probe: probeRef(probe), guessed: false, asTarget: null },
});

export function removePit(cook: Cook, pit: Pit): Cook {
  const foods = cook.foods.map((food) => (food.pitId === pit.id ? { ...food, pitId: null } : food));
  return { ...cook, foods, pits: cook.pits.filter(({ id }) => id !== pit.id) };
}

export const removeFood = (cook: Cook, food: Food): Cook => ({
  ...cook,
  foods: cook.foods.filter(({ id }) => id !== food.id),
  timers: cook.timers.filter(({ foodId }) => foodId !== food.id),
});

/** Food that is done and gives up its last probe is finished, unless it still has a step that goes by the clock. */
function takeProbeFrom(food: Food, probe: ProbeRef, now: number): Food {
  const others = probesOf(food).filter((placed) => !sameProbe(probe, placed));
  const left = placeFood(food, others, now);
  const waitsForTime = food.steps.some((step) => isPending(step) && step.dueAt === null && step.minutes !== null);
  return others.length > 0 || isCooking(food) || waitsForTime ? left : finish(left, now);
}

function freeProbe(cook: Cook, probe: ProbeRef, now: number): Cook {
  const [food, pit] = [foodOn(cook, probe), pitOn(cook, probe)];
  if (pit) return removePit(cook, pit);
  return food ? withFood(cook, takeProbeFrom(food, probe, now)) : cook;
}

/** Adds or replaces a food, on `probes` from `from`. An earlier food gives them up, and so does a guessed pit. */
export function putFood(cook: Cook, food: Food, probes: readonly ProbeRef[], from: number): Cook {
  const isNew = !cook.foods.some(({ id }) => id === food.id);
  if (isNew && cook.foods.length >= MAX_FOODS) {
    throw new Refusal('invalid_payload', msg('plan.tooManyFoods', { max: MAX_FOODS }));
  }
  if (food.pitId !== null && !cook.pits.some(({ id }) => id === food.pitId)) {
    throw new Refusal('not_found', msg('plan.noSuchPit'), 'pitId');
  }
  const taken = probes.filter((probe) => !isOnProbe(food, probe));
  if (taken.some((probe) => pitOn(cook, probe)?.guessed === false)) {
    throw new Refusal('probe_in_use', msg('plan.probeIsPit'), 'probe');
  }
  // The next piece of the same kind takes the place of one that was taken off unseen, as during a dropout.
  const isReplaced = (earlier: Food): boolean =>
    food.placements.length === 0 &&
    earlier.name === food.name &&
    earlier.presetId === food.presetId &&
    probesOf(earlier).length === 1 &&
    taken.some((probe) => isOnProbe(earlier, probe));
  const withoutReplaced = cook.foods
    .filter(isReplaced)
    .reduce((before, earlier) => withFood(before, finish(earlier, from)), cook);
  const freed = taken.reduce((before, probe) => freeProbe(before, probe, from), withoutReplaced);
  const pitId = freed.pits.some(({ id }) => id === food.pitId) ? food.pitId : null;
  const placed = withFood(freed, placeFood({ ...food, pitId }, probes, from));
  // The wish to keep watching was about the foods so far.
  return isNew ? { ...placed, keepWatching: false } : placed;
}

/** Adds or replaces a pit. A new one on the probe of another takes its place, with its foods. */
export function putPit(cook: Cook, pit: Pit, now: number): Cook {
  const [food, other] = [foodOn(cook, pit.probe), pitOn(cook, pit.probe)];
  const isNew = !cook.pits.some(({ id }) => id === pit.id);
  if (food && !isFinished(food)) throw new Refusal('probe_in_use', msg('plan.probeIsInFood'), 'probe');
  if (other && isNew) return { ...cook, pits: withEntry(cook.pits, { ...pit, id: other.id }) };
  if (other && other.id !== pit.id && !other.guessed) {
    throw new Refusal('probe_in_use', msg('plan.probeIsPit'), 'probe');
  }
  const freed = other?.id === pit.id ? cook : freeProbe(cook, pit.probe, now);
  return { ...freed, pits: withEntry(freed.pits, pit) };
}

/** The user no longer wants anything on this probe. Food that got anywhere stays in the cook's history. */
export function clearProbe(cook: Cook, probe: ProbeRef, now: number): Cook {
  const food = foodOn(cook, probe);
  if (!food || probesOf(food).length > 1) return freeProbe(cook, probe, now);
  const hasHistory = food.steps.some(({ dueAt, doneAt }) => dueAt !== null || doneAt !== null);
  return hasHistory ? withFood(cook, finish(placeFood(food, [], now), now)) : removeFood(cook, food);
}

/** The user takes a device out of the cook, with whatever is on its probes. */
export function withoutMember(cook: Cook, member: Member, now: number): Cook {
  const { address } = member;
  const cleared = [...cook.foods.flatMap(probesOf), ...cook.pits.map(({ probe }) => probe)]
    .filter((probe) => probe.address === address)
    .reduce((before, probe) => clearProbe(before, probe, now), cook);
  const timers = cleared.timers.map((timer) => (timer.address === address ? pauseTimer(timer, now) : timer));
  return withMember({ ...cleared, timers }, { ...member, leftAt: now });
}
