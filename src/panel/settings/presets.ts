import { html, nothing, type TemplateResult } from 'lit';
import { toCelsius } from '../../common/temperature.ts';
import { minimumFact } from '../cook/probe-facts.ts';
import { draftOf, parseTarget, type TargetDraft } from '../cook/target-draft.ts';
import { targetFields } from '../cook/target-fields.ts';
import { request } from '../core/api.ts';
import { display, inUnit, number } from '../core/format.ts';
import { live } from '../core/live.ts';
import { type PresetJson, presetName, targetText } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { FieldError, type FormValues, field, segments, sheetFoot, submit } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { confirmed, openSheet } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';

function editPreset(preset: PresetJson | null): Promise<void> {
  const path = `api/v1/presets${preset ? `/${encodeURIComponent(preset.id)}` : ''}`;
  const { unit } = display;
  const name = preset ? presetName(preset) : '';
  const minimum = preset && preset.safeMinimumC !== null ? number(inUnit(preset.safeMinimumC)) : '';
  let draft: TargetDraft = preset ? draftOf(preset) : { mode: 'fixed', unit, value: '', low: '', high: '' };
  const change = (changed: TargetDraft): void => {
    draft = changed;
    live.ticks.emit();
  };
  const save = (entries: FormValues): Promise<unknown> => {
    const others = live.state?.presets.filter(({ id }) => id !== preset?.id) ?? [];
    if (others.map(presetName).includes(entries.text('name')))
      throw new FieldError('name', t('panel.settings.presets.taken'));
    const typed = entries.text('minimum');
    const safeMinimumC = typed ? toCelsius(entries.number('minimum', 0, 400), unit) : null;
    // An unchanged minimum is not sent, since the field shows it rounded.
    const body = { name: entries.required('name'), ...parseTarget(draft), ...(typed !== minimum && { safeMinimumC }) };
    return request(preset ? 'PUT' : 'POST', path, body);
  };
  return openSheet(shortName(name) || t('panel.settings.presets.add'), (close) => {
    const remove = act(async () => {
      if (
        await confirmed(
          t('panel.settings.presets.deleteQuestion', { name: shortName(name) }),
          t('panel.settings.presets.deleting'),
          t('panel.common.delete'),
        )
      )
        await request('DELETE', path).then(close);
    });
    return html`<form @submit=${submit((entries) => save(entries).then(close))}>
      ${field(t('panel.common.name'), 'name', name)}
      ${segments(
        t('panel.settings.presets.kind'),
        [
          ['fixed', t('panel.cook.target.fixed')],
          ['range', t('panel.cook.target.range')],
        ],
        draft.mode,
        (mode) => change({ ...draft, mode }),
      )}
      ${targetFields(draft, preset, change)}
      ${draft.mode === 'fixed' ? field(t('panel.settings.presets.minimum', { unit }), 'minimum', minimum, { keys: 'decimal', hint: t('panel.settings.presets.minimumHint') }) : nothing}
      ${sheetFoot(t('panel.common.save'), preset && html`<button type="button" class="danger" @click=${remove}>${t('panel.common.delete')}</button>`)}
    </form>`;
  });
}

async function restore(): Promise<void> {
  if (
    await confirmed(
      t('panel.settings.presets.restoreQuestion'),
      t('panel.settings.presets.restoring'),
      t('panel.settings.presets.restore'),
    )
  )
    await request('POST', 'api/v1/presets/restore');
}

const row = (preset: PresetJson): TemplateResult =>
  html`<button class="row" @click=${() => editPreset(preset)}>
    <span class="grow">
      ${shortName(presetName(preset))}
      ${preset.underSafeMinimum ? html`<small class="warn">${minimumFact(preset.safeMinimumC ?? 0).text}</small>` : nothing}
    </span>
    <b>${targetText(preset)}</b><span class="quiet">${icon('next')}</span>
  </button>`;

export const presetsCard = (presets: readonly PresetJson[]): TemplateResult =>
  html`<details class="card">
    <summary>${t('panel.settings.presets.title', { count: presets.length })}</summary>
    ${presets.map(row)}
    <div class="actions">
      <button @click=${act(restore)}>${t('panel.settings.presets.restore')}</button>
      <button class="tonal" @click=${() => editPreset(null)}>${icon('plus')}${t('panel.settings.presets.add')}</button>
    </div>
  </details>`;
