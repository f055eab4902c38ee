import { fromCelsius, toCelsius, type Unit } from '../../common/temperature.ts';
import { number } from '../core/format.ts';
import type { Aim } from '../core/names.ts';
import { parseTemperature } from '../core/parse.ts';
import { texts } from '../core/texts.ts';
import { FieldError } from '../ui/form.ts';

const t = texts({
  notTemperature: ['Enter a temperature, such as 93 or 93.5.', 'Gib eine Temperatur ein, etwa 93 oder 93,5.'],
  beyond: [
    'No probe measures that. Enter {least} to {most} °{unit}.',
    'Das misst kein Fühler. Gib {least} bis {most} °{unit} ein.',
  ],
  upsideDown: ['It must be above the lower limit.', 'Der Wert muss über der unteren Grenze liegen.'],
});

const MEASURABLE_C = { least: -50, most: 600 };

export type AimField = 'value' | 'low' | 'high';
/** A target while it is being typed. */
export type AimDraft = Pick<Aim, 'mode' | 'unit'> & Record<AimField, string>;

const converted = (value: number, from: Unit, to: Unit): number =>
  from === to ? value : Math.round(fromCelsius(toCelsius(value, from), to) * 10) / 10;

export function draftOf(aim: Aim, unit = aim.unit): AimDraft {
  const text = (value: number | null): string => (value === null ? '' : number(converted(value, aim.unit, unit), 2));
  return { mode: aim.mode, unit, value: text(aim.value), low: text(aim.low), high: text(aim.high) };
}

/** Throws a `FieldError` for what is no target. */
export function aimOf(draft: AimDraft): Aim {
  const { mode } = draft;
  const fields: AimField[] = mode === 'fixed' ? ['value'] : ['low', 'high'];
  // In "225" to "275 F", the unit is meant for both.
  const unit = fields.reduce((last, field) => parseTemperature(draft[field], last)?.unit ?? last, draft.unit);
  const read = (field: AimField): number => {
    const typed = parseTemperature(draft[field], unit);
    if (!typed) throw new FieldError(field, t('notTemperature'));
    const [least, most] = [fromCelsius(MEASURABLE_C.least, unit), fromCelsius(MEASURABLE_C.most, unit)];
    const value = converted(typed.value, typed.unit, unit);
    if (value < least || value > most) throw new FieldError(field, t('beyond', { least, most, unit }));
    return value;
  };
  if (mode === 'fixed') return { mode, unit, value: read('value'), low: null, high: null };
  const [low, high] = [read('low'), read('high')];
  if (low >= high) throw new FieldError('high', t('upsideDown'));
  return { mode, unit, value: null, low, high };
}

export function aimOrNull(draft: AimDraft): Aim | null {
  try {
    return aimOf(draft);
  } catch {
    return null;
  }
}
