import { LitElement, nothing } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import type { Source } from '../../common/channel.ts';
import type { Cancel } from '../../common/clock.ts';
import { live } from './live.ts';
import { textChanges } from './texts.ts';

/** Has no shadow root: older Safari would style one with an inline sheet, which the content policy forbids. */
export class PanelElement extends LitElement {
  #subscriptions: Cancel[] = [];

  /** What makes it draw again, beside its properties and the language. */
  protected follows(): Source<void>[] {
    return [];
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#subscriptions = [textChanges, ...this.follows()].map((source) => source.listen(() => this.requestUpdate()));
    this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    for (const cancel of this.#subscriptions) cancel();
  }
}

/** Drawn from the server's state, again whenever that changes and every second. */
export abstract class LiveElement extends PanelElement {
  protected abstract view(state: StateJson): unknown;

  protected override follows(): Source<void>[] {
    return [live.changes, live.ticks];
  }

  protected override render(): unknown {
    return live.state ? this.view(live.state) : nothing;
  }
}
