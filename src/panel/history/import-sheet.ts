import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { ImportedJson } from '../../api/routes/transfer.ts';
import { SECOND } from '../../common/clock.ts';
import { ApiError, request } from '../core/api.ts';
import { PanelElement } from '../core/element.ts';
import { errorText } from '../core/error-text.ts';
import { dateAndTime, degrees, duration } from '../core/format.ts';
import { serverText } from '../core/server-text.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { badge } from '../ui/facts.ts';
import { type Options, segments, selectRow, sheetFoot, submit } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { openSheet } from '../ui/sheet.ts';
import { toast } from '../ui/toast.ts';

const MAX_BYTES = 100_000_000;

type Notice = ImportedJson['notices'][number];
type Question = 'unit' | 'dateOrder' | 'date';
type Answers = Partial<Record<Question | 'group', string>>;

/** By the code of a refusal or a notice. */
const QUESTIONS: Partial<Record<string, Question>> = {
  ambiguous_unit: 'unit',
  unit_inferred: 'unit',
  ambiguous_date_order: 'dateOrder',
  date_order_assumed: 'dateOrder',
  date_assumed: 'date',
};

const questionIn = (error: Error): Question | undefined =>
  error instanceof ApiError ? QUESTIONS[error.code] : undefined;

function preview({ duplicate, name, startedAt, durationSeconds, probes, notices }: ImportedJson): TemplateResult {
  const noticeLine = ({ text, message }: Notice): TemplateResult =>
    html`<p class="fact warn">${icon('info')}<span>${serverText(text, message)}</span></p>`;
  return html`<li class="card">
    <b>${name && shortName(name)}</b> ${duplicate ? badge({ icon: 'check', text: t('panel.history.import.duplicate') }) : nothing}
    <small>${dateAndTime(startedAt)} · ${duration(durationSeconds * SECOND)}</small>
    <dl class="pairs">
      ${probes.map(
        ({ label, labelText, readings, minC, maxC }) => html`<div>
          <dt>${shortName(serverText(labelText, label))}</dt>
          <dd>${t('panel.common.span', { min: degrees(minC, 0), max: degrees(maxC, 0) })}<small>${t('panel.history.import.readings', { count: readings })}</small></dd>
        </div>`,
      )}
    </dl>
    ${notices.map(noticeLine)}
  </li>`;
}

/** Shows what an import would store, asks what the files leave open, and stores only when told to. */
@customElement('pw-import')
export class ImportForm extends PanelElement {
  @property({ attribute: false }) files: readonly File[] = [];
  @property({ attribute: false }) done!: () => void;
  @state() private answers: Answers = {};
  @state() private outcome: ImportedJson[] | Error | null = null;
  readonly #asked = new Set<Question>();
  /** Questions that the server answered by a guess, which the user may change. */
  readonly #assumed = new Set<Question>();

  override connectedCallback(): void {
    super.connectedCallback();
    void this.#preview({});
  }

  async #send(dryRun: boolean): Promise<ImportedJson[]> {
    if (this.files.reduce((sum, { size }) => sum + size, 0) > MAX_BYTES)
      throw new Error(t('panel.history.import.tooLarge'));
    const body = new FormData();
    for (const file of this.files) body.append('file', file);
    const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
    const given = Object.entries({ ...this.answers, timeZone, dryRun: String(dryRun) }).filter(([, value]) => value);
    return (await request<{ cooks: ImportedJson[] }>('POST', `api/v1/import?${new URLSearchParams(given)}`, body, null))
      .cooks;
  }

  async #preview(more: Answers): Promise<void> {
    const answers = { ...this.answers, ...more };
    [this.answers, this.outcome] = [answers, null];
    const outcome = await this.#send(true).catch((error: Error) => error);
    if (answers !== this.answers) return;
    const asked = outcome instanceof Error && questionIn(outcome);
    if (asked) this.#asked.add(asked);
    const notices = outcome instanceof Error ? [] : outcome.flatMap(({ notices }) => notices);
    for (const question of notices.flatMap(({ code }) => QUESTIONS[code] ?? [])) this.#assumed.add(question);
    this.outcome = outcome;
  }

  async #store(): Promise<void> {
    const cooks = await this.#send(false);
    this.done();
    toast(t('panel.history.import.imported', { count: cooks.filter(({ duplicate }) => !duplicate).length }));
  }

  protected override render(): unknown {
    const { outcome } = this;
    const groups = (['auto', 'one', 'separate'] as const).map(
      (group) => [group, t(`panel.history.import.${group}`)] as const,
    );
    const regroup = (group: string): void => void this.#preview({ group });
    const optional = [...this.#assumed].filter((question) => !this.#asked.has(question));
    const count = Array.isArray(outcome) ? outcome.filter(({ duplicate }) => !duplicate).length : 0;
    const cancel = html`<button type="button" @click=${this.done}>${t('panel.common.cancel')}</button>`;
    return html`<form @submit=${submit(() => this.#store())}>
      <p class="quiet">${this.files.map(({ name }) => shortName(name)).join(', ')}</p>
      ${[...this.#asked].map((question) => this.#question(question))}
      ${this.files.length > 1 ? selectRow<string>(t('panel.history.import.group'), groups, this.answers.group ?? 'auto', regroup) : nothing}
      ${this.#outcome()}
      ${
        optional.length > 0
          ? html`<details>
              <summary>${t('panel.history.import.changeAssumed')}</summary>
              <div class="stack">${optional.map((question) => this.#question(question))}</div>
            </details>`
          : nothing
      }
      ${count > 0 ? sheetFoot(t('panel.history.import.submit', { count }), cancel) : nothing}
    </form>`;
  }

  #question(question: Question): TemplateResult {
    const answer = (text: string): Promise<void> => this.#preview({ [question]: text });
    if (question === 'date') {
      return html`<label class="field"><span>${t('panel.history.import.date')}</span>
        <input type="date" @change=${({ target }: Event) => answer((target as HTMLInputElement).value)}>
      </label>`;
    }
    const units: Options<string> = [
      ['C', '°C'],
      ['F', '°F'],
    ];
    const orders: Options<string> = [
      ['dmy', t('panel.history.import.day')],
      ['mdy', t('panel.history.import.month')],
    ];
    return html`<p><b>${t(`panel.history.import.${question}`)}</b></p>
      ${segments(t(`panel.history.import.${question}`), question === 'unit' ? units : orders, this.answers[question] ?? null, answer)}`;
  }

  #outcome(): unknown {
    const { outcome } = this;
    if (outcome === null) return html`<p class="placeholder" role="status">${t('panel.history.import.reading')}</p>`;
    if (outcome instanceof Error) {
      return html`<p class=${questionIn(outcome) ? 'quiet' : 'bad'} role="alert">${errorText(outcome)}</p>`;
    }
    return html`<ul class="cooks">${outcome.map(preview)}</ul>
      ${outcome.every(({ duplicate }) => duplicate) ? html`<p role="status">${t('panel.history.import.nothingNew')}</p>` : nothing}`;
  }
}

export const importFiles = (files: readonly File[]): Promise<void> =>
  openSheet(t('panel.history.import.title'), (close) => html`<pw-import .files=${files} .done=${close}></pw-import>`);
