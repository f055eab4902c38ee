import * as z from 'zod';
import { TARGET_DEFAULTS } from '../../cook/model/target.ts';
import type { TimerCommand } from '../../cook/model/timer.ts';
import type { Page } from '../../operations/history.ts';
import type { ProbeTarget } from '../../operations/targets.ts';
import { durationSecs, intervalSecs, numeric, text } from '../input.ts';
import { LIMITS } from '../limits.ts';
import { probeIndex } from '../views/common.ts';

const temperature = numeric(z.number()).nullish();

export const targetsIn = z
  .array(
    z
      .object({
        probe_index: numeric(probeIndex),
        mode: z.enum(['fixed', 'range']).default('fixed'),
        target_value: temperature,
        range_low: temperature,
        range_high: temperature,
        pre_alert_offset: numeric(z.number().min(0)).default(TARGET_DEFAULTS.preAlertOffset),
        reminder_interval_secs: numeric(intervalSecs).default(0),
        label: text(LIMITS.labelLength).nullish(),
        unit: z
          .preprocess((unit) => (typeof unit === 'string' ? unit.toUpperCase() : unit), z.enum(['C', 'F']))
          .nullish(),
      })
      .transform(
        (target): ProbeTarget => ({
          probeIndex: target.probe_index,
          mode: target.mode,
          unit: target.unit ?? 'C',
          value: target.target_value ?? null,
          low: target.range_low ?? null,
          high: target.range_high ?? null,
          preAlertOffset: target.pre_alert_offset,
          reminderIntervalSecs: target.reminder_interval_secs,
          label: target.label ?? null,
          presetId: null,
        }),
      ),
  )
  .nullish()
  .transform((targets) => targets ?? []);

/** The action and the mode are left to the timer itself, whose refusals have codes of their own. */
export const timerIn = z.object({
  probe_index: probeIndex,
  action: z.string(),
  mode: z.unknown().optional(),
  duration_secs: numeric(durationSecs.or(z.literal(0))).nullish(),
});

export const timerCommand = (address: string, input: z.output<typeof timerIn>): TimerCommand => ({
  address,
  probeIndex: input.probe_index,
  action: input.action,
  mode: typeof input.mode === 'string' ? input.mode : null,
  durationSecs: input.duration_secs ?? null,
});

export const count = numeric(z.int()).nullish();

/** Missing, 0 or less means `fallback`. */
export const countOr = (given: number | null | undefined, fallback: number, max: number): number =>
  given && given > 0 ? Math.min(given, max) : fallback;

export const pageIn = z
  .object({ limit: count, offset: count })
  .transform(({ limit, offset }): Page => ({ limit: countOr(limit, 20, 100), offset: Math.max(offset ?? 0, 0) }));
