import type { Advertisement } from '../radio/radio.ts';

const MAX_DEVICES = 100;

/** The latest frames of devices that no family knows, so that a user can send them in. */
export class UnknownDevices {
  readonly #latest = new Map<string, Advertisement>();

  note(advertisement: Advertisement): void {
    this.#latest.delete(advertisement.address);
    this.#latest.set(advertisement.address, advertisement);
    if (this.#latest.size <= MAX_DEVICES) return;
    const [oldest = ''] = this.#latest.keys();
    this.#latest.delete(oldest);
  }

  all(): Advertisement[] {
    return [...this.#latest.values()];
  }
}
