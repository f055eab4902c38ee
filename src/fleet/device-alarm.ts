import { snap, type Unit } from '../common/temperature.ts';
import type { Driver, Limits } from '../devices/family.ts';
import { NO_LIMITS } from '../devices/limits.ts';
import { isAmbient } from '../devices/measurement.ts';
import type { DeviceRecord, ProbeSettings } from './types.ts';

/** A device that keeps refusing is left alone until the next link, as each try can hold up a poll. */
const MAX_FAILURES_PER_SETTING = 3;

/** Writes limits and the display unit to a device. Our alerts never depend on it. */
export class DeviceAlarm {
  readonly #onFailure: (error: unknown) => void;
  /** What this link was asked to set, by socket or for the display. */
  readonly #asked = new Map<number | 'display', { value: string; failures: number; failed: boolean }>();
  /** The sockets that may hold limits of ours. They are cleared even after the user has opted out. */
  readonly #armed = new Set<number>();
  #driver: Driver | null = null;
  #limits: ReadonlyMap<number, Limits> = new Map();
  #sockets: readonly ProbeSettings[] = [];
  #enabled = false;
  #displayUnit: Unit | null = null;

  constructor(onFailure: (error: unknown) => void) {
    this.#onFailure = onFailure;
  }

  /** A device may have been switched off since the last link, so everything is written again. */
  attach(driver: Driver | null): void {
    this.#driver = driver;
    this.#asked.clear();
    this.sync();
  }

  configure({ probes, deviceAlarm, displayUnit }: DeviceRecord, familyDefault: 'on' | 'off' | undefined): void {
    this.#sockets = probes.filter(({ index }) => !isAmbient(index));
    this.#enabled = familyDefault !== undefined && (deviceAlarm ?? familyDefault === 'on');
    this.#displayUnit = displayUnit;
    this.sync();
  }

  setLimits(limits: ReadonlyMap<number, Limits>): void {
    this.#limits = limits;
    this.sync();
  }

  silence(): void {
    if (this.#enabled) this.#driver?.silence?.().catch(this.#onFailure);
  }

  /** Writes whatever has changed, or has failed to be written. */
  sync(): void {
    const driver = this.#driver;
    if (!driver) return;
    for (const { index, offset } of this.#sockets) {
      if (!this.#enabled && !this.#armed.has(index)) continue;
      const { low, high } = (this.#enabled && this.#limits.get(index)) || NO_LIMITS;
      // The device knows nothing of our calibration.
      const limits = {
        low: low === null ? null : snap(low - offset),
        high: high === null ? null : snap(high - offset),
      };
      const clears = low === null && high === null;
      if (!clears) this.#armed.add(index);
      this.#ask(index, JSON.stringify(limits), async () => {
        await driver.setLimits?.(index, limits);
        if (clears && !this.#enabled) this.#armed.delete(index);
      });
    }
    const unit = this.#displayUnit;
    if (unit) this.#ask('display', unit, async () => driver.setDisplayUnit?.(unit));
  }

  #ask(setting: number | 'display', value: string, write: () => Promise<void>): void {
    const before = this.#asked.get(setting);
    const isRepeat = before?.value === value;
    if (isRepeat && (!before.failed || before.failures >= MAX_FAILURES_PER_SETTING)) return;
    const asked = { value, failures: isRepeat ? before.failures : 0, failed: false };
    this.#asked.set(setting, asked);
    write().catch((error: unknown) => {
      asked.failed = true;
      asked.failures += 1;
      this.#onFailure(error);
    });
  }
}
