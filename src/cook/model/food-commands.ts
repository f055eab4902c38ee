import { Refusal } from '../../common/errors.ts';
import { msg } from '../../locales/message.ts';
import {
  celsiusOf,
  currentStep,
  type Food,
  type FoodPhase,
  isCooking,
  isFinished,
  pendingHold,
  pullOf,
} from './food.ts';
import { newId } from './id.ts';
import { type ProbeRef, probeRef, sameProbe } from './probe.ts';
import { isPending, NOT_BEGUN, type PlannedStep, type Step } from './step.ts';
import { TARGET_DEFAULTS, TOLERANCE } from './target.ts';

/** What the user says of a food. */
export interface FoodSettings
  extends Pick<
    Food,
    'name' | 'presetId' | 'weightKg' | 'pitId' | 'unit' | 'below' | 'preAlertOffset' | 'reminderIntervalSecs'
  > {
  /** One with the `id` of a step that the food has is that step, and keeps what has happened to it. */
  readonly steps: readonly (PlannedStep & { readonly id?: string | undefined })[];
}

export const FOOD_DEFAULTS: FoodSettings = {
  ...{ name: null, presetId: null, weightKg: null, pitId: null, unit: 'C', below: null, steps: [] },
  preAlertOffset: TARGET_DEFAULTS.preAlertOffset,
  reminderIntervalSecs: 0,
};

export const planOf = (steps: readonly PlannedStep[]): PlannedStep[] =>
  steps.map(({ action, temperature, minutes, above, text, wake }) => ({
    ...{ action, temperature, minutes, above, text, wake },
  }));

export function settingsOf(food: Food): FoodSettings {
  const { name, presetId, weightKg, pitId, unit, below, preAlertOffset, reminderIntervalSecs, steps } = food;
  return { name, presetId, weightKg, pitId, unit, below, preAlertOffset, reminderIntervalSecs, steps };
}

export function newFood(settings: FoodSettings, startedAt: number): Food {
  const steps = planOf(settings.steps).map((step) => ({ ...step, ...NOT_BEGUN, id: newId() }));
  const times = { startedAt, offAt: null, endedAt: null };
  return withPhase(
    { ...settings, ...times, id: newId(), steps, phase: 'heating', placements: [], asTarget: null },
    startedAt,
  );
}

function phaseOf(food: Food): FoodPhase {
  const pull = pullOf(food);
  const pending = food.steps.slice(pull ? food.steps.indexOf(pull) + 1 : 0).filter(isPending);
  // A rest that is over asks for nothing more, whether or not anyone says so.
  const toCome = pending.filter(({ action, dueAt }) => action !== 'rest' || dueAt === null);
  const isHeldWithoutPull = food.steps.at(-1)?.action === 'hold' && toCome.length <= 1;
  const isOff = pull ? food.offAt !== null : isHeldWithoutPull;
  if (isOff) return toCome.length === 0 ? 'finished' : pendingHold(food) ? 'holding' : 'resting';
  if (pull?.dueAt != null) return 'done';
  return isCooking(food) ? food.phase : 'heating';
}

/** Brings the phase and its times in line with the steps. */
function withPhase(food: Food, now: number): Food {
  const phase = phaseOf(food);
  const isOff = phase === 'resting' || phase === 'holding' || phase === 'finished';
  const offAt = isOff ? (food.offAt ?? now) : null;
  return { ...food, phase, offAt, endedAt: phase === 'finished' ? (food.endedAt ?? now) : null };
}

/** Changes one step, and passes over the earlier ones that `isPassed` picks from those that nobody has confirmed. */
function reach(food: Food, step: Step, change: Partial<Step>, now: number, isPassed: (step: Step) => boolean): Food {
  const position = food.steps.indexOf(step);
  const steps = food.steps.map((other, place) => {
    if (place === position) return { ...other, ...change };
    return place < position && isPending(other) && isPassed(other) ? { ...other, skippedAt: now } : other;
  });
  const pull = steps.find(({ action }) => action === 'pull');
  return withPhase({ ...food, steps, offAt: food.offAt ?? (pull && !isPending(pull) ? now : null) }, now);
}

/** Only the user can pass over the pull: "done" must go on ringing when the rest after it runs out. */
export const fallDue = (food: Food, step: Step, now: number): Food =>
  reach(food, step, { dueAt: now }, now, ({ action }) => action !== 'pull');

/** The readings show that it has come off the heat, though nobody has said so. */
export const takeOff = (food: Food, now: number): Food => withPhase({ ...food, offAt: food.offAt ?? now }, now);

/** Nothing more is watched or asked for. */
export function finish(food: Food, now: number): Food {
  const steps = food.steps.map((step) => (isPending(step) ? { ...step, skippedAt: now } : step));
  return { ...food, steps, phase: 'finished', offAt: food.offAt ?? now, endedAt: food.endedAt ?? now };
}

/**
 * "I have done it." With `stepId`, a second tap or a second phone cannot do the next step too. A food without steps
 * is finished by it.
 */
export function advance(food: Food, stepId: string | undefined, now: number): Food {
  const named = food.steps.find(({ id }) => id === stepId);
  if (stepId !== undefined && !named) throw new Refusal('not_found', msg('plan.noSuchStep'), 'stepId');
  const step = named ?? currentStep(food);
  if (!step) return finish(food, now);
  if (step.doneAt !== null || (isFinished(food) && !isPending(step))) return food;
  return reach(food, step, { doneAt: now, skippedAt: null }, now, () => true);
}

