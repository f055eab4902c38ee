import type { Cook } from '../cook.ts';
import { type Recorded, Watchlist } from './watchlist.ts';

/** Values of probes, however many a device has: a millisecond's work, or a few before the compiler has warmed up. */
const VALUES_AT_ONCE = 128;

/** After a restart, builds the probes' histories again from stored readings, a slice at a time. */
export class Recall {
  readonly #stored: Iterator<Recorded>;
  readonly #watchlist = new Watchlist();
  readonly #meanwhile: Recorded[] = [];

  constructor(stored: Iterable<Recorded>) {
    this.#stored = stored[Symbol.iterator]();
  }

  /** A live reading, to follow the stored ones. */
  queue(reading: Recorded): void {
    this.#meanwhile.push(reading);
  }

  /** Gives the histories once they are whole. */
  readSlice(cook: Cook): Watchlist | null {
    for (let values = 0; values < VALUES_AT_ONCE; ) {
      const next = this.#stored.next();
      if (next.done) return this.#finish(cook);
      this.#watchlist.record(cook, next.value);
      values += Math.max(1, next.value.probes.length);
    }
    return null;
  }

  #finish(cook: Cook): Watchlist {
    // What was stored is not live.
    for (const { history } of this.#watchlist.all()) history.celsius = null;
    for (const reading of this.#meanwhile) this.#watchlist.record(cook, reading);
    return this.#watchlist;
  }
}
