import { html } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { StateJson } from '../../api/views/state.ts';
import { LiveElement } from '../core/element.ts';
import { live } from '../core/live.ts';
import { t } from '../core/texts.ts';
import { icon } from './icons.ts';

/** The button that agrees may come up under the finger that asked, so it waits this long. */
const DOUBLE_TAP_MS = 500;

type Content = (close: () => void, state: StateJson) => unknown;

/** A dialog, which on a phone rises from the bottom. It repeats the banners, since it covers them. */
@customElement('pw-sheet')
class Sheet extends LiveElement {
  heading = '';
  content: Content = () => null;
  closed = (): void => {};

  readonly #close = (): void => this.querySelector('dialog')?.close();

  protected override firstUpdated(): void {
    this.querySelector('dialog')?.showModal();
    const input = this.querySelector<HTMLInputElement>('input[autofocus]');
    input?.focus();
    input?.select();
  }

  protected view(state: StateJson): unknown {
    const onBackdrop = ({ target, currentTarget }: Event): unknown => target === currentTarget && this.#close();
    return html`<dialog aria-label=${this.heading} @close=${this.closed} @mousedown=${onBackdrop}>
      <div class="sheet-head">
        <h2 class="grow" tabindex="-1" autofocus>${this.heading}</h2>
        <button class="round" aria-label=${t('panel.common.close')} @click=${this.#close}>${icon('close')}</button>
      </div>
      <pw-banners></pw-banners>
      <div class="sheet-body">${this.content(this.#close, state)}</div>
      <div class="toasts" role="status"></div>
    </dialog>`;
  }
}

/** Settles when it has closed. */
export function openSheet(heading: string, content: Content): Promise<void> {
  const sheet = Object.assign(new Sheet(), { heading, content });
  document.body.append(sheet);
  return new Promise((resolve) => {
    const closed = (): void => {
      removeEventListener('hashchange', closed);
      sheet.remove();
      resolve();
    };
    sheet.closed = closed;
    addEventListener('hashchange', closed);
  });
}

/** For a sheet whose content keeps a state of its own. */
export const redraw = (): void => live.ticks.emit();

export async function confirmed(question: string, consequence: string, verb: string): Promise<boolean> {
  let [agreed, isArmed] = [false, false];
  setTimeout(() => {
    isArmed = true;
    redraw();
  }, DOUBLE_TAP_MS);
  await openSheet(question, (close) => {
    const agree = (): void => {
      agreed = true;
      close();
    };
    return html`<p class="consequence">${consequence}</p>
      <div class="sheet-foot actions">
        <button @click=${close}>${t('panel.common.cancel')}</button>
        <button class="filled danger" ?disabled=${!isArmed} @click=${agree}>${verb}</button>
      </div>`;
  });
  return agreed;
}
