import type { Cook } from '../model/cook.ts';
import { type ProbeReadings, Signals } from './signals.ts';

/** Values of probes, however many a device has: a millisecond's work, or a few before the compiler has warmed up. */
const VALUES_AT_ONCE = 128;

/** After a restart, builds the probes' signals again from stored readings, a slice at a time. */
export class HistoryLoader {
  readonly #stored: Iterator<ProbeReadings>;
  readonly #signals = new Signals();
  readonly #meanwhile: ((signals: Signals) => void)[] = [];

  constructor(stored: Iterable<ProbeReadings>) {
    this.#stored = stored[Symbol.iterator]();
  }

  /** What has happened to the live signals meanwhile, to follow the stored readings. */
  queue(change: (signals: Signals) => void): void {
    this.#meanwhile.push(change);
  }

  /** Gives the signals once they are whole. */
  readSlice(cook: Cook): Signals | null {
    for (let values = 0; values < VALUES_AT_ONCE; ) {
      const next = this.#stored.next();
      if (next.done) return this.#finish();
      this.#signals.record(cook, next.value);
      values += Math.max(1, next.value.probes.length);
    }
    return null;
  }

  #finish(): Signals {
    this.#signals.forgetPresent();
    for (const change of this.#meanwhile) change(this.#signals);
    return this.#signals;
  }
}
