import type { LiveCook } from './live-cook.ts';
import { foodOn } from './model/cook.ts';
import { isCooking, pullCelsius } from './model/food.ts';
import { type ProbeRef, sameProbe } from './model/probe.ts';
import type { ProbeHint } from './model/target-commands.ts';
import { OTHER_FOOD } from './progress/after-done.ts';
import { HOTTEST_FOOD } from './signal/air.ts';
import { WORTH_BACKDATING_MS, wentOnAt } from './signal/went-on.ts';

/** What a probe's readings say of a food that is set up on it now. */
export function hintOf(live: LiveCook | null, probe: ProbeRef, now: number): ProbeHint {
  if (!live) return { wentOnAt: now, hasLeftFood: false };
  const { cook, signals } = live;
  const { celsius, all } = signals.of(probe);
  const food = foodOn(cook, probe);
  const isDone = food !== undefined && !isCooking(food) && food.phase !== 'holding';
  const hasLeftFood = isDone && (celsius === null || celsius < (pullCelsius(food) ?? -Infinity) - OTHER_FOOD);
  if (celsius === null || celsius > HOTTEST_FOOD || (food && !hasLeftFood)) return { wentOnAt: now, hasLeftFood };

  const freeSince = cook.foods.flatMap(({ placements, offAt, steps }) =>
    placements
      .filter((placed) => sameProbe(probe, placed))
      .map(({ to }) => to ?? offAt ?? Math.max(...steps.map(({ dueAt }) => dueAt ?? 0))),
  );
  const from = Math.max(cook.startedAt, ...freeSince);
  const elapsed = wentOnAt(all.between(live.elapsedAt(from) - 1, Infinity));
  const at = elapsed === null ? now : Math.max(from, Math.floor(elapsed + live.memory.clockSetMs));
  return { wentOnAt: now - at >= WORTH_BACKDATING_MS ? at : now, hasLeftFood };
}
