import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { StateJson } from '../../api/views/state.ts';
import { spanToCelsius } from '../../common/temperature.ts';
import { probePath, request } from '../core/api.ts';
import { LiveElement } from '../core/element.ts';
import { display, number, spanInUnit } from '../core/format.ts';
import { live } from '../core/live.ts';
import {
  missedMinimum,
  type PresetJson,
  presetName,
  type Socket,
  type TargetValues,
  targetText,
} from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { factLine } from '../ui/facts.ts';
import { type FormValues, field, formError, submit } from '../ui/form.ts';
import { act } from '../ui/toast.ts';
import { minimumFact } from './probe-facts.ts';
import { draftOf, parseTarget, type TargetDraft, targetOrNull } from './target-draft.ts';
import { targetFields } from './target-fields.ts';

const DEFAULT_PRE_ALERT_OFFSET = 5;

/** A tap on a preset fills in the fields, which stay open to change. */
@customElement('pw-target-form')
export class TargetForm extends LiveElement {
  /** As it was when the form opened. */
  @property({ attribute: false }) socket!: Socket;
  @property({ attribute: false }) done!: () => void;
  @state() private draft!: TargetDraft;
  @state() private presetId: string | null = null;
  #given: TargetValues | null = null;
  /** What the user has called the food. Without it, the preset names it. */
  #ownLabel = '';

  override connectedCallback(): void {
    const { target, ambient } = this.socket.probe;
    const blank: TargetDraft = { mode: ambient ? 'range' : 'fixed', unit: display.unit, value: '', low: '', high: '' };
    this.#given = target;
    this.draft = target ? draftOf(target) : blank;
    this.presetId = target?.presetId ?? null;
    const preset = live.state?.presets.find(({ id }) => id === this.presetId);
    const presetNames = preset ? [preset.name, ...Object.values(preset.translations)] : [];
    this.#ownLabel = target?.label && !presetNames.includes(target.label) ? target.label : '';
    super.connectedCallback();
  }

  #choose(preset: PresetJson): void {
    this.#given = preset;
    this.draft = draftOf(preset);
    this.presetId = preset.id;
  }

  async #chooseOwn(mode: TargetValues['mode']): Promise<void> {
    this.draft = { ...this.draft, mode };
    this.presetId = null;
    await this.updateComplete;
    this.querySelector<HTMLInputElement>('.target-fields input')?.select();
  }

  async #save(entries: FormValues, preset: PresetJson | undefined): Promise<void> {
    const target = parseTarget(this.draft);
    const noticeC = spanToCelsius(entries.number('notice', 0, 100), display.unit);
    await request('PUT', `${probePath(this.socket)}/target`, {
      ...target,
      presetId: preset?.id ?? null,
      label: entries.text('label') || (preset ? presetName(preset) : null),
      preAlertOffset: Math.round((noticeC / spanToCelsius(1, target.unit)) * 10) / 10,
      reminderIntervalSecs: entries.text('remind') ? Math.round(entries.number('remind', 0, 1440) * 60) : 0,
    });
    this.done();
  }

  protected view({ presets, cook }: StateJson): unknown {
    const { target, ambient } = this.socket.probe;
    const preset = presets.find(({ id }) => id === this.presetId);
    const modes = ambient || target?.mode === 'range' ? (['range', 'fixed'] as const) : (['fixed', 'range'] as const);
    const minimum = missedMinimum(targetOrNull(this.draft), preset);
    const remove = act(() => request('DELETE', `${probePath(this.socket)}/target`).then(this.done));
    const change = (draft: TargetDraft): void => {
      this.draft = draft;
    };
    return html`<form @submit=${submit((entries) => this.#save(entries, preset))}>
      ${this.#more(preset)}
      ${modes.map((mode) => this.#group(mode, presets, preset))}
      <div class="sheet-foot">
        <div role="status">
          ${minimum === null ? nothing : factLine(minimumFact(minimum))}
        </div>
        ${targetFields(this.draft, this.#given, change)}${formError}
        <div class="actions">
          ${target && html`<button type="button" class="danger" @click=${remove}>${t('panel.cook.target.remove')}</button>`}
          <button class="filled">${cook ? t('panel.common.save') : t('panel.common.startCook')}</button>
        </div>
      </div>
    </form>`;
  }

  #group(mode: TargetValues['mode'], presets: PresetJson[], chosen: PresetJson | undefined): TemplateResult {
    const isOwn = !chosen && this.draft.mode === mode && targetOrNull(this.draft) !== null;
    const tile = (preset: PresetJson): TemplateResult =>
      html`<button type="button" class="tile" aria-pressed=${preset === chosen} @click=${() => this.#choose(preset)}>
        ${shortName(presetName(preset))}
        <small>${targetText(preset)}${preset.underSafeMinimum ? html` <span class="warn">· ${t('panel.cook.target.unsafe')}</span>` : nothing}</small>
      </button>`;
    return html`<div role="group" aria-label=${t(`panel.cook.target.${mode}`)}>
      <h3>${t(`panel.cook.target.${mode}`)}</h3>
      <div class="tiles">
        ${presets.filter((preset) => preset.mode === mode).map(tile)}
        <button type="button" class="tile own" aria-pressed=${isOwn} @click=${() => this.#chooseOwn(mode)}>
          ${t(mode === 'fixed' ? 'panel.cook.target.ownFixed' : 'panel.cook.target.ownRange')}
        </button>
      </div>
    </div>`;
  }

  #more(preset: PresetJson | undefined): TemplateResult {
    const { target } = this.socket.probe;
    const notice = target ? spanInUnit(spanToCelsius(target.preAlertOffset, target.unit)) : DEFAULT_PRE_ALERT_OFFSET;
    const remind = target?.reminderIntervalSecs ? number(target.reminderIntervalSecs / 60, 2) : '';
    return html`<details>
      <summary>${t('panel.cook.target.more')}</summary>
      ${field(t('panel.common.name'), 'label', this.#ownLabel, { placeholder: preset && presetName(preset) })}
      ${field(t('panel.cook.target.warnBefore', { unit: display.unit }), 'notice', number(notice), { keys: 'decimal' })}
      ${field(t('panel.cook.target.remind'), 'remind', remind, { keys: 'decimal', placeholder: t('panel.cook.target.never') })}
    </details>`;
  }
}
