import type { Unit } from '../common/temperature.ts';
import type { Driver, Limits } from '../devices/family.ts';
import { isAmbient } from '../devices/measurement.ts';
import type { DeviceRecord } from './types.ts';

const NO_LIMITS: Limits = { low: null, high: null };

/** Keeps a device's own beeper and display in step with us. Our alerts never depend on it. */
export class DeviceAlarm {
  readonly #onFailure: (error: unknown) => void;
  readonly #written = new Map<number, Limits>();
  #driver: Driver | null = null;
  #limits: ReadonlyMap<number, Limits> = new Map();
  #sockets: number[] = [];
  #enabled = false;
  #displayUnit: Unit | null = null;
  #writtenUnit: Unit | null = null;

  constructor(onFailure: (error: unknown) => void) {
    this.#onFailure = onFailure;
  }

  /** A device may have been switched off since the last link, so everything is written again. */
  attach(driver: Driver | null): void {
    this.#driver = driver;
    this.#written.clear();
    this.#writtenUnit = null;
    this.#sync();
  }

  configure({ probes, deviceAlarm, displayUnit }: DeviceRecord, familyDefault: 'on' | 'off' | undefined): void {
    this.#sockets = probes.map(({ index }) => index).filter((index) => !isAmbient(index));
    this.#enabled = familyDefault !== undefined && (deviceAlarm ?? familyDefault === 'on');
    this.#displayUnit = displayUnit;
    this.#sync();
  }

  setLimits(limits: ReadonlyMap<number, Limits>): void {
    this.#limits = limits;
    this.#sync();
  }

  silence(): void {
    if (this.#enabled) this.#driver?.silence?.().catch(this.#onFailure);
  }

  #sync(): void {
    const driver = this.#driver;
    if (!driver) return;
    for (const index of this.#sockets) {
      const written = this.#written.get(index);
      // Once it is turned off, only what we wrote ourselves is cleared.
      if (!this.#enabled && !written) continue;
      const limits = (this.#enabled && this.#limits.get(index)) || NO_LIMITS;
      if (limits.low === written?.low && limits.high === written.high) continue;
      this.#written.set(index, limits);
      driver.setLimits?.(index, limits).catch(this.#onFailure);
    }
    if (this.#displayUnit && this.#displayUnit !== this.#writtenUnit) {
      this.#writtenUnit = this.#displayUnit;
      driver.setDisplayUnit?.(this.#displayUnit).catch(this.#onFailure);
    }
  }
}
