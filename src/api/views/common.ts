import * as z from 'zod';
import { isProbeIndex, PROBE_INDEXES } from '../../cook/target.ts';

export const stamp = z.string().meta({ format: 'date-time' });
export const unit = z.enum(['C', 'F']);
export const probeIndex = z.int().refine(isProbeIndex, `must be ${PROBE_INDEXES}`).describe(PROBE_INDEXES);
export const ok = z.object({ ok: z.literal(true) });
export const OK = { ok: true } as const;
