import type { Cancel, Clock } from '../common/clock.ts';
import { snap } from '../common/temperature.ts';
import type { Measurement } from '../devices/measurement.ts';
import type { ProbeSettings, ProbeView, Values } from './types.ts';

const NOTHING: Measurement = {};

const finiteOrNull = (value: number | null | undefined): number | null =>
  typeof value === 'number' && Number.isFinite(value) ? snap(value) : null;

/** The latest values of one device. A probe with no recent reading gives `null`, never its old temperature. */
export class LiveValues {
  /** Everything but the probes, as last reported, even if the device is no longer live. */
  facts: Omit<Measurement, 'probes'> = {};
  lastReadAt: number | null = null;
  readonly #clock: Clock;
  readonly #onExpiry: () => void;
  readonly #fresh = new Map<number, { celsius: number | null; staleAt: number }>();
  readonly #last = new Map<number, { celsius: number; at: number }>();
  #cancelExpiry: Cancel | null = null;

  constructor(clock: Clock, onExpiry: () => void) {
    this.#clock = clock;
    this.#onExpiry = onExpiry;
  }

  get live(): boolean {
    return this.#fresh.size > 0;
  }

  take({ probes = {}, details, ...facts }: Measurement, lifeMs: number): void {
    this.facts = { ...this.facts, ...facts, details: { ...this.facts.details, ...details } };
    for (const [key, value] of Object.entries(probes)) {
      const celsius = finiteOrNull(value);
      this.lastReadAt = this.#clock.now();
      this.#fresh.set(Number(key), { celsius, staleAt: this.#clock.elapsed() + lifeMs });
      if (celsius !== null) this.#last.set(Number(key), { celsius, at: this.lastReadAt });
    }
    if (!this.#cancelExpiry) this.#scheduleExpiry();
  }

  clear(): void {
    this.#fresh.clear();
    this.#cancelExpiry?.();
    this.#cancelExpiry = null;
  }

  probe(settings: ProbeSettings): ProbeView {
    const fresh = this.#fresh.get(settings.index);
    const last = this.#last.get(settings.index);
    const calibrated = (celsius: number): number => snap(celsius + settings.offset);
    return {
      ...settings,
      celsius: fresh && fresh.celsius !== null ? calibrated(fresh.celsius) : null,
      unplugged: fresh ? fresh.celsius === null : null,
      last: last ? { celsius: calibrated(last.celsius), at: last.at } : null,
    };
  }

  values(probes: readonly ProbeSettings[]): Values {
    return {
      ...this.extras(),
      probes: probes.map((each) => ({ index: each.index, celsius: this.probe(each).celsius })),
    };
  }

  extras(): Omit<Values, 'probes'> {
    const { battery, batteryLow, propane, humidity, dewPoint, pressure, heating } = this.live ? this.facts : NOTHING;
    return {
      battery: finiteOrNull(battery && Math.round(battery)),
      propane: finiteOrNull(propane),
      humidity: finiteOrNull(humidity),
      dewPoint: finiteOrNull(dewPoint),
      pressure: finiteOrNull(pressure),
      heating: heating ?? null,
      ...(batteryLow !== undefined && { batteryLow }),
    };
  }

  #scheduleExpiry(): void {
    this.#cancelExpiry = null;
    if (!this.live) return;
    const firstStaleAt = Math.min(...[...this.#fresh.values()].map(({ staleAt }) => staleAt));
    this.#cancelExpiry = this.#clock.after(Math.ceil(firstStaleAt - this.#clock.elapsed()), () => {
      const stale = [...this.#fresh].filter(([, { staleAt }]) => staleAt <= this.#clock.elapsed());
      for (const [index] of stale) this.#fresh.delete(index);
      this.#scheduleExpiry();
      if (stale.length > 0) this.#onExpiry();
    });
  }
}
