import { html, nothing, type TemplateResult } from 'lit';
import { minimumFact } from '../cook/probe-facts.ts';
import { request } from '../core/api.ts';
import { display } from '../core/format.ts';
import { live } from '../core/live.ts';
import { type PresetJson, presetName } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { changing } from '../plan/changes.ts';
import { DegreesDraft } from '../plan/degrees.ts';
import { LimitsDraft } from '../plan/limits-draft.ts';
import { PlanDraft } from '../plan/plan-draft.ts';
import { acceptsHeat, ceilingField, planEditor } from '../plan/plan-editor.ts';
import { presetFigure } from '../plan/preset-tiles.ts';
import { FieldError, type FormValues, field, segments, sheetFoot, submit } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { confirmed, openSheet } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';

function editPreset(preset: PresetJson | null): Promise<void> {
  const path = `api/v1/presets${preset ? `/${encodeURIComponent(preset.id)}` : ''}`;
  const name = preset ? presetName(preset) : '';
  const draft = { mode: preset?.mode ?? 'fixed' };
  const plan = preset?.mode === 'fixed' ? new PlanDraft(preset) : PlanDraft.blank();
  const limits = new LimitsDraft(preset ?? { unit: display.unit, low: null, high: null });
  const minimum = new DegreesDraft(preset?.safeMinimumC, 'C');
  const foodFields = (): object => {
    minimum.parse('safeMinimumC');
    const fields = plan.parse();
    if (fields.steps.length === 0) throw new Error(t('panel.settings.presets.noSteps'));
    return { ...fields, ...(minimum.isTyped && { safeMinimumC: minimum.celsius }) };
  };
  const save = async (entries: FormValues, close: () => void): Promise<void> => {
    const others = live.state?.presets.filter(({ id }) => id !== preset?.id) ?? [];
    if (others.map(presetName).includes(entries.text('name')))
      throw new FieldError('name', t('panel.settings.presets.taken'));
    const isFood = draft.mode === 'fixed';
    const body = { name: entries.required('name'), mode: draft.mode, ...(isFood ? foodFields() : limits.parse()) };
    if (!isFood || (await acceptsHeat(plan))) await request(preset ? 'PUT' : 'POST', path, body).then(close);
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
    return html`<form @submit=${submit((entries) => save(entries, close))}>
      ${field(t('panel.common.name'), 'name', name)}
      ${segments(
        t('panel.settings.presets.kind'),
        [
          ['fixed', t('panel.common.food')],
          ['range', t('panel.common.pit')],
        ],
        draft.mode,
        changing(draft, 'mode'),
      )}
      ${
        draft.mode === 'fixed'
          ? [
              planEditor(plan),
              ceilingField(plan),
              minimum.field(t('field.safeMinimumC'), 'safeMinimumC', t('panel.settings.presets.minimumHint')),
            ]
          : limits.fields()
      }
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
    <b>${presetFigure(preset)}</b><span class="quiet">${icon('next')}</span>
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
