import * as z from 'zod';
import { unit } from './common.ts';

export const targetSchema = z.object({
  address: z.string(),
  probeIndex: z.int(),
  mode: z.enum(['fixed', 'range']),
  unit: unit.describe('Of value, low, high and preAlertOffset'),
  value: z.number().nullable(),
  low: z.number().nullable(),
  high: z.number().nullable(),
  preAlertOffset: z.number(),
  reminderIntervalSecs: z.int(),
  label: z.string().nullable(),
  presetId: z.string().nullable(),
});
