import { isDeepStrictEqual } from 'node:util';
import { newPit, PIT_DEFAULTS, putFood, putPit } from '../model/assignments.ts';
import { type Cook, withFood } from '../model/cook.ts';
import { dueStep, type Food, isCooking, isFinished, probesOf, pullCelsius } from '../model/food.ts';
import { cookOn, newFood, planOf, settingsOf } from '../model/food-commands.ts';
import { probeKey, sameProbe } from '../model/probe.ts';
import { followDoneFood } from './after-done.ts';
import { isIdle } from './duty.ts';
import { readFood, waitForFood } from './food-progress.ts';
import { type CookMemory, type Draft, type FoodMemory, NEW_FOOD, NEW_PIT } from './memory.ts';
import { readsLikePit } from './pit-guess.ts';
import { memoryAfterEdit, readPit } from './pit-progress.ts';
import { believedCelsius, type FoodScene, type PitScene, type Stage } from './scenes.ts';

/** Both are replaced, never changed, so a change is easy to see. */
export interface Progress {
  readonly cook: Cook;
  readonly memory: CookMemory;
}

type Part = 'foods' | 'pits' | 'devices';

export function remember<Of extends Part>(
  memory: CookMemory,
  part: Of,
  id: string,
  value: CookMemory[Of][string],
): CookMemory {
  return isDeepStrictEqual(memory[part][id], value) ? memory : { ...memory, [part]: { ...memory[part], [id]: value } };
}

/** What a change of a food's steps, by the user or by its readings, makes out of date. */
function memoryAfterSteps(before: Food, food: Food, known: FoodMemory): FoodMemory {
  const memory: Draft<FoodMemory> = { ...known };
  const { advice, unsure, exceededAt, restPeak, trough, setBackAt, wasCold, blindSince } = NEW_FOOD;
  if (isCooking(food) && !isCooking(before)) {
    Object.assign(memory, { advice, unsure, exceededAt, restPeak, trough, setBackAt, wasCold, blindSince });
  }
  if (pullCelsius(food) !== pullCelsius(before)) Object.assign(memory, { advice, trough, setBackAt });
  if (dueStep(food) && dueStep(food)?.id !== dueStep(before)?.id) memory.answeredAt = null;
  if (food.offAt !== null) memory.unsure = false;
  return memory;
}

/** A repeating timer ends with its food's next step. */
function withoutEndedTimers(cook: Cook, before: Food, food: Food): Cook {
  const reached = ({ steps }: Food): number =>
    steps.flatMap(({ dueAt, doneAt }) => [dueAt, doneAt]).filter((at) => at !== null).length;
  const hasMovedOn = reached(food) > reached(before) || (isFinished(food) && !isFinished(before));
  const timers = hasMovedOn ? cook.timers.filter(({ foodId, repeat }) => !repeat || foodId !== food.id) : cook.timers;
  return timers.length === cook.timers.length ? cook : { ...cook, timers };
}

/** The same cut and plan once more. It went on when its probe was coldest. */
function withNextPiece({ cook, food, signal, now, timeOfDay }: FoodScene): Cook {
  const { points } = signal.series;
  const sinceMove = points.slice(
    Math.max(
      0,
      points.findLastIndex(({ moved }) => moved),
    ),
  );
  const coldest = sinceMove.reduce((lowest, point) => (point.celsius <= lowest.celsius ? point : lowest));
  const startedAt = Math.max(Math.floor(coldest.at + timeOfDay - now), food.offAt ?? food.startedAt);
  const next = { ...newFood(settingsOf(food), startedAt), asTarget: food.asTarget };
  const withoutTimedSteps = {
    ...food,
    steps: food.steps.map((step) =>
      step.doneAt === null ? { ...step, skippedAt: step.skippedAt ?? startedAt } : step,
    ),
  };
  return putFood(withFood(cook, withoutTimedSteps), next, probesOf(food), startedAt);
}

