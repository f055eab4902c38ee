import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { ImportedJson } from '../../api/routes/transfer.ts';
import { SECOND } from '../../common/clock.ts';
import { ApiError, request } from '../core/api.ts';
import { PanelElement } from '../core/element.ts';
import { dateAndTime, degrees, duration } from '../core/format.ts';
import { shortName } from '../core/short-name.ts';
import { common, locale, texts } from '../core/texts.ts';
import { badge } from '../ui/facts.ts';
import { type Options, segments, selectRow, sheetFoot, submit } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { openSheet } from '../ui/sheet.ts';
import { toast } from '../ui/toast.ts';

const t = texts({
  title: ['Import cooks', 'Garvorgänge importieren'],
  reading: ['Reading the files…', 'Dateien werden gelesen …'],
  tooLarge: ['That is over 100 MB. Import less at a time.', 'Das sind über 100 MB. Importiere weniger auf einmal.'],
  unit: ['Which unit are the temperatures in?', 'In welcher Einheit stehen die Temperaturen?'],
  dateOrder: ['Which comes first in a date such as 02/01?', 'Was steht in einem Datum wie 02/01 zuerst?'],
  day: ['Day', 'Tag'],
  month: ['Month', 'Monat'],
  date: ['On which day was this cooked?', 'An welchem Tag wurde gegart?'],
  group: ['The files are', 'Die Dateien sind'],
  auto: ['Grouped by their times', 'Nach ihren Zeiten gruppiert'],
  one: ['One cook', 'Ein Garvorgang'],
  separate: ['Separate cooks', 'Getrennte Garvorgänge'],
  overrule: ['Change what was assumed', 'Annahmen ändern'],
  duplicate: ['Already here', 'Schon vorhanden'],
  span: ['{least} to {most}', '{least} bis {most}'],
  readings: ['{count} readings', '{count} Messwerte'],
  import: ['Import', 'Importieren'],
  importMany: ['Import {count} cooks', '{count} Garvorgänge importieren'],
  imported: ['Imported: {count}', 'Importiert: {count}'],
  nothingNew: ['There is nothing new in these files.', 'Diese Dateien enthalten nichts Neues.'],
});

/** The server's message follows, in English, since it has the particulars. */
const GERMAN_NOTICES: Record<Notice['code'], string> = {
  unit_inferred: 'Die Einheit wurde aus den Werten geschlossen',
  date_order_assumed: 'Die Reihenfolge von Tag und Monat wurde angenommen',
  date_assumed: 'Das Datum wurde angenommen',
  time_unit_assumed: 'Die Zeiteinheit wurde angenommen',
  times_overlap: 'Die Zeiten beginnen in der Datei von vorn',
  encoding_assumed: 'Der Zeichensatz wurde angenommen. Falls Namen falsch aussehen, speichere die Datei als UTF-8',
  columns_assumed: 'Spalten wurden als Fühler gelesen, obwohl die Datei das nicht sagt',
  rows_skipped: 'Zeilen wurden übersprungen',
  cells_skipped: 'Zellen wurden übersprungen',
  columns_skipped: 'Spalten wurden übersprungen',
  cook_ended: 'Ein laufender Garvorgang wurde beendet',
};

const MOST_BYTES = 100_000_000;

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
  const noticeLine = ({ code, message }: Notice): TemplateResult => {
    const words =
      locale.language === 'de' ? html`${GERMAN_NOTICES[code]} <small lang="en">${message}</small>` : message;
    return html`<p class="fact warn">${icon('info')}<span>${words}</span></p>`;
  };
  return html`<li class="card">
    <b>${name && shortName(name)}</b> ${duplicate ? badge({ icon: 'check', text: t('duplicate') }) : nothing}
    <small>${dateAndTime(startedAt)} · ${duration(durationSeconds * SECOND)}</small>
    <dl class="pairs">
      ${probes.map(
        ({ label, readings, minC, maxC }) => html`<div>
          <dt>${shortName(label)}</dt>
          <dd>${t('span', { least: degrees(minC, 0), most: degrees(maxC, 0) })}<small>${t('readings', { count: readings })}</small></dd>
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
  /** Answered by the server itself, which the user may overrule. */
  readonly #assumed = new Set<Question>();

  override connectedCallback(): void {
    super.connectedCallback();
    void this.#preview({});
  }

  async #send(dryRun: boolean): Promise<ImportedJson[]> {
    if (this.files.reduce((sum, { size }) => sum + size, 0) > MOST_BYTES) throw new Error(t('tooLarge'));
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
    toast(t('imported', { count: cooks.filter(({ duplicate }) => !duplicate).length }));
  }

  protected override render(): unknown {
    const { outcome } = this;
    const groups = (['auto', 'one', 'separate'] as const).map((group) => [group, t(group)] as const);
    const regroup = (group: string): void => void this.#preview({ group });
    const optional = [...this.#assumed].filter((question) => !this.#asked.has(question));
    const count = Array.isArray(outcome) ? outcome.filter(({ duplicate }) => !duplicate).length : 0;
    const cancel = html`<button type="button" @click=${this.done}>${common('cancel')}</button>`;
    return html`<form @submit=${submit(() => this.#store())}>
      <p class="quiet">${this.files.map(({ name }) => shortName(name)).join(', ')}</p>
      ${[...this.#asked].map((question) => this.#question(question))}
      ${this.files.length > 1 ? selectRow<string>(t('group'), groups, this.answers.group ?? 'auto', regroup) : nothing}
      ${this.#outcome()}
      ${
        optional.length > 0
          ? html`<details>
              <summary>${t('overrule')}</summary>
              <div class="stack">${optional.map((question) => this.#question(question))}</div>
            </details>`
          : nothing
      }
      ${count > 0 ? sheetFoot(count === 1 ? t('import') : t('importMany', { count }), cancel) : nothing}
    </form>`;
  }

  #question(question: Question): TemplateResult {
    const answer = (text: string): Promise<void> => this.#preview({ [question]: text });
    if (question === 'date') {
      return html`<label class="field"><span>${t('date')}</span>
        <input type="date" @change=${({ target }: Event) => answer((target as HTMLInputElement).value)}>
      </label>`;
    }
    const units: Options<string> = [
      ['C', '°C'],
      ['F', '°F'],
    ];
    const orders: Options<string> = [
      ['dmy', t('day')],
      ['mdy', t('month')],
    ];
    return html`<p><b>${t(question)}</b></p>
      ${segments(t(question), question === 'unit' ? units : orders, this.answers[question] ?? null, answer)}`;
  }

  #outcome(): unknown {
    const { outcome } = this;
    if (outcome === null) return html`<p class="placeholder" role="status">${t('reading')}</p>`;
    if (outcome instanceof Error) {
      if (!questionIn(outcome)) return html`<p class="bad" role="alert">${outcome.message}</p>`;
      // The question stands above. The server's words add the particulars, but only in English.
      return locale.language === 'en' ? html`<p class="quiet" role="alert">${outcome.message}</p>` : nothing;
    }
    return html`<ul class="cooks">${outcome.map(preview)}</ul>
      ${outcome.every(({ duplicate }) => duplicate) ? html`<p role="status">${t('nothingNew')}</p>` : nothing}`;
  }
}

export const importFiles = (files: readonly File[]): Promise<void> =>
  openSheet(t('title'), (close) => html`<pw-import .files=${files} .done=${close}></pw-import>`);
