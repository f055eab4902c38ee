import { html, type ReactiveControllerHost } from 'lit';
import { errorText } from './error-text.ts';
import { t } from './texts.ts';

/** Something that an element fetches. Only the latest request counts, and what it had stays until that answers. */
export class Loaded<Value> {
  value: Value | undefined;
  readonly #host: ReactiveControllerHost;
  #error: string | null = null;
  #fetch: (() => Promise<Value>) | null = null;

  constructor(host: ReactiveControllerHost) {
    this.#host = host;
  }

  async load(fetch: () => Promise<Value>): Promise<void> {
    this.#fetch = fetch;
    try {
      const value = await fetch();
      if (this.#fetch !== fetch) return;
      [this.value, this.#error] = [value, null];
    } catch (error) {
      if (this.#fetch === fetch) this.#error = errorText(error);
    }
    this.#host.requestUpdate();
  }

  async reload(): Promise<void> {
    const fetch = this.#fetch;
    if (fetch) await this.load(() => fetch());
  }

  render(show: (value: Value) => unknown): unknown {
    if (this.#error !== null) {
      return html`<div class="notice bad" role="alert">
        <p class="grow">${this.#error}</p>
        <button @click=${() => this.reload()}>${t('panel.common.retry')}</button>
      </div>`;
    }
    return this.value === undefined ? html`<p class="placeholder">${t('panel.common.loading')}</p>` : show(this.value);
  }
}
