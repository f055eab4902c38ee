import { html, nothing, type TemplateResult } from 'lit';
import { toCelsius } from '../../common/temperature.ts';
import { type AimDraft, aimOf, draftOf } from '../cook/aim.ts';
import { aimFields } from '../cook/aim-fields.ts';
import { minimumFact } from '../cook/probe-facts.ts';
import { request } from '../core/api.ts';
import { display, inUnit, number } from '../core/format.ts';
import { live } from '../core/live.ts';
import { aimText, type PresetJson, presetName } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { common, texts } from '../core/texts.ts';
import { type Entries, FieldError, field, segments, sheetFoot, submit } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { confirmed, openSheet } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';

const t = texts({
  presets: ['Presets ({count})', 'Vorlagen ({count})'],
  add: ['New preset', 'Neue Vorlage'],
  kind: ['Kind', 'Art'],
  fixed: ['Food', 'Gargut'],
  range: ['Pit', 'Garraum'],
  minimum: ['Safe minimum, in °{unit}', 'Sichere Mindesttemperatur, in °{unit}'],
  minimumHint: [
    "Optional. A target under it is marked. The built-in ones are the USDA's.",
    'Optional. Ein Ziel darunter wird markiert. Die mitgelieferten Werte stammen vom USDA.',
  ],
  taken: ['Another preset has this name.', 'Eine andere Vorlage heißt schon so.'],
  deleteQuestion: ['Delete {name}?', '{name} löschen?'],
  deleting: ['Targets that were set from it stay.', 'Ziele, die damit gesetzt wurden, bleiben.'],
  restore: ['Restore built-in', 'Mitgelieferte zurücksetzen'],
  restoreQuestion: ['Restore the built-in presets?', 'Mitgelieferte Vorlagen zurücksetzen?'],
  restoring: [
    'Your changes to them are lost. Your own presets stay.',
    'Deine Änderungen daran gehen verloren. Eigene Vorlagen bleiben.',
  ],
});

function editPreset(preset: PresetJson | null): Promise<void> {
  const path = `api/v1/presets${preset ? `/${encodeURIComponent(preset.id)}` : ''}`;
  const { unit } = display;
  const name = preset ? presetName(preset) : '';
  const minimum = preset && preset.safeMinimumC !== null ? number(inUnit(preset.safeMinimumC)) : '';
  let draft: AimDraft = preset ? draftOf(preset) : { mode: 'fixed', unit, value: '', low: '', high: '' };
  const change = (changed: AimDraft): void => {
    draft = changed;
    live.ticks.emit();
  };
  const save = (entries: Entries): Promise<unknown> => {
    const others = live.state?.presets.filter(({ id }) => id !== preset?.id) ?? [];
    if (others.map(presetName).includes(entries.text('name'))) throw new FieldError('name', t('taken'));
    const typed = entries.text('minimum');
    const safeMinimumC = typed ? toCelsius(entries.number('minimum', 0, 400), unit) : null;
    // One that was not touched is left out, since what is shown is rounded.
    const body = { name: entries.required('name'), ...aimOf(draft), ...(typed !== minimum && { safeMinimumC }) };
    return request(preset ? 'PUT' : 'POST', path, body);
  };
  return openSheet(shortName(name) || t('add'), (close) => {
    const remove = act(async () => {
      if (await confirmed(t('deleteQuestion', { name: shortName(name) }), t('deleting'), common('delete')))
        await request('DELETE', path).then(close);
    });
    return html`<form @submit=${submit((entries) => save(entries).then(close))}>
      ${field(common('name'), 'name', name)}
      ${segments(
        t('kind'),
        [
          ['fixed', t('fixed')],
          ['range', t('range')],
        ],
        draft.mode,
        (mode) => change({ ...draft, mode }),
      )}
      ${aimFields(draft, preset, change)}
      ${draft.mode === 'fixed' ? field(t('minimum', { unit }), 'minimum', minimum, { keys: 'decimal', hint: t('minimumHint') }) : nothing}
      ${sheetFoot(common('save'), preset && html`<button type="button" class="danger" @click=${remove}>${common('delete')}</button>`)}
    </form>`;
  });
}

async function restore(): Promise<void> {
  if (await confirmed(t('restoreQuestion'), t('restoring'), t('restore')))
    await request('POST', 'api/v1/presets/restore');
}

const row = (preset: PresetJson): TemplateResult =>
  html`<button class="row" @click=${() => editPreset(preset)}>
    <span class="grow">
      ${shortName(presetName(preset))}
      ${preset.underSafeMinimum ? html`<small class="warn">${minimumFact(preset.safeMinimumC ?? 0).text}</small>` : nothing}
    </span>
    <b>${aimText(preset)}</b><span class="quiet">${icon('next')}</span>
  </button>`;

export const presetsCard = (presets: readonly PresetJson[]): TemplateResult =>
  html`<details class="card">
    <summary>${t('presets', { count: presets.length })}</summary>
    ${presets.map(row)}
    <div class="actions">
      <button @click=${act(restore)}>${t('restore')}</button>
      <button class="tonal" @click=${() => editPreset(null)}>${icon('plus')}${t('add')}</button>
    </div>
  </details>`;