function undoFinish(food: Food, finishedAt: number, now: number): Food {
  const lastDone = food.steps.findLastIndex(({ doneAt }) => doneAt !== null);
  const steps = food.steps.map((step, place) =>
    place > lastDone && step.skippedAt === finishedAt ? { ...step, skippedAt: null } : step,
  );
  const wasOff = food.offAt !== finishedAt || pullOf(food)?.doneAt != null;
  return withPhase({ ...food, steps, offAt: wasOff ? food.offAt : null }, now);
}

/** Takes back a finish, or else the last "I have done it". */
export function undoAdvance(food: Food, now: number): Food {
  // Only a finish passes over the last step.
  const finishedAt = isFinished(food) ? food.steps.at(-1)?.skippedAt : null;
  if (finishedAt != null) return undoFinish(food, finishedAt, now);
  const last = food.steps.findLast(({ doneAt }) => doneAt !== null);
  if (!last && food.steps.length > 0) throw new Refusal('invalid_action', msg('plan.nothingToUndo'));
  const position = last ? food.steps.indexOf(last) : 0;
  const steps = food.steps.map((step, place) => {
    if (place > position) return { ...step, ...NOT_BEGUN };
    return step === last || step.skippedAt === last?.doneAt ? { ...step, doneAt: null, skippedAt: null } : step;
  });
  const isPullUndone = steps.slice(position).some(({ action }) => action === 'pull');
  return withPhase({ ...food, steps, offAt: isPullUndone ? null : food.offAt }, now);
}

/** The food is not done after all, so its pull and all that follows are armed again. */
export function cookOn(food: Food, now: number): Food {
  const from = food.steps.findIndex(({ action }) => action === 'pull');
  const steps = food.steps.map((step, place) => (from >= 0 && place >= from ? { ...step, ...NOT_BEGUN } : step));
  return withPhase({ ...food, steps, offAt: null }, now);
}

/** In °C. A temperature that is typed again in the other unit is rounded to a whole degree. */
const ROUNDING = 0.5;

/** Whether a step now asks for more than it did when it fell due. */
function isPutOff(food: Food, before: Step, settings: FoodSettings, after: PlannedStep): boolean {
  const [was, is] = [celsiusOf(food, before.temperature), celsiusOf(settings, after.temperature)];
  const hotter = was !== null && (is ?? Infinity) > was + (food.unit === settings.unit ? TOLERANCE : ROUNDING);
  const longer = before.minutes !== null && (after.minutes ?? Infinity) > before.minutes;
  return hotter || longer;
}

/** For each step of a new plan, the old step that it is: by id, else by action and in order. */
function matchSteps(old: readonly Step[], plan: FoodSettings['steps']): (Step | undefined)[] {
  const unclaimed = new Set(old);
  const claim = (action: PlannedStep['action'], matches: (step: Step) => boolean): Step | undefined => {
    const found = [...unclaimed].find((step) => step.action === action && matches(step));
    if (found) unclaimed.delete(found);
    return found;
  };
  const byId = plan.map(({ action, id }) => claim(action, (step) => step.id === id));
  return plan.map(({ action }, place) => byId[place] ?? claim(action, () => true));
}

/** A new name or weight leaves the target that a food was set up with as it is. */
function targetAfterEdit(food: Food, settings: FoodSettings): Food['asTarget'] {
  const watched = ({ unit, steps, below, preAlertOffset }: FoodSettings): unknown[] => [
    unit,
    planOf(steps),
    below,
    preAlertOffset,
  ];
  if (!food.asTarget || JSON.stringify(watched(food)) !== JSON.stringify(watched(settings))) return null;
  return { ...food.asTarget, label: settings.name, presetId: settings.presetId };
}

/** Steps keep what has happened to them. One that is put off is armed again. */
export function editFood(food: Food, settings: FoodSettings, now: number): Food {
  const matched = matchSteps(food.steps, settings.steps);
  let isPullPutOff = false;
  const steps = planOf(settings.steps).map((planned, place): Step => {
    const before = matched[place];
    if (!before) return { ...planned, ...NOT_BEGUN, id: newId() };
    const putOff = isPutOff(food, before, settings, planned);
    isPullPutOff ||= putOff && planned.action === 'pull';
    return { ...before, ...planned, ...(putOff && before.doneAt === null && NOT_BEGUN) };
  });
  // A step that is added before one that has been reached comes too late.
  const reached = steps.findLastIndex((step) => step.dueAt !== null || step.doneAt !== null);
  const isLate = (step: Step, place: number): boolean => place < reached && isPending(step) && step.action !== 'pull';
  const inTurn = steps.map((step, place) => (isLate(step, place) ? { ...step, skippedAt: now } : step));
  const edited = { ...food, ...settings, steps: inTurn, asTarget: targetAfterEdit(food, settings) };
  const pull = pullOf(edited);
  if (isPullPutOff || (pull && isPending(pull) && pull.dueAt === null)) return cookOn(edited, now);
  return isFinished(food) && !inTurn.some(isPending) ? edited : withPhase(edited, now);
}

/** The food is on these probes from now on, and on no other. */
export function placeFood(food: Food, probes: readonly ProbeRef[], now: number): Food {
  const kept = food.placements.map((placed) =>
    placed.to === null && !probes.some((probe) => sameProbe(probe, placed)) ? { ...placed, to: now } : placed,
  );
  const added = probes
    .filter((probe) => !kept.some((placed) => placed.to === null && sameProbe(probe, placed)))
    .map((probe) => ({ ...probeRef(probe), from: now, to: null }));
  return { ...food, placements: [...kept, ...added] };
}

/** The user knows better when it went on. */
export const startAt = (food: Food, startedAt: number): Food => ({ ...food, startedAt });
