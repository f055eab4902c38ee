import * as z from 'zod';
import { complaint } from '../common/complaints.ts';
import { MAX_FOODS, MAX_PROBES_IN_FOOD } from '../cook/model/assignments.ts';
import type { Cook } from '../cook/model/cook.ts';
import { FOOD_PHASES, probesOf } from '../cook/model/food.ts';
import { MAX_STEPS } from '../cook/model/plan.ts';
import { probeKey } from '../cook/model/probe.ts';
import { STEP_ACTIONS } from '../cook/model/step.ts';
import { MAX_PROBES, TARGET_DEFAULTS } from '../cook/model/target.ts';
import { MAX_NAMED_TIMERS } from '../cook/model/timer.ts';
import { type Message, msg } from '../locales/message.ts';
import { unreadable } from './imported.ts';
import { id, label, listOf, number, orNull, probe, target, time, timer } from './json-schemas.ts';
import { MAX_DEVICES } from './limits.ts';

// The foods, pits and timers in our own JSON. The order of a plan's temperatures is not checked: a target can move a
// pull under the steps before it, and such a cook must come back too.

const step = z
  .object({
    id,
    action: z.enum(STEP_ACTIONS),
    temperature: number,
    minutes: orNull(z.number().min(0)),
    above: number,
    text: label,
    wake: z.boolean().default(true),
    dueAt: orNull(time),
    doneAt: orNull(time),
    skippedAt: orNull(time),
  })
  .refine(({ action, above }) => action !== 'hold' || above !== null, complaint('plan.holdNeedsLimit'))
  .refine(({ action, above }) => action === 'hold' || above === null, complaint('plan.limitWithoutHold'))
  .refine(({ action, text }) => action !== 'custom' || text !== null, complaint('plan.customNeedsText'))
  .refine(({ temperature, minutes, above }) => (temperature ?? minutes ?? above) !== null, complaint('plan.neverDue'));

const shared = {
  id,
  name: label,
  presetId: label,
  unit: z.enum(['C', 'F']),
  preAlertOffset: z.number().default(TARGET_DEFAULTS.preAlertOffset),
  reminderIntervalSecs: z.int().default(0),
  asTarget: orNull(target.omit({ address: true, probeIndex: true })),
};

const food = z.object({
  ...shared,
  weightKg: orNull(z.number().positive()),
  pitId: orNull(id),
  steps: listOf(step, MAX_STEPS).refine(
    (steps) => steps.filter(({ action }) => action === 'pull').length <= 1,
    complaint('plan.twoPulls'),
  ),
  below: number,
  phase: z.enum(FOOD_PHASES),
  startedAt: time,
  offAt: orNull(time),
  endedAt: orNull(time),
  placements: listOf(probe.extend({ from: time, to: orNull(time) })),
});

const pit = z.object({
  ...shared,
  probe,
  low: number,
  high: number,
  setPoint: number,
  guessed: z.boolean().default(false),
});

const ofAnyTimer = {
  name: label,
  foodId: orNull(id),
  repeat: z.boolean().default(false),
  rounds: z.int().min(0).default(0),
  wake: z.boolean().default(true),
};

export const plans = {
  keepWatching: z.boolean().default(false),
  /** Files from before there were foods have only targets. */
  foods: z.array(food).max(MAX_FOODS).optional(),
  /** Each socket can have an ambient sensor too. */
  pits: listOf(pit, MAX_DEVICES * MAX_PROBES * 2),
  timers: listOf(timer.extend({ ...ofAnyTimer, id: id.optional() })),
  namedTimers: listOf(timer.omit({ address: true, probeIndex: true }).extend({ ...ofAnyTimer, id }), MAX_NAMED_TIMERS),
};

/** Refuses what the database would silently merge, and what points at nothing. */
export function checkReferences({ foods, pits, timers }: Cook): void {
  const refuse = (path: string, text: Message): never => {
    throw unreadable(msg('import.json.atPath', { path: `cook.${path}`, text }));
  };
  const ids = new Set<string>();
  for (const [list, entries] of Object.entries({ foods, pits, timers })) {
    for (const { id } of entries) {
      if (ids.has(id)) refuse(`${list} (id ${id})`, msg('import.json.duplicateId'));
      ids.add(id);
    }
  }
  const taken = new Map<string, Message>();
  const take = (path: string, key: string, complaint: Message): void => {
    const earlier = taken.get(key);
    if (earlier) refuse(path, earlier);
    taken.set(key, complaint);
  };
  for (const [place, { probe }] of pits.entries()) take(`pits.${place}.probe`, probeKey(probe), msg('plan.probeIsPit'));
  for (const [place, food] of foods.entries()) {
    const [probes, path] = [probesOf(food), `foods.${place}.placements`];
    if (probes.length > MAX_PROBES_IN_FOOD) refuse(path, msg('input.maxEntries', { max: MAX_PROBES_IN_FOOD }));
    for (const probe of probes) take(path, probeKey(probe), msg('plan.probeIsInFood'));
    if (food.pitId !== null && !pits.some(({ id }) => id === food.pitId)) {
      refuse(`foods.${place}.pitId`, msg('plan.noSuchPit'));
    }
  }
  for (const { id, foodId } of timers) {
    if (foodId !== null && !foods.some((food) => food.id === foodId))
      refuse(`timers (id ${id})`, msg('plan.noSuchFood'));
  }
}
