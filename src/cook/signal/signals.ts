import { MINUTE } from '../../common/clock.ts';
import type { ProbeValue } from '../../fleet/types.ts';
import { type Cook, foodOn, pitOf } from '../model/cook.ts';
import { pullCelsius } from '../model/food.ts';
import type { ProbeRef } from '../model/probe.ts';
import { HOTTEST_FOOD } from './air.ts';
import { Signal } from './signal.ts';

/** A reading, live or from the store. */
export interface ProbeReadings {
  readonly address: string;
  readonly at: number;
  readonly probes: readonly ProbeValue[];
}

/** An older reading of the pit says nothing of the air now. */
const PIT_HOLDS_MS = 5 * MINUTE;

/** The signal of every probe in the cook. One device's reading costs little more in a cook of many. */
export class Signals {
  readonly #byAddress = new Map<string, Map<number, Signal>>();

  /** By probe index. */
  on(address: string): ReadonlyMap<number, Signal> {
    return this.#byAddress.get(address) ?? new Map();
  }

  of({ address, probeIndex }: ProbeRef): Signal {
    const device = this.#byAddress.get(address) ?? new Map<number, Signal>();
    const signal = device.get(probeIndex) ?? new Signal();
    this.#byAddress.set(address, device.set(probeIndex, signal));
    return signal;
  }

  /** A probe that the reading lacks counts as empty. */
  record(cook: Cook, { address, at, probes }: ProbeReadings): void {
    for (const { index, celsius } of probes)
      if (celsius !== null) this.#add(cook, { address, probeIndex: index }, at, celsius);
    for (const [index, signal] of this.on(address)) {
      if (!probes.some((probe) => probe.index === index && probe.celsius !== null)) signal.addEmpty(at);
    }
  }

  /** What a device reads as it joins the cook, which is not a reading of the cook. */
  join(address: string, probes: readonly ProbeValue[]): void {
    for (const { index, celsius } of probes) this.of({ address, probeIndex: index }).celsius = celsius;
  }

  lose(address: string): void {
    for (const signal of this.on(address).values()) signal.lose();
  }

  /** For signals that were made from stored readings, none of which is live. */
  forgetPresent(): void {
    for (const signal of [...this.#byAddress.values()].flatMap((device) => [...device.values()])) {
      signal.lose();
      signal.emptySince = null;
    }
  }

  #add(cook: Cook, probe: ProbeRef, at: number, celsius: number): void {
    const food = foodOn(cook, probe);
    const pit = food && pitOf(cook, food);
    const air = pit && this.of(pit.probe).all.last;
    const pull = food ? pullCelsius(food) : null;
    const isAirKnown = air !== undefined && at - air.at <= PIT_HOLDS_MS;
    this.of(probe).add(
      at,
      celsius,
      isAirKnown ? air.celsius : null,
      pull !== null && pull <= HOTTEST_FOOD ? pull : null,
    );
  }
}
