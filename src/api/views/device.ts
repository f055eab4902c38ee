import * as z from 'zod';
import { timestamp, timestampOrNull } from '../../common/timestamp.ts';
import { PROBE_STATUSES } from '../../cook/model/target.ts';
import type { CommandField, Text } from '../../devices/command.ts';
import { isAmbient } from '../../devices/measurement.ts';
import { ADOPTIONS, DEVICE_STATES, type DeviceView, type ProbeView } from '../../fleet/types.ts';
import type { Operations } from '../../operations/operations.ts';
import { stamp, unit } from './common.ts';
import { timerSchema, timerView } from './cook.ts';
import { messageSchema } from './message.ts';
import { outlookSchema, outlookView } from './outlook.ts';
import { targetSchema } from './target.ts';

const number = z.number().nullable();
const translated = z.object({
  en: z.string(),
  de: z.string(),
  key: z.string().describe('Its key in the message catalogue, for other languages'),
  values: z.record(z.string(), z.unknown()).optional(),
}) as unknown as z.ZodType<Text>;

const probeSchema = z.object({
  index: z.int(),
  ambient: z.boolean(),
  name: z.string().nullable(),
  offset: z.number().describe('°C, added to every reading'),
  celsius: number.describe('null for an empty socket and for a lost device'),
  unplugged: z.boolean().nullable(),
  last: z.object({ celsius: z.number(), at: stamp }).nullable().describe('Only while celsius is null'),
  label: z.string().nullable(),
  foodId: z.string().nullable(),
  pitId: z.string().nullable(),
  target: targetSchema.nullable(),
  status: z.enum(PROBE_STATUSES).nullable(),
  timer: timerSchema.nullable(),
  outlook: outlookSchema.nullable().describe('For food with a target and a live reading'),
});

export type ProbeJson = z.output<typeof probeSchema>;

export const deviceSchema = z.object({
  address: z.string(),
  name: z.string(),
  customName: z.string().nullable(),
  family: z.string(),
  vendor: z.string(),
  kind: z.enum(['thermometer', 'air']),
  model: z.string().nullable(),
  modelName: z.string().nullable(),
  modelNameText: messageSchema.nullable().describe('Only where modelName has words to translate'),
  firmware: z.string().nullable(),
  adoption: z.enum(ADOPTIONS),
  releasedUntil: stamp.nullable(),
  inCook: z.boolean(),
  unwatchedReminder: z.boolean().describe('The user is told when something cooks on it and nothing is watching'),
  state: z.enum(DEVICE_STATES),
  live: z.boolean().describe('Whether its values are current'),
  error: z
    .object({ step: z.string(), code: z.string(), message: z.string(), text: messageSchema, at: stamp })
    .nullable(),
  lastReadAt: stamp.nullable(),
  rssi: number,
  radio: z.string().nullable(),
  probes: z.array(probeSchema),
  battery: number,
  batteryLow: z.boolean().nullable().describe("The device's own verdict, where it gives one"),
  propane: number,
  humidity: number,
  dewPoint: number,
  pressure: number,
  heating: z.object({ actual1: number, actual2: number, setpoint1: number, setpoint2: number }).nullable(),
  details: z.record(z.string(), z.union([z.number(), z.string(), z.boolean(), z.null()])),
  deviceUnit: unit.nullable(),
  unitAssumed: z.boolean().describe('The unit is a guess: compare with the display'),
  unitOverride: unit.nullable(),
  displayUnit: unit.nullable(),
  deviceAlarm: z.boolean().describe('Whether targets are written to its own beeper'),
  offers: z.object({
    release: z.boolean(),
    unitOverride: z.boolean(),
    displayUnit: z.boolean(),
    deviceAlarm: z.boolean(),
    commands: z.boolean(),
  }),
  runningCommand: z.object({ id: z.string(), done: z.number(), total: z.number() }).nullable(),
});

export type DeviceJson = z.output<typeof deviceSchema>;

function probeView(address: string, probe: ProbeView, outlooks: Operations['outlooks']): ProbeJson {
  const { index, name, offset, celsius, unplugged, last } = probe;
  const { label, foodId, pitId, target, status, timer, outlook } = outlooks.ofProbe(
    { address, probeIndex: index },
    celsius,
  );
  return {
    index,
    ambient: isAmbient(index),
    name,
    offset,
    celsius,
    unplugged,
    last: last && celsius === null ? { celsius: last.celsius, at: timestamp(last.at) } : null,
    label: label ?? name,
    foodId,
    pitId,
    target,
    status,
    timer: timer && timerView(timer),
    outlook: outlook && outlookView(outlook),
  };
}

export function deviceView(
  device: DeviceView,
  { cook, outlooks, lookout }: Pick<Operations, 'cook' | 'outlooks' | 'lookout'>,
): DeviceJson {
  const { address, family, error } = device;
  const protocol = family.connection;
  return {
    address,
    name: device.name,
    customName: device.customName,
    family: family.id,
    vendor: family.vendor,
    kind: family.kind,
    model: device.modelId,
    modelName: device.model?.name ?? null,
    modelNameText: device.model?.nameText ?? null,
    firmware: device.firmware,
    adoption: device.adoption,
    releasedUntil: timestampOrNull(device.releasedUntil),
    inCook: cook.has(address),
    unwatchedReminder: !lookout.mutedDevices.includes(address),
    state: device.state,
    live: device.live,
    error: error && { ...error, at: timestamp(error.at) },
    lastReadAt: timestampOrNull(device.lastReadAt),
    rssi: device.rssi,
    radio: device.radio,
    probes: device.probes.map((probe) => probeView(address, probe, outlooks)),
    battery: device.battery,
    batteryLow: device.batteryLow ?? null,
    propane: device.propane,
    humidity: device.humidity,
    dewPoint: device.dewPoint,
    pressure: device.pressure,
    heating: device.heating,
    details: device.details,
    deviceUnit: device.deviceUnit,
    unitAssumed: device.unitAssumed,
    unitOverride: device.unitOverride,
    displayUnit: device.displayUnit,
    deviceAlarm: device.deviceAlarm ?? protocol?.alarm === 'on',
    offers: {
      release: protocol !== undefined && (protocol.wanted?.(device.model) ?? true),
      unitOverride: protocol?.unitOverride ?? false,
      displayUnit: device.canSetDisplayUnit,
      deviceAlarm: protocol?.alarm !== undefined,
      commands: family.commands !== undefined,
    },
    runningCommand: device.runningCommand,
  };
}

export const commandSchema = z.object({
  id: z.string(),
  title: translated,
  warning: translated.optional().describe('What would be lost. Such a command needs confirmed: true'),
  fields: z.array(z.custom<CommandField>()).readonly(),
});

export const deviceLogSchema = z.object({
  lastAt: stamp.describe("The time of the longest series' last value"),
  intervalMs: z.number(),
  series: z.array(z.object({ name: z.string(), values: z.array(z.number()).readonly() })).readonly(),
  complete: z.boolean().describe('false when the transfer broke off'),
});

export type CommandJson = z.output<typeof commandSchema>;
export type DeviceLogJson = z.output<typeof deviceLogSchema>;
