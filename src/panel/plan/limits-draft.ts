import { html, type TemplateResult } from 'lit';
import type { Unit } from '../../common/temperature.ts';
import type { PitJson } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { FieldError } from '../ui/form.ts';
import { commonUnit, DegreesDraft, valueIn } from './degrees.ts';

type Limits = Pick<PitJson, 'unit' | 'low' | 'high'>;

/** The limits of a pit or of its preset, while they are being edited. */
export class LimitsDraft {
  readonly low: DegreesDraft;
  readonly high: DegreesDraft;
  readonly #unit: Unit;

  constructor({ unit, low, high }: Limits) {
    this.#unit = unit;
    this.low = new DegreesDraft(low, unit);
    this.high = new DegreesDraft(high, unit);
  }

  /** Throws a `FieldError` for what are no limits. Either may be empty. */
  parse(): Limits {
    const typed = [this.low.parse('low'), this.high.parse('high')];
    const unit = commonUnit(typed, this.#unit);
    const [low = null, high = null] = typed.map((temperature) => valueIn(unit, temperature));
    if (low !== null && high !== null && low > high) throw new FieldError('high', t('panel.plan.pit.highUnderLow'));
    return { unit, low, high };
  }

  fields(): TemplateResult {
    return html`<div class="pair">${this.low.field(t('field.low'), 'low')}${this.high.field(t('field.high'), 'high')}</div>`;
  }
}
