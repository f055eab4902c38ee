import { english } from '../locales/catalogue.ts';
import type { Message } from '../locales/message.ts';
import { Channel, type Source } from './channel.ts';

/** How an outside part (Bluetooth, the broker, Home Assistant, the disk) is doing. */
export interface Health {
  /** `off`: not set up, which is no fault. */
  readonly state: 'ok' | 'starting' | 'off' | 'problem';
  /** Names the cause for programs and translations, as `no_adapter`. Public API. */
  readonly code: string;
  readonly text: Message;
  /** What the user can do about it. */
  readonly fixText?: Message;
  /** `text` and `fixText` in English. */
  readonly message: string;
  readonly fix?: string;
}

export const health = (state: Health['state'], code: string, text: Message, fixText?: Message): Health => ({
  ...{ state, code, text, message: english(text) },
  ...(fixText && { fixText, fix: english(fixText) }),
});

export interface HealthSource {
  readonly current: Health;
  readonly changes: Source<Health>;
}

/** Holds a part's health and tells listeners only of real changes, so a retry loop can set it on every round. */
export class HealthState implements HealthSource {
  readonly changes = new Channel<Health>();
  #current: Health;

  constructor(initial: Health) {
    this.#current = initial;
  }

  get current(): Health {
    return this.#current;
  }

  set(next: Health): void {
    if (next.code === this.#current.code && next.message === this.#current.message) return;
    this.#current = next;
    this.changes.emit(next);
  }
}
