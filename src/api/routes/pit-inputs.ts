import * as z from 'zod';
import { Refusal } from '../../common/errors.ts';
import type { Unit } from '../../common/temperature.ts';
import { PIT_DEFAULTS, type PitSettings } from '../../cook/model/assignments.ts';
import { DEFAULT_MARGIN } from '../../cook/model/pit.ts';
import { converted } from '../../cook/model/units.ts';
import { msg } from '../../locales/message.ts';
import type { Presets } from '../../operations/presets.ts';
import { unit } from '../views/common.ts';
import { temperature } from './inputs.ts';
import { label, presetOf, probeIn } from './plan-inputs.ts';

export const pitEditIn = z
  .strictObject({
    name: label,
    presetId: z.string().nullable().describe('Gives the limits that are left out'),
    unit: unit.describe("By default C for a new pit, and otherwise the pit's own"),
    low: temperature.nullable(),
    high: temperature.nullable(),
    setPoint: temperature.nullable().describe('With margin, gives the limits that are left out'),
    margin: z.number().positive().max(500).describe('By default 15 °C or 25 °F'),
    probe: probeIn,
  })
  .partial();

export const newPitIn = pitEditIn.extend({ probe: probeIn });

type PitInput = z.output<typeof pitEditIn>;
type PitLimits = Pick<PitSettings, 'low' | 'high' | 'setPoint'>;

const hundredths = (value: number): number => Math.round(value * 100) / 100;

/** A new set point keeps the margin of the old one. A limit that is typed alone ends the set point. */
function limitsFrom(input: PitInput, known: PitLimits, unit: Unit): PitLimits {
  const { low = known.low, high = known.high, setPoint = known.setPoint } = input;
  if (input.setPoint == null && input.margin === undefined) {
    return { low, high, setPoint: low === known.low && high === known.high ? setPoint : null };
  }
  if (setPoint === null) throw new Refusal('invalid_payload', msg('input.missing'), 'setPoint');
  const knownMargin = known.setPoint !== null && known.high !== null ? known.high - known.setPoint : 0;
  const margin = input.margin ?? (knownMargin > 0 ? knownMargin : DEFAULT_MARGIN[unit]);
  return {
    setPoint,
    low: input.low === undefined ? hundredths(setPoint - margin) : low,
    high: input.high === undefined ? hundredths(setPoint + margin) : high,
  };
}

export function pitFrom(input: PitInput, known: PitSettings | null, presets: Presets): PitSettings {
  const givesTemperature = (input.low ?? input.high ?? input.setPoint ?? null) !== null;
  const wanted = input.unit ?? known?.unit ?? (givesTemperature ? 'C' : undefined);
  const preset = input.presetId ? presetOf(presets, input.presetId, 'range', wanted) : null;
  const unit = wanted ?? preset?.unit ?? 'C';
  const before = known ?? PIT_DEFAULTS;
  const from = preset ? { ...preset, setPoint: null } : before;
  const inUnit = (value: number | null): number | null => converted(value, from.unit, unit);
  const limits = { low: inUnit(from.low), high: inUnit(from.high), setPoint: inUnit(from.setPoint) };
  const { name = before.name ?? (preset && presets.nameOf(preset)), presetId = before.presetId } = input;
  return { ...before, name, presetId, unit, ...limitsFrom(input, limits, unit) };
}
