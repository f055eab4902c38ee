import { type Cancel, SECOND } from '../../common/clock.ts';
import { request } from '../core/api.ts';
import { LiveElement } from '../core/element.ts';
import { Loaded } from '../core/loaded.ts';

const POLL_INTERVAL_MS = SECOND;

/** Fetches its data again and again while it is on show. The bridge's traffic is too much for every open socket. */
export abstract class PolledElement<Reply> extends LiveElement {
  protected readonly reply = new Loaded<Reply>(this);
  protected abstract readonly path: string;
  #stop: Cancel = () => {};

  override connectedCallback(): void {
    super.connectedCallback();
    let timer: ReturnType<typeof setTimeout> | undefined;
    let stopped = false;
    const round = async (): Promise<void> => {
      if (!document.hidden) await this.refresh();
      if (!stopped) timer = setTimeout(round, POLL_INTERVAL_MS);
    };
    this.#stop = () => {
      stopped = true;
      clearTimeout(timer);
    };
    void round();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#stop();
  }

  protected refresh(): Promise<void> {
    return this.reply.load(() => request('GET', this.path));
  }
}
