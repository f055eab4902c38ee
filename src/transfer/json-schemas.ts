import * as z from 'zod';
import { complaint, textOfIssue } from '../common/complaints.ts';
import { parseTimestamp } from '../common/timestamp.ts';
import { SEVERITIES, type WordingName } from '../cook/alerts/rule.ts';
import { ALERT_TYPES } from '../cook/alerts/types.ts';
import { EVENT_KINDS } from '../cook/model/event.ts';
import { STEP_ACTIONS } from '../cook/model/step.ts';
import { isProbeIndex, MAX_PROBES, TARGET_DEFAULTS } from '../cook/model/target.ts';
import { ENGLISH } from '../locales/english.ts';
import { msg } from '../locales/message.ts';
import { unreadable } from './imported.ts';
import { cut, MAX_DEVICES, MAX_EVENTS, MAX_NAME_LENGTH, MAX_TEXT_LENGTH } from './limits.ts';

// Schemas that both JSON formats share. Unknown fields are passed over, so that a newer file still opens.

const MAX_LIST_LENGTH = 20_000;

export const orNull = <Schema extends z.ZodType>(schema: Schema) => schema.nullable().default(null);
export const text = (max: number) => z.string().transform((value) => cut(value, max));
export const name = orNull(text(MAX_NAME_LENGTH));
export const label = orNull(text(MAX_TEXT_LENGTH));
export const notes = orNull(z.string().transform((value) => value.toWellFormed()));
export const number = orNull(z.number());
/** The original stores whatever 16 bits a device sent, and its cooks must still come in whole. */
export const measured = orNull(z.number().min(-65_535).max(65_535));
export const id = z.string().regex(/^[\w-]{1,64}$/, complaint('import.json.notAnId'));
export const address = z.string().min(1).max(300);
export const probeIndex = z.int().refine(isProbeIndex, complaint('input.probeIndex', { max: MAX_PROBES }));

export const time = z.string().transform((value, context) => {
  const at = parseTimestamp(value);
  if (at === null) context.addIssue({ code: 'custom', message: complaint('input.time').error });
  return at ?? z.NEVER;
});

export const listOf = <Schema extends z.ZodType>(schema: Schema, max = MAX_LIST_LENGTH) =>
  z.array(schema).max(max).default([]);
export const devicesOf = <Schema extends z.ZodType>(schema: Schema) => listOf(schema, MAX_DEVICES);

export const probe = z.object({ address, probeIndex });

export const target = probe.extend({
  mode: z.enum(['fixed', 'range']),
  unit: z.enum(['C', 'F']),
  value: number,
  low: number,
  high: number,
  preAlertOffset: z.number().default(TARGET_DEFAULTS.preAlertOffset),
  reminderIntervalSecs: z.int().default(0),
  label,
  presetId: label,
});

export const timer = z.object({
  address,
  probeIndex: z.int(),
  mode: z.enum(['count_up', 'count_down']),
  durationSecs: number,
  startedAt: orNull(time),
  pausedAt: orNull(time),
  accumulatedMs: z.number(),
  completedAt: orNull(time),
});

export const noteStamp = z.object({ id: z.int(), createdAt: time, updatedAt: time });

export const gaps = z
  .array(z.object({ address, from: time, to: orNull(time) }))
  .max(MAX_LIST_LENGTH)
  .optional();

export const events = listOf(
  z.object({
    id,
    at: time,
    kind: z.enum(EVENT_KINDS).catch('note'),
    text: label,
    probe: orNull(probe),
    foodId: orNull(id),
  }),
  MAX_EVENTS,
);

const isWording = (name: unknown): name is WordingName => Object.hasOwn(ENGLISH.alert.text, String(name));

const details = z
  .object({
    /** One that a newer Pitwatch added gives way to the type's own. */
    wording: z.string().transform((name) => (isWording(name) ? name : undefined)),
    low: z.number(),
    high: z.number(),
    step: z.object({ id, action: z.enum(STEP_ACTIONS), text: label }),
    minutes: z.number(),
    quiet: z.boolean(),
    occasion: text(MAX_TEXT_LENGTH),
    cause: text(MAX_TEXT_LENGTH),
    level: z.number(),
    ringsAgain: z.int(),
    rangAgainAt: time,
  })
  .partial();

export const alerts = listOf(
  z.object({
    id: z.string().max(200),
    cookId: z.string().default(''),
    type: z.enum(ALERT_TYPES),
    subtype: orNull(z.literal('high')),
    severity: z.enum(SEVERITIES),
    address: z.string().max(300),
    deviceName: label,
    probeIndex: orNull(z.int()),
    foodId: orNull(id),
    pitId: orNull(id),
    timerId: orNull(id),
    details: details.default({}),
    label,
    target: orNull(target),
    celsius: number,
    percent: number,
    raisedAt: time,
    acknowledgedAt: orNull(time),
    snoozedUntil: orNull(time),
    resolvedAt: orNull(time),
  }),
);

/** `where` is the path of `json` in its file. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  json: unknown,
  ...where: (string | number)[]
): z.output<Schema> {
  const result = schema.safeParse(json, { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const path = [...where, ...(issue?.path ?? [])].join('.').slice(0, 100);
  throw unreadable(msg('import.json.atPath', { path, text: issue ? textOfIssue(issue) : msg('input.invalid') }));
}
