import * as z from 'zod';
import { complaint } from '../../common/complaints.ts';
import { isProbeIndex, MAX_PROBES, PROBE_INDEXES } from '../../cook/model/target.ts';

export const stamp = z.string().meta({ format: 'date-time' });
export const unit = z.enum(['C', 'F']);
export const probeIndex = z
  .int()
  .refine(isProbeIndex, complaint('input.probeIndex', { max: MAX_PROBES }))
  .describe(PROBE_INDEXES);
export const ok = z.object({ ok: z.literal(true) });
export const OK = { ok: true } as const;
