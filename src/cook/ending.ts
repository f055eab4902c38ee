import { HOUR } from '../common/clock.ts';
import { needsAttention } from './alerts/alert.ts';
import type { LiveCook } from './live-cook.ts';
import { presentMembers } from './model/cook.ts';
import { isFinished } from './model/food.ts';
import { isPending } from './model/step.ts';
import { pauseTimer, timerDueAt } from './model/timer.ts';
import { isIdle } from './progress/duty.ts';
import { EMPTY_MEMORY } from './progress/memory.ts';

/** A cook whose foods are finished ends itself when its thermometers have been off this long. */
const ABANDONED_MS = HOUR;

/** Its foods stay as they are, so that it can be resumed. */
export function close(live: LiveCook, now: number, endedAt: number, endReason: string): void {
  const { cook, links, alerts } = live;
  for (const { address } of cook.members) links.endSilence(address, endedAt);
  alerts.resolve(alerts.all(), now);
  const timers = cook.timers.map((timer) => pauseTimer(timer, endedAt));
  live.cook = { ...cook, endedAt: Math.max(endedAt, cook.startedAt), endReason, timers };
  live.memory = EMPTY_MEMORY;
}

/** Food whose "done" has been answered, and whose plan holds nothing more, loses nothing by the end. */
export function hasUnfinishedFood({ cook, alerts }: LiveCook): boolean {
  return cook.foods.some((food) => {
    if (food.phase !== 'done') return !isFinished(food);
    const isUnanswered = alerts
      .all()
      .some((alert) => alert.foodId === food.id && alert.type === 'target_reached' && alert.acknowledgedAt === null);
    return isUnanswered || food.steps.some((step) => isPending(step) && step.dueAt === null);
  });
}

/**
 * The time of its last reading, if the cook should now end itself. It never does while it may still ring, nor within
 * the hour after it was resumed.
 */
export function abandonedSince(live: LiveCook, now: number, runningMs: number): number | null {
  const { cook, links, alerts } = live;
  if (runningMs < ABANDONED_MS) return null;
  if (!isIdle(cook) || cook.timers.some((timer) => !timer.repeat && timerDueAt(timer) !== null)) return null;
  if (
    alerts.all().some((alert) => alert.severity === 'urgent' && (needsAttention(alert) || alert.snoozedUntil !== null))
  )
    return null;
  const addresses = presentMembers(cook).map(({ address }) => address);
  const finishedAt = Math.max(...cook.foods.map(({ endedAt }) => endedAt ?? 0));
  if (addresses.length === 0) return now - finishedAt >= ABANDONED_MS ? finishedAt : null;
  const isOff = (address: string): boolean =>
    live.elapsedAt(now) - (links.missedSince(address) ?? Infinity) >= ABANDONED_MS;
  return addresses.every(isOff) ? Math.max(...addresses.map((address) => links.silentSince(address) ?? 0)) : null;
}
