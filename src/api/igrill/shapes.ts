import * as z from 'zod';
import { SECOND } from '../../common/clock.ts';
import { timestamp, timestampOrNull } from '../../common/timestamp.ts';
import { type Cook, type Member, presentMembers } from '../../cook/model/cook.ts';
import type { Target } from '../../cook/model/target.ts';
import { targetsOf } from '../../cook/model/target-view.ts';
import type { ProbeTimer } from '../../cook/model/timer.ts';
import type { Heating } from '../../devices/measurement.ts';
import { stamp } from '../views/common.ts';

// The objects of igrill-remote-server's API, in its own mixed casing.

const number = z.number().nullable();
const text = z.string().nullable();

export const targetShape = z.object({
  probe_index: z.int(),
  mode: z.enum(['fixed', 'range']),
  target_value: number,
  range_low: number,
  range_high: number,
  pre_alert_offset: z.number(),
  reminder_interval_secs: z.int(),
  label: text,
  unit: z.enum(['C', 'F']),
});

export const targetOut = (target: Target): z.output<typeof targetShape> => ({
  probe_index: target.probeIndex,
  mode: target.mode,
  target_value: target.value,
  range_low: target.low,
  range_high: target.high,
  pre_alert_offset: target.preAlertOffset,
  reminder_interval_secs: target.reminderIntervalSecs,
  label: target.label,
  unit: target.unit,
});

const targetsOfDevice = (cook: Cook, address: string | undefined): object[] =>
  targetsOf(cook)
    .filter((target) => target.address === address)
    .map(targetOut);

const allTargets = (cook: Cook): object[] =>
  [...new Set(targetsOf(cook).map(({ address }) => address))].map((address) => ({
    address,
    targets: targetsOfDevice(cook, address),
  }));

export function startOut(cook: Cook): object {
  const devices = presentMembers(cook).map(({ address }) => address);
  return {
    sessionId: cook.id,
    sessionStartTs: timestamp(cook.startedAt),
    name: cook.name,
    targetDurationSecs: cook.targetDurationSecs,
    devices,
    targets: targetsOfDevice(cook, devices[0]),
    allTargets: allTargets(cook),
  };
}

export const targetUpdateOut = (cook: Cook, address: string): object => ({
  ok: true,
  sessionId: cook.id,
  deviceAddress: address,
  targets: targetsOfDevice(cook, address),
  allTargets: allTargets(cook),
});

export const updateOut = ({ id, name, notes }: Cook): object => ({ ok: true, sessionId: id, name, notes });

export const sessionDeviceShape = z.object({
  session_id: z.string(),
  address: z.string(),
  joined_at: stamp,
  left_at: stamp.nullable(),
  name: text,
  model: text,
});

export const sessionDeviceOut = (cook: Cook, member: Member): z.output<typeof sessionDeviceShape> => ({
  session_id: cook.id,
  address: member.address,
  joined_at: timestamp(member.joinedAt),
  left_at: timestampOrNull(member.leftAt),
  name: member.name,
  model: member.model,
});

export const timerRowShape = z.object({
  session_id: z.string(),
  address: z.string(),
  probe_index: z.int(),
  mode: z.enum(['count_up', 'count_down']),
  duration_secs: number,
  started_at: stamp.nullable(),
  paused_at: stamp.nullable(),
  accumulated_secs: z.int(),
  completed_at: stamp.nullable(),
});

export const timerRow = (cookId: string, timer: ProbeTimer): z.output<typeof timerRowShape> => ({
  session_id: cookId,
  address: timer.address,
  probe_index: timer.probeIndex,
  mode: timer.mode,
  duration_secs: timer.durationSecs,
  started_at: timestampOrNull(timer.startedAt),
  paused_at: timestampOrNull(timer.pausedAt),
  accumulated_secs: Math.floor(timer.accumulatedMs / SECOND),
  completed_at: timestampOrNull(timer.completedAt),
});

export const noteShape = z.object({ id: z.int(), createdAt: stamp, updatedAt: stamp, body: z.string() });

/** A cook has at most one. */
export function notesOut({ noteStamp, notes }: Cook): z.output<typeof noteShape>[] {
  if (!noteStamp) return [];
  const { id, createdAt, updatedAt } = noteStamp;
  return [{ id, createdAt: timestamp(createdAt), updatedAt: timestamp(updatedAt), body: notes ?? '' }];
}

export function noteRow(cook: Cook): object {
  const [note] = notesOut(cook);
  return {
    id: note?.id,
    session_id: cook.id,
    created_at: note?.createdAt,
    updated_at: note?.updatedAt,
    body: note?.body,
  };
}

export const summaryShape = z.object({
  sessionId: z.string(),
  startTs: stamp,
  endTs: stamp.nullable(),
  startReason: z.string(),
  endReason: text,
  name: text,
  notes: text,
  targetDurationSecs: number,
  readingCount: z.int(),
  devices: z.array(z.object({ address: z.string(), name: text, model: text })),
});

export const summaryOut = (cook: Cook, readingCount: number): z.output<typeof summaryShape> => ({
  sessionId: cook.id,
  startTs: timestamp(cook.startedAt),
  endTs: timestampOrNull(cook.endedAt),
  startReason: cook.startReason,
  endReason: cook.endReason,
  name: cook.name,
  notes: cook.notes,
  targetDurationSecs: cook.targetDurationSecs,
  readingCount,
  devices: cook.members.map(({ address, name, model }) => ({ address, name, model })),
});

/** The contract has whole degrees here. */
const whole = (celsius: number | null): number | null => celsius && Math.round(celsius);

export const heatingOut = (heating: Heating): Record<string, number | null> => ({
  heating_actual1: whole(heating.actual1),
  heating_actual2: whole(heating.actual2),
  heating_setpoint1: whole(heating.setpoint1),
  heating_setpoint2: whole(heating.setpoint2),
});

export const readingRowShape = z.object({
  session_id: z.string(),
  address: z.string(),
  recorded_at: stamp,
  seq: z.int(),
  probe_index: z.int(),
  temperature: number,
  battery: number,
  propane: number,
  heating: z.record(z.string(), number).nullable(),
});

export type ReadingRow = z.output<typeof readingRowShape>;
