import type { Cook } from '../model/cook.ts';
import type { ProbeRef } from '../model/probe.ts';
import { type ProbeReadings, Signals } from './signals.ts';

/** Values of probes, however many a device has: a millisecond's work, or a few before the compiler has warmed up. */
const VALUES_AT_ONCE = 128;

/** A moment at which a probe was known to be in its food, which its readings alone may not show. */
export interface Placing {
  readonly probe: ProbeRef;
  readonly at: number;
  readonly pull: number | null;
}

/** After a restart, builds the probes' signals again from stored readings, a slice at a time. */
export class HistoryLoader {
  readonly #stored: Iterator<ProbeReadings>;
  readonly #placings: Placing[];
  readonly #signals = new Signals();
  readonly #meanwhile: ((signals: Signals) => void)[] = [];

  constructor(stored: Iterable<ProbeReadings>, placings: readonly Placing[]) {
    this.#placings = placings.toSorted((a, b) => a.at - b.at);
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
      this.#placeBefore(next.value.at);
      this.#signals.record(cook, next.value);
      values += Math.max(1, next.value.probes.length);
    }
    return null;
  }

  #placeBefore(time: number): void {
    for (let [next] = this.#placings; next && next.at < time; [next] = this.#placings) {
      this.#signals.of(next.probe).beginFood(next.at, next.pull);
      this.#placings.shift();
    }
  }

  #finish(): Signals {
    this.#placeBefore(Infinity);
    this.#signals.forgetPresent();
    for (const change of this.#meanwhile) change(this.#signals);
    return this.#signals;
  }
}
