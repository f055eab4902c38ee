import * as z from 'zod';
import { SECOND } from '../../common/clock.ts';
import { timestamp, timestampOrNull } from '../../common/timestamp.ts';
import type { Cook, Gap } from '../../cook/model/cook.ts';
import { EVENT_KINDS, type TimelineEvent } from '../../cook/model/event.ts';
import { targetsOf } from '../../cook/model/target-view.ts';
import { isProbeTimer, probeTimersOf, type Timer } from '../../cook/model/timer.ts';
import { isIdle, isWatching } from '../../cook/progress/duty.ts';
import type { Operations } from '../../operations/operations.ts';
import { alertSchema, alertView } from './alert.ts';
import { stamp } from './common.ts';
import { foodSchema, foodView, pitSchema, pitView } from './food.ts';
import { targetSchema } from './target.ts';

export const anyTimerSchema = z.object({
  id: z.string(),
  name: z.string().nullable(),
  foodId: z.string().nullable(),
  address: z.string().nullable().describe("With probeIndex, only for a probe's timer"),
  probeIndex: z.int().nullable(),
  repeat: z.boolean(),
  rounds: z.int().describe('How often a repeating timer has run out'),
  wake: z.boolean(),
  mode: z.enum(['count_up', 'count_down']),
  durationSecs: z.number().nullable(),
  startedAt: stamp.nullable().describe('Set only while it runs'),
  pausedAt: stamp.nullable(),
  accumulatedSecs: z.int(),
  accumulatedMs: z.number().describe('Run before startedAt'),
  completedAt: stamp.nullable(),
});

/** The timer of a probe. */
export const timerSchema = anyTimerSchema.extend({ address: z.string(), probeIndex: z.int() });

type TimerJson<T extends Timer> = Omit<z.output<typeof anyTimerSchema>, 'address' | 'probeIndex'> &
  Pick<T, 'address' | 'probeIndex'>;

export const timerView = <T extends Timer>(timer: T): TimerJson<T> => ({
  ...timer,
  startedAt: timestampOrNull(timer.startedAt),
  pausedAt: timestampOrNull(timer.pausedAt),
  accumulatedSecs: Math.floor(timer.accumulatedMs / SECOND),
  completedAt: timestampOrNull(timer.completedAt),
});

export const gapSchema = z.object({ address: z.string(), from: stamp, to: stamp.nullable() });

export const gapView = ({ address, from, to }: Gap): z.output<typeof gapSchema> => ({
  address,
  from: timestamp(from),
  to: timestampOrNull(to),
});

export const eventSchema = z.object({
  id: z.string(),
  at: stamp,
  kind: z.enum(EVENT_KINDS),
  text: z.string().nullable(),
  probe: z.object({ address: z.string(), probeIndex: z.int() }).nullable(),
  foodId: z.string().nullable(),
});

export const eventView = (mark: TimelineEvent): z.output<typeof eventSchema> => ({ ...mark, at: timestamp(mark.at) });

export const cookSummarySchema = z.object({
  id: z.string(),
  name: z.string().nullable(),
  notes: z.string().nullable(),
  startedAt: stamp,
  endedAt: stamp.nullable(),
  targetDurationSecs: z.int().nullable(),
  serveAt: stamp.nullable(),
  devices: z.array(
    z.object({
      address: z.string(),
      name: z.string().nullable(),
      model: z.string().nullable(),
      probeNames: z.record(z.string(), z.string()),
      joinedAt: stamp,
      leftAt: stamp.nullable(),
    }),
  ),
  foods: z.array(foodSchema).describe('Oldest first, finished ones included'),
  pits: z.array(pitSchema),
  targets: z.array(targetSchema).describe("Each food's pull and each pit's limits"),
  timers: z.array(timerSchema).describe('Those that belong to a probe'),
  namedTimers: z.array(anyTimerSchema).describe('All others'),
});

export const cookSummaryView = (cook: Cook): z.output<typeof cookSummarySchema> => ({
  id: cook.id,
  name: cook.name,
  notes: cook.notes,
  startedAt: timestamp(cook.startedAt),
  endedAt: timestampOrNull(cook.endedAt),
  targetDurationSecs: cook.targetDurationSecs,
  serveAt: timestampOrNull(cook.serveAt),
  devices: cook.members.map((member) => ({
    ...member,
    joinedAt: timestamp(member.joinedAt),
    leftAt: timestampOrNull(member.leftAt),
  })),
  foods: cook.foods.map((food) => foodView(cook, food)),
  pits: cook.pits.map(pitView),
  targets: targetsOf(cook),
  timers: probeTimersOf(cook).map(timerView),
  namedTimers: cook.timers.filter((timer) => !isProbeTimer(timer)).map(timerView),
});

export const cookSchema = cookSummarySchema.extend({
  watching: z.boolean().describe('It runs, and some food or pit that the user set up can still ring'),
  idle: z.boolean().describe('It runs, but every food is finished, so nothing rings'),
  keepWatching: z.boolean(),
  alerts: z.array(alertSchema),
  events: z.array(eventSchema),
  gaps: z.array(gapSchema),
});

export type CookJson = z.output<typeof cookSchema>;

/** Everything but the readings. */
export const cookView = (cook: Cook, { history, outlooks }: Pick<Operations, 'history' | 'outlooks'>): CookJson => ({
  ...cookSummaryView(cook),
  ...(cook.endedAt === null && { foods: cook.foods.map((food) => foodView(cook, food, outlooks.ofFood(food))) }),
  watching: cook.endedAt === null && isWatching(cook),
  idle: cook.endedAt === null && isIdle(cook),
  keepWatching: cook.keepWatching,
  alerts: history.alertsOf(cook.id).map(alertView),
  events: history.eventsOf(cook.id).map(eventView),
  gaps: history.gapsOf(cook.id).map(gapView),
});

const ofProbe = { address: z.string(), probeIndex: z.int(), label: z.string().nullable() };

export const seriesSchema = z.object({
  probes: z.array(
    z.object({
      ...ofProbe,
      times: z.array(z.number()).describe('Epoch milliseconds'),
      values: z.array(z.number().nullable()).describe('°C. null breaks the line'),
    }),
  ),
  gaps: z.array(gapSchema),
});

export const statisticsSchema = z.object({
  probes: z.array(
    z.object({
      ...ofProbe,
      readings: z.int(),
      minC: z.number(),
      maxC: z.number(),
      meanC: z.number(),
      secondsToTarget: z.int().nullable(),
      secondsInRange: z.int().nullable(),
      secondsMeasured: z.int(),
    }),
  ),
  foods: z.array(
    z.object({
      foodId: z.string(),
      secondsOnHeat: z.int().describe('From when it went on until it came off, or until now'),
      secondsToDone: z.int().nullable().describe('Until its pull fell due, or was done early'),
      secondsHeld: z.int().nullable(),
      startC: z.number().nullable(),
      maxC: z.number().nullable().describe('Without what a probe read while it was out of the food'),
      lowestHeldC: z.number().nullable(),
    }),
  ),
});

export type StatisticsJson = z.output<typeof statisticsSchema>;
