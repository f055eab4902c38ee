import { MINUTE } from '../../common/clock.ts';
import type { TimelineEvent } from '../model/event.ts';
import { celsiusOf, type Food, isCooking, pullCelsius, pullOf } from '../model/food.ts';
import { isPending } from '../model/step.ts';
import { holdLastsMs, holdLimit } from '../progress/hold.ts';
import type { FoodScene } from '../progress/scenes.ts';
import { isPitTooCool } from '../progress/too-cool.ts';
import { type Point, quantile, type Series, slope } from '../signal/series.ts';
import { styleOf } from './assumptions.ts';
import { pullAdvice } from './carry-over.ts';
import type { Evidence, Forecast } from './forecast.ts';
import { clamp } from './numbers.ts';
import type { Finish, Outlook, Phase, PullAdvice } from './outlook.ts';
import { servePlan } from './serve-time.ts';

/** Until cold food has gained this much, a thick piece cannot be told from a weak fire. */
const TELLING_RISE = 8;
const COLD = 35;

/** When it was first wrapped, by its plan or by an event. */
function wrappedAt(food: Food, events: readonly TimelineEvent[]): number | null {
  const noted = events.filter(
    ({ kind, foodId, probe, at }) =>
      kind === 'wrapped' && (foodId === food.id || (!foodId && !probe && at >= food.startedAt)),
  );
  const times = [
    ...noted.map(({ at }) => at),
    ...food.steps.flatMap((step) => (step.action === 'wrap' ? (step.doneAt ?? []) : [])),
  ];
  return times.length > 0 ? Math.min(...times) : null;
}

/** What a food's forecast is made from. `null` for one that needs none. */
export function evidenceOf(scene: FoodScene, events: readonly TimelineEvent[]): Evidence | null {
  const { food, signal, pit, now, timeOfDay } = scene;
  const targetCelsius = pullCelsius(food);
  if (targetCelsius === null || !isCooking(food) || !signal.isGuarded) return null;
  const next = food.steps.find((step) => isPending(step) && step.dueAt === null);
  const wrapped = wrappedAt(food, events);
  return {
    ...{ food: signal.series, pit: pit?.signal.all ?? null, targetCelsius, presetId: food.presetId },
    stepCelsius: next === pullOf(food) ? null : celsiusOf(food, next?.temperature),
    wrappedAt: wrapped === null ? null : wrapped + now - timeOfDay,
  };
}

function phaseOf({ food, memory, signal }: FoodScene): Phase {
  if (food.phase === 'holding') return signal.probeOut ? 'probe_out' : 'holding';
  if (memory.restPeak !== null && signal.celsius !== null) return 'resting';
  if (food.phase === 'finished') return signal.celsius === null ? 'done' : 'resting';
  return isCooking(food) && signal.probeOut ? 'probe_out' : food.phase;
}

/** Over a tenth of the cook so far, from one minute to twenty, and always over two readings. */
function rateOf(food: Series, first: Point, last: Point): number | null {
  const from = food.asOf(last.at - clamp((last.at - first.at) / 10, MINUTE, 20 * MINUTE));
  const rate = from ? slope(food.between(from.at - 1, last.at)) : null;
  return rate === null ? null : Math.round(rate * 10) / 10 + 0;
}

function finishOf(
  { finishAt, earliestAt, latestAt, from }: Forecast,
  first: Point,
  timeOfDayAt: (at: number) => number,
): Finish {
  const barelyBegun = from.celsius < Math.min(first.celsius + TELLING_RISE, COLD);
  return {
    ...{ at: timeOfDayAt(finishAt), earliestAt: timeOfDayAt(earliestAt), latestAt: timeOfDayAt(latestAt) },
    rough: barelyBegun || latestAt - first.at > 3 * (earliestAt - first.at),
  };
}

/** Its times are times of day. `null` without a reading, and for food whose plan has no pull temperature or hold. */
export function outlookOf(scene: FoodScene, forecast: Forecast | null): Outlook | null {
  const { cook, food, memory, signal, now, timeOfDay } = scene;
  const { series } = signal;
  const [first, last, pull, hold] = [series.points[0], series.last, pullCelsius(food), holdLimit(food)];
  if (!first || !last || signal.rawCelsius === null || (pull ?? hold) === null || !signal.isGuarded || scene.isLoading)
    return null;
  const timeOfDayAt = (at: number): number => Math.round(Math.max(at, now) + timeOfDay - now);
  const phase = phaseOf(scene);
  const isOver = !isCooking(food) || phase === 'resting';
  const pitTooCool = !isOver && isPitTooCool(scene);
  const ahead = isOver || pitTooCool ? null : forecast;
  const finish = ahead && finishOf(ahead, first, timeOfDayAt);

  const adviceOf = (): PullAdvice | null => {
    // After a sear the food's pace so far says nothing of its carry-over, and one that is still to come changes it.
    const hasOtherSteps = food.steps.some(
      (step) => step.action === 'sear' || (isPending(step) && step.action === 'wrap'),
    );
    if (!ahead || pull === null || finish?.rough || ahead.inBath || hasOtherSteps || styleOf(pull, food.presetId).slow)
      return null;
    const advice = memory.advice ?? pullAdvice(ahead, pull, food.presetId, first.at);
    return advice && { celsius: advice.celsius, at: Math.round(advice.at + timeOfDay - now) };
  };
  const doneAt = pullOf(food)?.dueAt ?? food.offAt ?? timeOfDay;
  const lastsMs = hold === null ? null : holdLastsMs(series, hold);
  const wentOnAt = Math.round(first.at + timeOfDay - now);
  return {
    ...{ phase, finish, pitTooCool, pull: adviceOf() },
    ratePerHour: signal.celsius === null ? null : rateOf(series, first, last),
    restPeakCelsius: isOver ? (memory.restPeak ?? quantile(series.points, 1)) : null,
    stepAt: ahead?.stepAt == null || finish?.rough ? null : timeOfDayAt(ahead.stepAt),
    holdsUntil: lastsMs === null ? null : timeOfDayAt(now + lastsMs),
    serve:
      cook.serveAt !== null && (isOver || forecast)
        ? servePlan(cook.serveAt, wentOnAt, isOver ? { at: doneAt, latestAt: doneAt } : finish)
        : null,
  };
}
