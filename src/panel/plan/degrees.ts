import type { TemplateResult } from 'lit';
import { fromCelsius, toCelsius, type Unit } from '../../common/temperature.ts';
import { degrees, display, inUnit, number } from '../core/format.ts';
import { parseTemperature } from '../core/parse.ts';
import { t } from '../core/texts.ts';
import { FieldError, field } from '../ui/form.ts';
import { redraw } from '../ui/sheet.ts';

const MEASURABLE_C = { min: -50, max: 600 };

export interface Temperature {
  readonly value: number;
  readonly unit: Unit;
}

/** A temperature field. It is in the page's unit, unless another is typed after the number. */
export class DegreesDraft {
  /** The page's unit when the field was made, which its label goes on saying if another phone changes that. */
  readonly unit = display.unit;
  text: string;
  readonly #given: Temperature | null;
  readonly #givenText: string;

  constructor(value: number | null = null, unit: Unit = display.unit) {
    this.#given = value === null ? null : { value, unit };
    this.#givenText =
      value === null ? '' : unit === this.unit ? number(value, 2) : number(inUnit(toCelsius(value, unit)));
    this.text = this.#givenText;
  }

  get isTyped(): boolean {
    return this.text !== this.#givenText;
  }

  /** `null` while it holds no temperature. */
  get celsius(): number | null {
    const read = this.#read;
    return read && toCelsius(read.value, read.unit);
  }

  /** What was not typed stays exactly as it was, though the field shows it rounded. */
  get #read(): Temperature | null {
    return this.isTyped ? parseTemperature(this.text, this.unit) : this.#given;
  }

  /** `null` if it is empty. Throws a `FieldError` for what is no temperature. */
  parse(name: string): Temperature | null {
    const { celsius, unit } = this;
    if (!this.isTyped) return this.#given;
    if (!this.text.trim()) return null;
    if (celsius === null) throw new FieldError(name, t('panel.plan.notTemperature'));
    if (celsius >= MEASURABLE_C.min && celsius <= MEASURABLE_C.max) return this.#read;
    const [min, max] = [fromCelsius(MEASURABLE_C.min, unit), fromCelsius(MEASURABLE_C.max, unit)];
    throw new FieldError(name, t('panel.plan.outOfRange', { min, max, unit }));
  }

  field(label: string, name: string, hint?: string): TemplateResult {
    const { celsius } = this;
    const isOtherUnit = this.isTyped && celsius !== null && this.#read?.unit !== this.unit;
    return field(t('panel.plan.inUnit', { label, unit: `°${this.unit}` }), name, this.text, {
      keys: 'decimal',
      hint: isOtherUnit ? `= ${degrees(celsius)}` : hint,
      typed: (text) => {
        this.text = text;
        redraw();
      },
    });
  }
}

/** The one unit that a request can have. A mix goes in °F, in which a figure in °C is exact too. */
export function commonUnit(temperatures: readonly (Temperature | null)[], otherwise: Unit): Unit {
  const units = temperatures.flatMap((temperature) => temperature?.unit ?? []);
  return units.includes('F') ? 'F' : (units[0] ?? otherwise);
}

export function valueIn(unit: Unit, temperature: Temperature | null): number | null {
  if (!temperature || temperature.unit === unit) return temperature?.value ?? null;
  return Number(fromCelsius(toCelsius(temperature.value, temperature.unit), unit).toFixed(4));
}
