import { MINUTE } from '../../common/clock.ts';
import type { Alert, AlertType } from '../alert.ts';
import { styleOf } from '../forecast/assumptions.ts';
import type { Forecast } from '../forecast/forecast.ts';
import { clamp } from '../forecast/numbers.ts';
import { isTooCool } from '../forecast/pit-level.ts';
import { type Point, type Series, slope } from '../forecast/series.ts';
import { type Target, TOLERANCE } from '../target.ts';
import { pullAdvice } from './carry-over.ts';
import type { Finish, Outlook, Phase } from './outlook.ts';
import type { ProbeHistory } from './probe-history.ts';
import { servePlan } from './serve-time.ts';

/** All that is known about the food on one probe. */
export interface FoodScene {
  readonly target: Target;
  readonly goal: number;
  readonly history: ProbeHistory;
  readonly pit: Series | null;
  readonly forecast: Forecast | null;
  /** Whether "done" has been announced. */
  readonly reached: boolean;
  readonly serveAt: number | null;
  /** The probe's open alert of a type. Alerts are stored, so they carry the phase over a restart. */
  open(type: AlertType): Alert | undefined;
}

/** Until cold food has gained this much, a thick piece cannot be told from a weak fire. */
const TELLING_RISE = 8;
const COLD = 35;

/** Also true while the probe lies beside food that got there. */
export const isDone = ({ reached, history, goal }: FoodScene): boolean =>
  reached || (history.guard.doubtedSince !== null && history.foodPeak >= goal - TOLERANCE && !history.cooksOn);

function phaseOf(scene: FoodScene): Phase {
  const { guard } = scene.history;
  if (scene.open('rest_peak')) return 'resting';
  if (isDone(scene)) return 'done';
  if (guard.seemsOut || (guard.doubtedSince !== null && scene.open('probe_out'))) return 'probe_out';
  if (scene.open('stall_started')) return 'stall';
  return scene.open('stall_ended') ? 'finishing' : 'heating';
}

/** Over a tenth of the cook so far, from one minute to twenty, and always over two readings. */
function rateOf(food: Series, first: Point, last: Point): number | null {
  const from = food.asOf(last.at - clamp((last.at - first.at) / 10, MINUTE, 20 * MINUTE));
  const rate = from ? slope(food.between(from.at - 1, last.at)) : null;
  return rate === null ? null : Math.round(rate * 10) / 10 + 0;
}

function finishOf({ finishAt, earliestAt, latestAt, from }: Forecast, first: Point, now: number): Finish {
  const barelyBegun = from.celsius < Math.min(first.celsius + TELLING_RISE, COLD);
  return {
    at: Math.max(finishAt, now),
    earliestAt: Math.max(earliestAt, now),
    latestAt: Math.max(latestAt, now),
    rough: barelyBegun || latestAt - first.at > 3 * (earliestAt - first.at),
  };
}

export function outlookOf(scene: FoodScene, now: number): Outlook | null {
  const { history, goal, pit, forecast, serveAt, target } = scene;
  const { food, foodPeak } = history;
  const [first, last] = [food.points[0], food.last];
  if (!first || !last || history.celsius === null) return null;
  const phase = phaseOf(scene);
  const over = phase === 'done' || phase === 'resting';
  const pitTooCool = !over && pit !== null && isTooCool(pit, food, goal);
  const finish = over || pitTooCool || !forecast ? null : finishOf(forecast, first, now);

  const coasts = forecast && finish && !finish.rough && !forecast.inBath && !styleOf(goal, target.presetId).slow;
  const doneAt = over
    ? (food.points.find(({ celsius }) => celsius >= Math.min(goal, foodPeak) - 0.5) ?? last).at
    : null;
  const servedFinish = doneAt === null ? finish : { at: doneAt, latestAt: doneAt };
  return {
    phase,
    ratePerHour: history.guard.doubtedSince === null ? rateOf(food, first, last) : null,
    finish,
    pitTooCool,
    pull: coasts ? adviceOf(scene, forecast) : null,
    restPeakCelsius: over ? foodPeak : null,
    serve: serveAt !== null && (over || forecast) ? servePlan(serveAt, first.at, servedFinish) : null,
  };
}

/** Advice that has been given stands. */
function adviceOf({ open, goal, target, history }: FoodScene, forecast: Forecast): Outlook['pull'] {
  const given = open('pull_now');
  if (given && given.celsius !== null) return { celsius: given.celsius, at: given.raisedAt };
  return pullAdvice(forecast, goal, target.presetId, history.food.points[0]?.at ?? 0);
}
