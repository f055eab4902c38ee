import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { PanelElement } from '../core/element.ts';
import { type CookSummary, cookName } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { badge } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { CookPages, type ListPosition, whenAndHowLong } from './cook-pages.ts';
import { importFiles } from './import-sheet.ts';
import './cook-page.ts';
import './sparkline.ts';

/** Kept while a cook's page is open, so that going back returns to the same place in the list. */
const position: ListPosition = { search: '', offset: 0 };

const row = (cook: CookSummary): TemplateResult =>
  html`<a class="card cook-row" href=${cook.endedAt ? `#/history/${cook.id}` : '#/'}>
    <span class="grow">
      <b>${cookName(cook)}</b> ${cook.endedAt ? nothing : badge({ icon: 'flame', text: t('panel.history.running'), tone: 'good' })}
      <small>${whenAndHowLong(cook)}</small>
      <small class="clipped">${cook.notes?.slice(0, 200)}</small>
    </span>
    <pw-sparkline .cookId=${cook.id}></pw-sparkline>
  </a>`;

@customElement('pw-history')
export class HistoryView extends PanelElement {
  @state() private dropping = false;
  readonly #pages = new CookPages(this, position);
  #listening = new AbortController();

  /** The whole window takes a drop: one that missed would make the browser leave the page for the file. */
  override connectedCallback(): void {
    super.connectedCallback();
    this.#listening = new AbortController();
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      this.dropping = event.type === 'dragover';
      if (event.type === 'drop') void this.#import([...event.dataTransfer.files]);
    };
    for (const type of ['dragover', 'dragleave', 'drop'] as const) addEventListener(type, onDrag, this.#listening);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#listening.abort();
  }

  async #import(files: File[]): Promise<void> {
    if (files.length === 0) return;
    await importFiles(files);
    await this.#pages.load();
  }

  protected override render(): unknown {
    const picked = ({ target }: Event): void => {
      const input = target as HTMLInputElement;
      void this.#import([...(input.files ?? [])]);
      input.value = '';
    };
    return html`<div class="stack ${this.dropping ? 'dropping' : ''}">
      <div class="page-head">
        <h1 class="grow">${t('panel.common.history')}</h1>
        <button class="tonal" @click=${() => this.querySelector<HTMLElement>('[type=file]')?.click()}>
          ${icon('upload')}${t('panel.history.import.verb')}
        </button>
        <input type="file" multiple hidden @change=${picked}>
      </div>
      ${this.#pages.render(row, html`<p class="placeholder">${t('panel.history.empty')}</p>`)}
    </div>`;
  }
}

export const view = (id: string | null): TemplateResult =>
  id
    ? html`<pw-cook-page class="page wide" .cookId=${id}></pw-cook-page>`
    : html`<pw-history class="page"></pw-history>`;
