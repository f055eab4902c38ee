import * as z from 'zod';
import { Refusal } from '../../common/errors.ts';
import type { ProbeRef } from '../../cook/model/probe.ts';
import { limitsOf, TARGET_DEFAULTS, type TargetSettings } from '../../cook/model/target.ts';
import { converted } from '../../cook/model/units.ts';
import { msg } from '../../locales/message.ts';
import { MAX_NAME_LENGTH } from '../../operations/active-cook.ts';
import type { Presets } from '../../operations/presets.ts';
import { durationSecs, intervalSecs, nameOrNull, numeric, parse, time } from '../input.ts';
import { LIMITS } from '../limits.ts';
import { probeIndex, unit } from '../views/common.ts';

export const name = nameOrNull(MAX_NAME_LENGTH);
export const temperature = z.number().min(-150).max(2000);

export const probeOf = (params: { address: string; index: string }): ProbeRef => ({
  address: params.address.toUpperCase(),
  probeIndex: parse(numeric(probeIndex), params.index, 'index'),
});

export const cookDetailsIn = z.strictObject({
  name: name.optional(),
  targetDurationSecs: durationSecs.nullable().optional(),
  serveAt: time.nullable().optional().describe('When the food should be on the table'),
});

export const targetIn = z
  .strictObject({
    presetId: z.string().nullable().describe('Gives every field that is left out'),
    mode: z.enum(['fixed', 'range']).describe('By default range if low or high is given'),
    unit: unit.describe('By default C'),
    value: temperature.nullable(),
    low: temperature.nullable(),
    high: temperature.nullable(),
    preAlertOffset: z.number().min(0).max(1000),
    reminderIntervalSecs: intervalSecs,
    label: nameOrNull(LIMITS.labelLength),
  })
  .partial();

/** Unlike the original's API, this refuses a target that could never alert, unless it is there for its label. */
export function targetFrom(input: z.output<typeof targetIn>, presets: Presets): TargetSettings {
  const givesRange = typeof (input.low ?? input.high) === 'number';
  const givesValue = givesRange || typeof input.value === 'number';
  if (givesRange && typeof input.value === 'number' && !input.mode) {
    throw new Refusal('invalid_payload', msg('refusal.target.valueAndRange'), 'mode');
  }
  const base = input.presetId ? presets.target(input.presetId, input.unit) : TARGET_DEFAULTS;
  const unit = input.unit ?? (givesValue ? 'C' : base.unit);
  const inUnit = (value: number | null): number | null => converted(value, base.unit, unit);
  const target: TargetSettings = {
    ...base,
    ...{ unit, value: inUnit(base.value), low: inUnit(base.low), high: inUnit(base.high) },
    ...(givesValue && { mode: givesRange ? 'range' : 'fixed' }),
    ...input,
  };
  if (limitsOf(target) || (target.label !== null && !givesValue)) return target;
  const missing = target.mode === 'fixed' ? 'value' : target.low === null ? 'low' : 'high';
  throw new Refusal('invalid_payload', msg('input.missing'), missing);
}
