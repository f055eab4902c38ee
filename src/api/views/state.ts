import * as z from 'zod';
import { complaint } from '../../common/complaints.ts';
import { timestamp } from '../../common/timestamp.ts';
import { VERSION } from '../../common/version.ts';
import { isUnderSafeMinimum, type Preset } from '../../cook/model/presets.ts';
import type { ApiContext } from '../context.ts';
import { alertSchema, alertView } from './alert.ts';
import { stamp, unit } from './common.ts';
import { cookSchema, cookView } from './cook.ts';
import { deviceSchema, deviceView } from './device.ts';
import { plannedStepSchema } from './food.ts';
import { messageSchema } from './message.ts';

const health = z.object({
  state: z.enum(['ok', 'starting', 'off', 'problem']),
  code: z.string(),
  message: z.string(),
  fix: z.string().optional(),
  text: messageSchema,
  fixText: messageSchema.optional(),
});

export const healthSchema = z.object({
  bluetooth: health,
  mqtt: health,
  homeAssistant: health,
  storage: health,
  bridge: health,
  radios: z.array(health.extend({ name: z.string() })).readonly(),
});

export const notificationsSchema = z.strictObject({
  services: z
    .array(z.string().regex(/^\w{1,200}$/, complaint('input.notifyService')))
    .max(50)
    .readonly()
    .nullable()
    .describe('null: every phone'),
  critical: z.boolean().describe('Urgent alerts sound through silent mode'),
  repeatMinutes: z.int().min(1).max(120),
  snoozeMinutes: z.int().min(1).max(720),
  progress: z.boolean(),
});

const days = z.int().min(1).max(36_500).nullable();
export const retentionSchema = z.strictObject({ thinAfterDays: days, deleteAfterDays: days });

export const preferencesSchema = z.object({
  unit: z.enum(['auto', 'C', 'F']),
  notifications: notificationsSchema,
  retention: retentionSchema,
});

export const presetSchema = z.object({
  id: z.string(),
  name: z.string(),
  translations: z.record(z.string(), z.string()),
  mode: z.enum(['fixed', 'range']),
  unit,
  value: z.number().nullable(),
  low: z.number().nullable(),
  high: z.number().nullable(),
  steps: z.array(plannedStepSchema).readonly().describe('Its plan, whose pull is value. Empty for a range'),
  below: z.number().nullable(),
  safeMinimumC: z.number().nullable(),
  underSafeMinimum: z.boolean(),
});

export const presetView = (preset: Preset): z.output<typeof presetSchema> => ({
  ...preset,
  underSafeMinimum: isUnderSafeMinimum(preset),
});

const notifyService = z.object({ service: z.string(), name: z.string(), isPhone: z.boolean() });

export const stateSchema = z.object({
  server: z.object({ version: z.string(), addon: z.boolean(), demo: z.boolean(), simulating: z.boolean() }),
  cook: cookSchema.nullable(),
  resumableCook: z
    .object({ id: z.string(), until: stamp })
    .nullable()
    .describe('The cook that ended last, while it can be resumed'),
  alerts: z.array(alertSchema).describe('Those that are not resolved'),
  devices: z.array(deviceSchema).describe('Adopted'),
  otherDevices: z.array(deviceSchema).describe('Nearby or ignored'),
  health: healthSchema,
  home: z.object({
    unit: unit.describe('The unit to show'),
    household: z.object({ unit, language: z.string(), timeZone: z.string().optional() }).nullable(),
    notifyServices: z.array(notifyService).readonly(),
    recipients: z.array(notifyService).describe('Who gets alarms'),
    watchdog: z.boolean().nullable(),
  }),
  preferences: preferencesSchema,
  presets: z.array(presetSchema),
});

export type StateJson = z.output<typeof stateSchema>;

/** Everything that a page needs to show the present. */
export function stateView({ operations, settings }: ApiContext): StateJson {
  const { cook, home } = operations;
  const devices = operations.devices.all().map((device) => deviceView(device, operations));
  const { household, notifyServices, watchdog } = home.facts;
  return {
    server: {
      version: VERSION,
      addon: settings.supervisorToken !== null,
      demo: settings.demo,
      simulating: operations.simulator.running,
    },
    cook: cook.current && cookView(cook.current, operations),
    resumableCook: cook.resumable && { id: cook.resumable.id, until: timestamp(cook.resumable.until) },
    alerts: operations.alerts.open().map(alertView),
    devices: devices.filter(({ adoption }) => adoption === 'adopted'),
    otherDevices: devices.filter(({ adoption }) => adoption !== 'adopted'),
    health: operations.system.health(),
    home: { unit: home.unit, household, notifyServices, recipients: home.recipients(), watchdog },
    preferences: operations.preferences.current,
    presets: operations.presets.all().map(presetView),
  };
}
