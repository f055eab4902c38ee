import { fromCelsius, toCelsius, type Unit } from '../../common/temperature.ts';
import { number } from '../core/format.ts';
import type { TargetValues } from '../core/names.ts';
import { parseTemperature } from '../core/parse.ts';
import { t } from '../core/texts.ts';
import { FieldError } from '../ui/form.ts';

const MEASURABLE_C = { min: -50, max: 600 };

export type TargetField = 'value' | 'low' | 'high';
/** A target while it is being typed. */
export type TargetDraft = Pick<TargetValues, 'mode' | 'unit'> & Record<TargetField, string>;

const converted = (value: number, from: Unit, to: Unit): number =>
  from === to ? value : Math.round(fromCelsius(toCelsius(value, from), to) * 10) / 10;

export function draftOf(target: TargetValues, unit = target.unit): TargetDraft {
  const text = (value: number | null): string => (value === null ? '' : number(converted(value, target.unit, unit), 2));
  return { mode: target.mode, unit, value: text(target.value), low: text(target.low), high: text(target.high) };
}

/** Throws a `FieldError` for what is no target. */
export function parseTarget(draft: TargetDraft): TargetValues {
  const { mode } = draft;
  const fields: TargetField[] = mode === 'fixed' ? ['value'] : ['low', 'high'];
  // In "225" to "275 F", the unit is meant for both.
  const unit = fields.reduce((last, field) => parseTemperature(draft[field], last)?.unit ?? last, draft.unit);
  const read = (field: TargetField): number => {
    const typed = parseTemperature(draft[field], unit);
    if (!typed) throw new FieldError(field, t('panel.cook.target.notTemperature'));
    const [min, max] = [fromCelsius(MEASURABLE_C.min, unit), fromCelsius(MEASURABLE_C.max, unit)];
    const value = converted(typed.value, typed.unit, unit);
    if (value < min || value > max) throw new FieldError(field, t('panel.cook.target.outOfRange', { min, max, unit }));
    return value;
  };
  if (mode === 'fixed') return { mode, unit, value: read('value'), low: null, high: null };
  const [low, high] = [read('low'), read('high')];
  if (low >= high) throw new FieldError('high', t('panel.cook.target.highUnderLow'));
  return { mode, unit, value: null, low, high };
}

export function targetOrNull(draft: TargetDraft): TargetValues | null {
  try {
    return parseTarget(draft);
  } catch {
    return null;
  }
}
