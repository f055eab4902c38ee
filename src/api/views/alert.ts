import * as z from 'zod';
import { timestamp, timestampOrNull } from '../../common/timestamp.ts';
import { type Alert, actionsOf, needsAttention } from '../../cook/alerts/alert.ts';
import { SEVERITIES } from '../../cook/alerts/rule.ts';
import { ALERT_ACTIONS, ALERT_TYPES } from '../../cook/alerts/types.ts';
import { actionLabel, alertWording } from '../../cook/alerts/wording.ts';
import { stamp } from './common.ts';
import { messageSchema } from './message.ts';
import { targetSchema } from './target.ts';

export const alertSchema = z.object({
  id: z.string(),
  cookId: z.string().describe('Empty for an alert that belongs to no cook'),
  type: z.enum(ALERT_TYPES),
  subtype: z.literal('high').nullable(),
  severity: z.enum(SEVERITIES),
  address: z.string().describe('Empty for an alert that belongs to no device'),
  deviceName: z.string().nullable(),
  probeIndex: z.int().nullable(),
  foodId: z.string().nullable(),
  pitId: z.string().nullable(),
  timerId: z.string().nullable(),
  stepId: z.string().nullable().describe('The step that its advance button confirms'),
  label: z.string().nullable(),
  target: targetSchema.nullable(),
  celsius: z.number().nullable(),
  percent: z.number().nullable(),
  raisedAt: stamp,
  acknowledgedAt: stamp.nullable(),
  snoozedUntil: stamp.nullable(),
  resolvedAt: stamp.nullable(),
  needsAttention: z.boolean(),
  title: messageSchema,
  body: messageSchema,
  actions: z
    .array(z.object({ action: z.enum(ALERT_ACTIONS), label: messageSchema }))
    .describe('Its own buttons, for /api/v1/alerts/act'),
});

export type AlertJson = z.output<typeof alertSchema>;

const withoutDetails = ({ details: _details, ...rest }: Alert): Omit<Alert, 'details'> => rest;

export const alertView = (alert: Alert): AlertJson => ({
  ...withoutDetails(alert),
  stepId: alert.details.step?.id ?? null,
  actions:
    alert.resolvedAt === null ? actionsOf(alert).map((action) => ({ action, label: actionLabel(alert, action) })) : [],
  raisedAt: timestamp(alert.raisedAt),
  acknowledgedAt: timestampOrNull(alert.acknowledgedAt),
  snoozedUntil: timestampOrNull(alert.snoozedUntil),
  resolvedAt: timestampOrNull(alert.resolvedAt),
  needsAttention: needsAttention(alert),
  ...alertWording(alert),
});
