import { html, type TemplateResult } from 'lit';
import { live as asShown } from 'lit/directives/live.js';
import type { Unit } from '../../common/temperature.ts';
import type { Aim } from '../core/names.ts';
import { texts } from '../core/texts.ts';
import { segments } from '../ui/form.ts';
import { type AimDraft, type AimField, draftOf } from './aim.ts';

const t = texts({
  value: ['Target', 'Ziel'],
  low: ['From', 'Von'],
  high: ['To', 'Bis'],
  unit: ['Unit', 'Einheit'],
});

/**
 * The temperature or the range, with its unit. Changing the unit converts `given`, the figures that the user did not
 * type; typed ones stay, since the unit is then being chosen for them.
 */
export function aimFields(draft: AimDraft, given: Aim | null, change: (draft: AimDraft) => void): TemplateResult {
  const names: AimField[] = draft.mode === 'fixed' ? ['value'] : ['low', 'high'];
  const input = (name: AimField): TemplateResult => html`<label class="field grow">
    <span>${t(name)}</span>
    <input name=${name} inputmode="decimal" autocomplete="off" .value=${asShown(draft[name])}
      @input=${({ target }: Event) => change({ ...draft, [name]: (target as HTMLInputElement).value })}>
  </label>`;
  const untouched =
    given?.mode === draft.mode && names.every((name) => draftOf(given, draft.unit)[name] === draft[name]);
  const setUnit = (unit: Unit): void => change(untouched ? draftOf(given, unit) : { ...draft, unit });
  return html`<div class="aim">
    ${names.map(input)}${segments(
      t('unit'),
      [
        ['C', '°C'],
        ['F', '°F'],
      ],
      draft.unit,
      setUnit,
    )}
  </div>`;
}
