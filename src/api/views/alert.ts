import * as z from 'zod';
import { timestamp, timestampOrNull } from '../../common/timestamp.ts';
import { ALERT_TYPES, type Alert, needsAttention, SEVERITIES } from '../../cook/alert.ts';
import { alertWording } from '../../cook/alert-wording.ts';
import { stamp } from './common.ts';
import { messageSchema } from './message.ts';
import { targetSchema } from './target.ts';

export const alertSchema = z.object({
  id: z.string(),
  cookId: z.string(),
  type: z.enum(ALERT_TYPES),
  subtype: z.literal('high').nullable(),
  severity: z.enum(SEVERITIES),
  address: z.string(),
  deviceName: z.string().nullable(),
  probeIndex: z.int().nullable(),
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
});

export type AlertJson = z.output<typeof alertSchema>;

export const alertView = (alert: Alert): AlertJson => ({
  ...alert,
  raisedAt: timestamp(alert.raisedAt),
  acknowledgedAt: timestampOrNull(alert.acknowledgedAt),
  snoozedUntil: timestampOrNull(alert.snoozedUntil),
  resolvedAt: timestampOrNull(alert.resolvedAt),
  needsAttention: needsAttention(alert),
  ...alertWording(alert),
});
