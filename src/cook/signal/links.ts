import type { Gap } from '../model/cook.ts';

/** Which devices of the cook are silent, and the gaps that this leaves in the record. */
export class Links {
  readonly #openGaps = new Map<string, Gap>();
  readonly #missedSince = new Map<string, number>();
  #changedGaps: Gap[] = [];

  constructor(openGaps: readonly Gap[]) {
    for (const gap of openGaps) this.#openGaps.set(gap.address, gap);
  }

  /** The time of day of its last reading, while it is silent. */
  silentSince(address: string): number | null {
    return this.#openGaps.get(address)?.from ?? null;
  }

  /** In elapsed time, while it is silent. It lies ahead for a device that is left to its phone app until then. */
  missedSince(address: string): number | null {
    return this.#missedSince.get(address) ?? null;
  }

  /** A gap begins, unless one is open. */
  lose(address: string, silentSince: number, missedSince: number): void {
    this.#missedSince.set(address, missedSince);
    if (this.#openGaps.has(address)) return;
    const gap = { address, from: silentSince, to: null };
    this.#openGaps.set(address, gap);
    this.#changedGaps.push(gap);
  }

  endSilence(address: string, at: number): void {
    this.#missedSince.delete(address);
    const gap = this.#openGaps.get(address);
    if (gap) this.#changedGaps.push({ ...gap, to: Math.max(at, gap.from) });
    this.#openGaps.delete(address);
  }

  /** One that is already over, as when the program itself stood still. */
  addGap(address: string, from: number, to: number): void {
    if (!this.#openGaps.has(address)) this.#changedGaps.push({ address, from, to });
  }

  /** The gaps that have begun or ended since the last call. */
  takeGaps(): Gap[] {
    const gaps = this.#changedGaps;
    this.#changedGaps = [];
    return gaps;
  }
}
