import { html, type TemplateResult } from 'lit';
import { live as asShown } from 'lit/directives/live.js';
import type { Unit } from '../../common/temperature.ts';
import type { TargetValues } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { segments } from '../ui/form.ts';
import { draftOf, type TargetDraft, type TargetField } from './target-draft.ts';

/**
 * The temperature or the range, with its unit. Changing the unit converts `given`, the figures that the user did not
 * type; typed ones stay, since the unit is then being chosen for them.
 */
export function targetFields(
  draft: TargetDraft,
  given: TargetValues | null,
  change: (draft: TargetDraft) => void,
): TemplateResult {
  const names: TargetField[] = draft.mode === 'fixed' ? ['value'] : ['low', 'high'];
  const input = (name: TargetField): TemplateResult => html`<label class="field grow">
    <span>${t(`panel.cook.target.${name}`)}</span>
    <input name=${name} inputmode="decimal" autocomplete="off" .value=${asShown(draft[name])}
      @input=${({ target }: Event) => change({ ...draft, [name]: (target as HTMLInputElement).value })}>
  </label>`;
  const untouched =
    given?.mode === draft.mode && names.every((name) => draftOf(given, draft.unit)[name] === draft[name]);
  const setUnit = (unit: Unit): void => change(untouched ? draftOf(given, unit) : { ...draft, unit });
  return html`<div class="target-fields">
    ${names.map(input)}${segments(
      t('panel.common.unit'),
      [
        ['C', '°C'],
        ['F', '°F'],
      ],
      draft.unit,
      setUnit,
    )}
  </div>`;
}
