import { type Clock, MINUTE } from '../common/clock.ts';
import type { Radio } from '../radio/radio.ts';

const RECENT_MS = MINUTE;
/** For this long a radio that failed the device comes after those that did not, however well it hears it. */
const FAILURE_MEMORY_MS = 5 * MINUTE;
const UNKNOWN_RSSI = -90;

interface Sighting {
  readonly radio: Radio;
  readonly rssi: number | null;
  readonly heardAt: number;
  failedAt: number;
}

/** Which radios hear one device, and how well. */
export class Sightings {
  readonly #clock: Clock;
  readonly #byRadio = new Map<Radio, Sighting>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  note(radio: Radio, rssi: number | null = null): void {
    const heardAt = this.#clock.elapsed();
    const before = this.#byRadio.get(radio);
    // A failure while the device was away says nothing about the radio.
    const failedAt = before && heardAt - before.heardAt <= RECENT_MS ? before.failedAt : -Infinity;
    this.#byRadio.set(radio, { radio, rssi: rssi ?? before?.rssi ?? null, heardAt, failedAt });
  }

  noteFailure(radio: Radio): void {
    const sighting = this.#byRadio.get(radio);
    if (sighting) sighting.failedAt = this.#clock.elapsed();
  }

  clear(): void {
    this.#byRadio.clear();
  }

  heardWithin(ms: number): boolean {
    return this.#within(ms).length > 0;
  }

  /** Whether a radio that can connect has heard it lately. */
  get inReach(): boolean {
    return this.#within(RECENT_MS).some(({ radio }) => radio.canConnect);
  }

  /** Heard lately, but only by radios that cannot connect. */
  get heardOnlyPassively(): boolean {
    return this.heardWithin(RECENT_MS) && !this.inReach;
  }

  /** The strongest of the recent sightings, or the one by `radio`. */
  signal(radio: Radio | null): { radio: Radio; rssi: number | null } | undefined {
    return radio ? this.#byRadio.get(radio) : this.#within(RECENT_MS).sort(strongestFirst)[0];
  }

  /** The strongest radio that has not failed lately. When all have, they take turns. */
  bestToConnect(radios: readonly Radio[]): Radio | undefined {
    const able = (radio: Radio): boolean => radio.canConnect && radio.health.current.state === 'ok';
    const forgottenAt = this.#clock.elapsed() - FAILURE_MEMORY_MS;
    const failedAt = (sighting: Sighting): number => Math.max(sighting.failedAt, forgottenAt);
    const bestWithin = (ms: number): Radio | undefined =>
      this.#within(ms)
        .sort((a, b) => failedAt(a) - failedAt(b) || strongestFirst(a, b))
        .find(({ radio }) => able(radio))?.radio;
    return bestWithin(RECENT_MS) ?? bestWithin(Infinity) ?? radios.find(able) ?? radios.find((r) => r.canConnect);
  }

  #within(ms: number): Sighting[] {
    const since = this.#clock.elapsed() - ms;
    return [...this.#byRadio.values()].filter(({ heardAt }) => heardAt >= since);
  }
}

const strongestFirst = (a: Sighting, b: Sighting): number => (b.rssi ?? UNKNOWN_RSSI) - (a.rssi ?? UNKNOWN_RSSI);
