import * as z from 'zod';
import { SECOND } from '../../common/clock.ts';
import { timestamp, timestampOrNull } from '../../common/timestamp.ts';
import { type Cook, type Gap, MARK_KINDS, type Mark } from '../../cook/cook.ts';
import type { Timer } from '../../cook/timer.ts';
import type { History } from '../../operations/history.ts';
import { alertSchema, alertView } from './alert.ts';
import { stamp } from './common.ts';
import { targetSchema } from './target.ts';

export const timerSchema = z.object({
  address: z.string(),
  probeIndex: z.int(),
  mode: z.enum(['count_up', 'count_down']),
  durationSecs: z.number().nullable(),
  startedAt: stamp.nullable().describe('Set only while it runs'),
  pausedAt: stamp.nullable(),
  accumulatedSecs: z.int(),
  accumulatedMs: z.number().describe('Run before startedAt'),
  completedAt: stamp.nullable(),
});

export const timerView = (timer: Timer): z.output<typeof timerSchema> => ({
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
  kind: z.enum(MARK_KINDS),
  text: z.string().nullable(),
  probe: z.object({ address: z.string(), probeIndex: z.int() }).nullable(),
});

export const eventView = (mark: Mark): z.output<typeof eventSchema> => ({ ...mark, at: timestamp(mark.at) });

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
  targets: z.array(targetSchema),
  timers: z.array(timerSchema),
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
  targets: [...cook.targets],
  timers: cook.timers.map(timerView),
});

export const cookSchema = cookSummarySchema.extend({
  alerts: z.array(alertSchema),
  events: z.array(eventSchema),
  gaps: z.array(gapSchema),
});

export type CookJson = z.output<typeof cookSchema>;

/** Everything but the readings. */
export const cookView = (cook: Cook, history: History): CookJson => ({
  ...cookSummaryView(cook),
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
});

export type StatisticsJson = z.output<typeof statisticsSchema>;
