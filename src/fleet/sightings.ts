import { type Clock, MINUTE } from '../common/clock.ts';
import type { Radio } from '../radio/radio.ts';

const RECENT_MS = MINUTE;
/** Each failure in a row counts as this much weaker a signal, so that connections move to another radio. */
const FAILURE_PENALTY_DB = 30;
const UNKNOWN_RSSI = -90;

interface Sighting {
  readonly radio: Radio;
  rssi: number | null;
  heardAt: number;
  failures: number;
}

/** Which radios hear one device, and how well. */
export class Sightings {
  readonly #clock: Clock;
  readonly #byRadio = new Map<Radio, Sighting>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  note(radio: Radio, rssi: number | null = null): void {
    const sighting = this.#byRadio.get(radio) ?? { radio, rssi, heardAt: 0, failures: 0 };
    this.#byRadio.set(radio, Object.assign(sighting, { rssi: rssi ?? sighting.rssi, heardAt: this.#clock.elapsed() }));
  }

  noteOutcome(radio: Radio, connected: boolean): void {
    const sighting = this.#byRadio.get(radio);
    if (sighting) sighting.failures = connected ? 0 : sighting.failures + 1;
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

  get onlyOverheard(): boolean {
    return this.heardWithin(RECENT_MS) && !this.inReach;
  }

  /** The strongest of the recent sightings, or the one by `radio`. */
  signal(radio: Radio | null): { radio: Radio; rssi: number | null } | undefined {
    return radio ? this.#byRadio.get(radio) : best(this.#within(RECENT_MS), ({ rssi }) => rssi ?? UNKNOWN_RSSI);
  }

  bestToConnect(radios: readonly Radio[]): Radio | undefined {
    const able = ({ radio }: Sighting): boolean => radio.canConnect && radio.health.current.state === 'ok';
    const score = ({ rssi, failures }: Sighting): number => (rssi ?? UNKNOWN_RSSI) - failures * FAILURE_PENALTY_DB;
    const sighting =
      best(this.#within(RECENT_MS).filter(able), score) ?? best(this.#within(Infinity).filter(able), score);
    return sighting?.radio ?? radios.find(({ canConnect }) => canConnect);
  }

  #within(ms: number): Sighting[] {
    const since = this.#clock.elapsed() - ms;
    return [...this.#byRadio.values()].filter(({ heardAt }) => heardAt >= since);
  }
}

function best(sightings: Sighting[], score: (sighting: Sighting) => number): Sighting | undefined {
  return sightings.sort((a, b) => score(b) - score(a))[0];
}
