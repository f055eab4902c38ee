import { html, nothing, type TemplateResult } from 'lit';
import { MINUTE } from '../../common/clock.ts';
import { limitsText, pullCelsius, stepName } from '../cook/plans.ts';
import { degrees, duration } from '../core/format.ts';
import { type PresetJson, presetName } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';

/** The limits of a pit. For food its pull temperature, or how long it takes by the clock. */
export function presetFigure(preset: PresetJson): string {
  if (preset.mode === 'range') return limitsText(preset);
  const pull = pullCelsius(preset);
  const minutes = preset.steps.reduce((sum, step) => sum + (step.minutes ?? 0), 0);
  return pull === null ? (minutes > 0 ? duration(minutes * MINUTE) : '') : degrees(pull);
}

export function presetTile(preset: PresetJson, isChosen: boolean, choose: () => void): TemplateResult {
  const more = preset.steps.filter(({ action }) => action !== 'pull').map(stepName);
  return html`<button type="button" class="tile" aria-pressed=${isChosen} @click=${choose}>
    ${shortName(presetName(preset))}
    <small>
      ${[presetFigure(preset), more.join(', ')].filter(Boolean).join(' · ')}
      ${preset.underSafeMinimum ? html`<span class="warn">· ${t('panel.plan.unsafe')}</span>` : nothing}
    </small>
  </button>`;
}

/** A name follows the preset, unless the user has given it. */
export function nameAfter(name: string, before: PresetJson | undefined, chosen: PresetJson | undefined): string {
  const isOwn = name !== '' && !(before && [before.name, ...Object.values(before.translations)].includes(name));
  return isOwn ? name : chosen ? presetName(chosen) : '';
}