/** Moves one food on. `isRead`: a device that it is on has just been read. */
export function followFood(memory: CookMemory, scene: FoodScene, isRead: boolean): Progress {
  const before = scene.food;
  const draft: Draft<FoodMemory> = { ...scene.memory };
  const { signal, isLoading } = scene;
  if (isRead && !isLoading && signal.rawCelsius !== null)
    draft.isOut = signal.probeOut !== undefined || (draft.isOut && signal.celsius === null);
  const celsius = isRead ? believedCelsius(scene) : null;
  let food = before;
  if (celsius !== null) {
    const finding = isLoading ? null : followDoneFood(food, draft, celsius, scene);
    if (finding === 'next_piece') return { cook: withNextPiece(scene), memory };
    food = finding === 'cooks_on' ? cookOn(food, scene.timeOfDay) : readFood(food, draft, celsius, scene);
  }
  food = waitForFood(food, draft, scene);
  const cook = withoutEndedTimers(withFood(scene.cook, food), before, food);
  return {
    cook,
    memory: remember(memory, 'foods', food.id, food === before ? draft : memoryAfterSteps(before, food, draft)),
  };
}

export function followPit(memory: CookMemory, scene: PitScene): CookMemory {
  const draft = { ...scene.memory };
  if (scene.signal.celsius !== null) readPit(draft, scene.signal.celsius, scene);
  return remember(memory, 'pits', scene.pit.id, draft);
}

/** Probes of one device that nobody has assigned become pits once they have plainly read like one. */
export function withGuessedPits({ cook, memory, signals, now, timeOfDay }: Stage, address: string): Cook {
  return [...signals.on(address)].reduce((before, [probeIndex, signal]) => {
    const probe = { address, probeIndex };
    if (!readsLikePit(before, memory, probe, signal, now)) return before;
    return putPit(before, { ...newPit(PIT_DEFAULTS, probe), guessed: true }, timeOfDay);
  }, cook);
}

const kept = <Value>(
  record: Readonly<Record<string, Value>>,
  entries: readonly { id: string }[],
): Record<string, Value> =>
  Object.fromEntries(Object.entries(record).filter(([key]) => entries.some(({ id }) => id === key)));

/** Brings the memory in line with what a command has made of the cook `before`. */
export function followCommand(before: Cook, stage: Stage): Progress {
  const { signals, now } = stage;
  let { cook, memory } = stage;
  for (const food of cook.foods.filter((one) => !before.foods.includes(one))) {
    const old = before.foods.find(({ id }) => id === food.id);
    const known = old ? memoryAfterSteps(old, food, memory.foods[food.id] ?? NEW_FOOD) : NEW_FOOD;
    const added = probesOf(food).filter((probe) => !old || !probesOf(old).some((other) => sameProbe(probe, other)));
    const isEdited = added.length > 0 || !old || !isDeepStrictEqual(planOf(old.steps), planOf(food.steps));
    const placed = added.length > 0 && {
      movedAt: now,
      knownBlind: false,
      knownOut: false,
      seen: added.every((probe) => signals.of(probe).celsius !== null),
    };
    memory = remember(memory, 'foods', food.id, { ...known, ...(isEdited && { editedAt: now }), ...placed });
    if (old) cook = withoutEndedTimers(cook, old, food);
  }
  for (const pit of cook.pits.filter((one) => !before.pits.includes(one))) {
    const old = before.pits.find(({ id, probe }) => id === pit.id && sameProbe(probe, pit.probe));
    // Whoever sets up a pit after the last food is off wants it watched.
    if (!pit.guessed && isIdle(cook)) cook = { ...cook, keepWatching: true };
    const known = (old && memory.pits[pit.id]) ?? NEW_PIT;
    memory = remember(memory, 'pits', pit.id, memoryAfterEdit(old, pit, known, signals.of(pit.probe).celsius, now));
  }
  const givenUp = before.pits
    .map(({ probe }) => probeKey(probe))
    .filter((key) => !cook.pits.some(({ probe }) => probeKey(probe) === key));
  if (givenUp.length === 0 && before.foods.every(({ id }) => cook.foods.some((food) => food.id === id)))
    return { cook, memory };
  const notPits = [...new Set([...memory.notPits, ...givenUp])];
  return {
    cook,
    memory: { ...memory, notPits, foods: kept(memory.foods, cook.foods), pits: kept(memory.pits, cook.pits) },
  };
}
