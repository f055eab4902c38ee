import { HOUR, MINUTE } from '../common/clock.ts';
import type { ProbeRef } from '../cook/model/probe.ts';
import type { Point } from '../cook/signal/series.ts';
import { WORTH_BACKDATING_MS, wentOnAt } from '../cook/signal/went-on.ts';
import type { Reading } from '../fleet/types.ts';

const KEPT_MS = 12 * HOUR;
/** One reading a minute: about 200 kB for a device with four probes. Losses of the link may add as many again. */
const MAX_READINGS = (2 * KEPT_MS) / MINUTE;

const minuteOf = ({ at }: Reading): number => Math.floor(at / MINUTE);

/** The last hours of thermometers that are in no cook, so that a cook which is set up late can begin on time. */
export class RecentReadings {
  readonly #byAddress = new Map<string, Reading[]>();

  add(reading: Reading): void {
    const { address, at, live } = reading;
    let readings = this.#byAddress.get(address) ?? [];
    const last = readings.at(-1);
    // After the clock was set back, the earlier readings have times that are still to come.
    if (last && last.at > at) readings = [];
    // The first reading on a link stays, since it ends a gap.
    else if (live && last?.live && readings.at(-2)?.live && minuteOf(last) === minuteOf(reading)) readings.pop();
    readings.push(reading);
    while (readings.length > MAX_READINGS || at - (readings[0]?.at ?? at) > KEPT_MS) readings.shift();
    this.#byAddress.set(address, readings);
  }

  /** Oldest first. */
  of(address: string): readonly Reading[] {
    return this.#byAddress.get(address) ?? [];
  }

  pointsOf({ address, probeIndex }: ProbeRef): Point[] {
    return this.of(address).flatMap(({ at, probes }) => {
      const celsius = probes.find(({ index }) => index === probeIndex)?.celsius ?? null;
      return celsius === null ? [] : { at, celsius, moved: false };
    });
  }

  /** When the first of these probes began to heat, or now. */
  wentOnAt(probes: readonly ProbeRef[], now: number): number {
    const current = probes
      .map((probe) => this.pointsOf(probe))
      .filter((points) => now - (points.at(-1)?.at ?? 0) <= HOUR);
    const first = Math.min(now, ...current.map((points) => wentOnAt(points) ?? now));
    return now - first >= WORTH_BACKDATING_MS ? first : now;
  }

  /** A device's readings between two times, which are then a cook's. The others are forgotten. */
  take(address: string, from: number, until: number): Reading[] {
    const readings = this.of(address).filter(({ at }) => at >= from && at < until);
    this.forget(address);
    return readings;
  }

  forget(address: string): void {
    this.#byAddress.delete(address);
  }
}
