import type { Advertisement } from '../radio/radio.ts';

const MOST_DEVICES = 100;

/** The latest frames of devices that no family knows, so that a user can send them in. */
export class Strangers {
  readonly #latest = new Map<string, Advertisement>();

  note(advertisement: Advertisement): void {
    this.#latest.delete(advertisement.address);
    this.#latest.set(advertisement.address, advertisement);
    if (this.#latest.size <= MOST_DEVICES) return;
    const [oldest = ''] = this.#latest.keys();
    this.#latest.delete(oldest);
  }

  all(): Advertisement[] {
    return [...this.#latest.values()];
  }
}
