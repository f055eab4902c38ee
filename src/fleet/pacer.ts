import { type Cancel, type Clock, SECOND } from '../common/clock.ts';

const BURST = 6;
const SPACING_MS = SECOND;

/** Lets a few changes through at once, then one a second. The last one is delayed, never dropped. */
export class Pacer {
  readonly #clock: Clock;
  readonly #action: () => void;
  #busyUntil = -Infinity;
  #cancelPending: Cancel | null = null;

  constructor(clock: Clock, action: () => void) {
    this.#clock = clock;
    this.#action = action;
  }

  request(): void {
    if (this.#cancelPending) return;
    const now = this.#clock.elapsed();
    this.#busyUntil = Math.max(this.#busyUntil, now) + SPACING_MS;
    const waitMs = this.#busyUntil - now - BURST * SPACING_MS;
    if (waitMs <= 0) this.runNow();
    else this.#cancelPending = this.#clock.after(waitMs, () => this.runNow());
  }

  runNow(): void {
    this.cancel();
    this.#action();
  }

  cancel(): void {
    this.#cancelPending?.();
    this.#cancelPending = null;
  }
}
