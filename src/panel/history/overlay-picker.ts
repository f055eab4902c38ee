import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { overlays } from '../cook/overlay.ts';
import { PanelElement } from '../core/element.ts';
import { type CookSummary, cookName } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { openSheet } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';
import { CookPages, whenAndHowLong } from './cook-pages.ts';
import './sparkline.ts';

@customElement('pw-overlay-picker')
export class OverlayPicker extends PanelElement {
  @property() cookId = '';
  @property({ attribute: false }) done!: () => void;
  readonly #pages = new CookPages(this);

  protected override render(): unknown {
    const row = (cook: CookSummary): unknown => {
      const choose = act(() => overlays.choose(this.cookId, cook.id).then(this.done));
      const isItself = cook.id === this.cookId;
      return html`<button class="card cook-row" ?disabled=${isItself} @click=${choose}>
        <span class="grow"><b>${cookName(cook)}</b> <small>${isItself ? t('panel.history.compare.itself') : whenAndHowLong(cook)}</small></span>
        <pw-sparkline .cookId=${cook.id}></pw-sparkline>
      </button>`;
    };
    return html`<p class="quiet">${t('panel.history.compare.explained')}</p>${this.#pages.render(row, null)}`;
  }
}

export const pickOverlay = (cookId: string): Promise<void> =>
  openSheet(
    t('panel.history.compare.title'),
    (close) => html`<pw-overlay-picker class="stack" .cookId=${cookId} .done=${close}></pw-overlay-picker>`,
  );
