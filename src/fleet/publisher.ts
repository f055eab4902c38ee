import { type Cancel, type Clock, SECOND } from '../common/clock.ts';
import type { Values } from './types.ts';

const BURST = 6;
const SPACING_MS = SECOND;

export interface PublishedDevice {
  isLive(): boolean;
  values(): Values;
  /** How often values that have not changed are published again. */
  repeatMs(): number;
  publish(values: Values, live: boolean): void;
}

/** Decides when a device's values become a reading. */
export class Publisher {
  readonly #clock: Clock;
  readonly #device: PublishedDevice;
  #last = { json: '', at: -Infinity, live: false };
  #busyUntil = -Infinity;
  #cancelPending: Cancel | null = null;

  constructor(clock: Clock, device: PublishedDevice) {
    this.#clock = clock;
    this.#device = device;
  }

  get lastWasLive(): boolean {
    return this.#last.live;
  }

  /** Lets a few changes through at once, then one a second. The last one is delayed, never dropped. */
  publishIfChanged(): void {
    if (this.#cancelPending || !this.#shouldPublish()) return;
    const now = this.#clock.elapsed();
    this.#busyUntil = Math.max(this.#busyUntil, now) + SPACING_MS;
    const waitMs = this.#busyUntil - now - BURST * SPACING_MS;
    if (waitMs <= 0) this.publishNow();
    else this.#cancelPending = this.#clock.after(waitMs, () => this.publishNow());
  }

  /** That a device is lost is published only once. */
  publishNow(): void {
    this.cancel();
    const live = this.#device.isLive();
    if (!live && !this.#last.live) return;
    const values = this.#device.values();
    this.#last = { json: JSON.stringify(values), at: this.#clock.elapsed(), live };
    this.#device.publish(values, live);
  }

  cancel(): void {
    this.#cancelPending?.();
    this.#cancelPending = null;
  }

  #shouldPublish(): boolean {
    const { json, at, live } = this.#last;
    const due = this.#clock.elapsed() - at >= this.#device.repeatMs();
    return due || !live || JSON.stringify(this.#device.values()) !== json;
  }
}
