import type { Alert } from '../cook/alerts/alert.ts';
import { type Cook, foodOn, pitOn } from '../cook/model/cook.ts';
import { type Food, pullCelsius, pullOf } from '../cook/model/food.ts';
import { fallDue, takeOff } from '../cook/model/food-commands.ts';
import { type ProbeRef, sameProbe } from '../cook/model/probe.ts';
import { limitsOf, TOLERANCE } from '../cook/model/target.ts';
import { timerOf } from '../cook/model/timer.ts';
import type { WholeCook } from './tables.ts';

type Parts = Pick<WholeCook, 'cook' | 'alerts' | 'marks'>;

/** When a probe first read at least `celsius`. */
export type ReachedAt = (probe: ProbeRef, celsius: number) => number | null;

function goalOf({ target }: Alert): number {
  const limits = target && limitsOf(target);
  return limits ? (limits.low ?? limits.high) : NaN;
}

function withTimes(food: Food, alerts: readonly Alert[], reachedAt: ReachedAt): Food {
  const [pull, goal, [probe]] = [pullOf(food), pullCelsius(food), food.placements];
  if (!pull || pull.dueAt !== null || goal === null || !probe) return food;
  const own = alerts.filter((alert) => sameProbe(probe, alert));
  const reached = own.filter(({ type }) => type === 'target_reached');
  // An alert for a lower target, as for a wrap, is not its "done".
  const done =
    reached.find((alert) => Math.abs(goalOf(alert) - goal) <= TOLERANCE) ??
    reached.findLast((alert) => goalOf(alert) > goal);
  // Alerts know better than readings, which are also high while a probe lies in the pit.
  const dueAt = alerts.length > 0 ? (done?.raisedAt ?? null) : reachedAt(probe, goal - TOLERANCE);
  if (dueAt === null) return food;
  const peak = own.find(({ type, raisedAt }) => type === 'rest_peak' && raisedAt >= dueAt);
  const due = fallDue(food, pull, dueAt);
  return peak && food.below === null ? takeOff(due, peak.raisedAt) : due;
}

function subjectOf(cook: Cook, { type, address, probeIndex }: Alert): Pick<Alert, 'foodId' | 'pitId' | 'timerId'> {
  const none = { foodId: null, pitId: null, timerId: null };
  if (probeIndex === null) return none;
  const probe = { address, probeIndex };
  if (type === 'timer_complete') return { ...none, timerId: timerOf(cook, probe)?.id ?? null };
  return { ...none, foodId: foodOn(cook, probe)?.id ?? null, pitId: pitOn(cook, probe)?.id ?? null };
}

/** For a past cook whose foods were made from targets: when each was done, and which alerts and events are about it. */
export function withFoodHistory({ cook, alerts, marks }: Parts, reachedAt: ReachedAt): Parts {
  return {
    cook: { ...cook, foods: cook.foods.map((food) => withTimes(food, alerts, reachedAt)) },
    alerts: alerts.map((alert) => ({ ...alert, ...subjectOf(cook, alert) })),
    marks: marks.map((mark) => ({ ...mark, foodId: (mark.probe && foodOn(cook, mark.probe)?.id) ?? null })),
  };
}
