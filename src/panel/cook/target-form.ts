import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { StateJson } from '../../api/views/state.ts';
import { spanToCelsius } from '../../common/temperature.ts';
import { probePath, request } from '../core/api.ts';
import { LiveElement } from '../core/element.ts';
import { display, number, spanInUnit } from '../core/format.ts';
import { live } from '../core/live.ts';
import { type Aim, aimText, missedMinimum, type PresetJson, presetName, type Socket } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { common, texts } from '../core/texts.ts';
import { factLine } from '../ui/facts.ts';
import { type Entries, field, formError, submit } from '../ui/form.ts';
import { act } from '../ui/toast.ts';
import { type AimDraft, aimOf, aimOrNull, draftOf } from './aim.ts';
import { aimFields } from './aim-fields.ts';
import { minimumFact } from './probe-facts.ts';

const t = texts({
  fixed: ['Food', 'Gargut'],
  range: ['Pit', 'Garraum'],
  ownFixed: ['Own temperature', 'Eigene Temperatur'],
  ownRange: ['Own range', 'Eigener Bereich'],
  unsafe: ['under minimum', 'unter Minimum'],
  more: ['Name and reminders', 'Name und Erinnerungen'],
  warnBefore: ['Early notice, in °{unit} before the target', 'Vorwarnung, in °{unit} vor dem Ziel'],
  remind: ['Once past it, remind every … minutes', 'Danach erinnern, alle … Minuten'],
  never: ['never', 'nie'],
  start: ['Start cook', 'Garvorgang starten'],
  remove: ['Remove target', 'Ziel entfernen'],
});

const USUAL_NOTICE = 5;

/** A tap on a preset fills in the fields, which stay open to change. */
@customElement('pw-target-form')
export class TargetForm extends LiveElement {
  /** As it was when the form opened. */
  @property({ attribute: false }) socket!: Socket;
  @property({ attribute: false }) done!: () => void;
  @state() private draft!: AimDraft;
  @state() private presetId: string | null = null;
  #given: Aim | null = null;
  /** What the user has called the food. Without it, the preset names it. */
  #ownLabel = '';

  override connectedCallback(): void {
    const { target, ambient } = this.socket.probe;
    const blank: AimDraft = { mode: ambient ? 'range' : 'fixed', unit: display.unit, value: '', low: '', high: '' };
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

  async #chooseOwn(mode: Aim['mode']): Promise<void> {
    this.draft = { ...this.draft, mode };
    this.presetId = null;
    await this.updateComplete;
    this.querySelector<HTMLInputElement>('.aim input')?.select();
  }

  async #save(entries: Entries, preset: PresetJson | undefined): Promise<void> {
    const aim = aimOf(this.draft);
    const noticeC = spanToCelsius(entries.number('notice', 0, 100), display.unit);
    await request('PUT', `${probePath(this.socket)}/target`, {
      ...aim,
      presetId: preset?.id ?? null,
      label: entries.text('label') || (preset ? presetName(preset) : null),
      preAlertOffset: Math.round((noticeC / spanToCelsius(1, aim.unit)) * 10) / 10,
      reminderIntervalSecs: entries.text('remind') ? Math.round(entries.number('remind', 0, 1440) * 60) : 0,
    });
    this.done();
  }

  protected view({ presets, cook }: StateJson): unknown {
    const { target, ambient } = this.socket.probe;
    const preset = presets.find(({ id }) => id === this.presetId);
    const modes = ambient || target?.mode === 'range' ? (['range', 'fixed'] as const) : (['fixed', 'range'] as const);
    const minimum = missedMinimum(aimOrNull(this.draft), preset);
    const remove = act(() => request('DELETE', `${probePath(this.socket)}/target`).then(this.done));
    const change = (draft: AimDraft): void => {
      this.draft = draft;
    };
    return html`<form @submit=${submit((entries) => this.#save(entries, preset))}>
      ${this.#more(preset)}
      ${modes.map((mode) => this.#group(mode, presets, preset))}
      <div class="sheet-foot">
        <div role="status">
          ${minimum === null ? nothing : factLine(minimumFact(minimum))}
        </div>
        ${aimFields(this.draft, this.#given, change)}${formError}
        <div class="actions">
          ${target && html`<button type="button" class="danger" @click=${remove}>${t('remove')}</button>`}
          <button class="filled">${cook ? common('save') : t('start')}</button>
        </div>
      </div>
    </form>`;
  }

  #group(mode: Aim['mode'], presets: PresetJson[], chosen: PresetJson | undefined): TemplateResult {
    const isOwn = !chosen && this.draft.mode === mode && aimOrNull(this.draft) !== null;
    const tile = (preset: PresetJson): TemplateResult =>
      html`<button type="button" class="tile" aria-pressed=${preset === chosen} @click=${() => this.#choose(preset)}>
        ${shortName(presetName(preset))}
        <small>${aimText(preset)}${preset.underSafeMinimum ? html` <span class="warn">· ${t('unsafe')}</span>` : nothing}</small>
      </button>`;
    return html`<div role="group" aria-label=${t(mode)}>
      <h3>${t(mode)}</h3>
      <div class="tiles">
        ${presets.filter((preset) => preset.mode === mode).map(tile)}
        <button type="button" class="tile own" aria-pressed=${isOwn} @click=${() => this.#chooseOwn(mode)}>
          ${t(mode === 'fixed' ? 'ownFixed' : 'ownRange')}
        </button>
      </div>
    </div>`;
  }

  #more(preset: PresetJson | undefined): TemplateResult {
    const { target } = this.socket.probe;
    const notice = target ? spanInUnit(spanToCelsius(target.preAlertOffset, target.unit)) : USUAL_NOTICE;
    const remind = target?.reminderIntervalSecs ? number(target.reminderIntervalSecs / 60, 2) : '';
    return html`<details>
      <summary>${t('more')}</summary>
      ${field(common('name'), 'label', this.#ownLabel, { placeholder: preset && presetName(preset) })}
      ${field(t('warnBefore', { unit: display.unit }), 'notice', number(notice), { keys: 'decimal' })}
      ${field(t('remind'), 'remind', remind, { keys: 'decimal', placeholder: t('never') })}
    </details>`;
  }
}
