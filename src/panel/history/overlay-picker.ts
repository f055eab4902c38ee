import { html } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { overlays } from '../cook/overlay.ts';
import { PanelElement } from '../core/element.ts';
import { type CookSummary, cookName } from '../core/names.ts';
import { texts } from '../core/texts.ts';
import { openSheet } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';
import { CookPages, whenAndHowLong } from './cook-pages.ts';
import './sparkline.ts';

const t = texts({
  title: ['Compare with another cook', 'Mit einem anderen Garvorgang vergleichen'],
  explained: [
    'Its curves are drawn dashed, from the same start.',
    'Seine Kurven erscheinen gestrichelt, ab demselben Start.',
  ],
  itself: ['This cook', 'Dieser Garvorgang'],
});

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
        <span class="grow"><b>${cookName(cook)}</b> <small>${isItself ? t('itself') : whenAndHowLong(cook)}</small></span>
        <pw-sparkline .cookId=${cook.id}></pw-sparkline>
      </button>`;
    };
    return html`<p class="quiet">${t('explained')}</p>${this.#pages.render(row, null)}`;
  }
}

export const pickOverlay = (cookId: string): Promise<void> =>
  openSheet(
    t('title'),
    (close) => html`<pw-overlay-picker class="stack" .cookId=${cookId} .done=${close}></pw-overlay-picker>`,
  );
