import { SECOND } from '../common/clock.ts';
import { sleep, TimeLimitError, waitAtMost } from '../common/waiting.ts';
import type { Driver, DriverContext, Family } from '../devices/family.ts';
import { Gatt } from '../devices/gatt.ts';
import type { Measurement } from '../devices/measurement.ts';
import type { Link } from '../radio/radio.ts';
import type { FleetContext, Step, Timing } from './types.ts';

const BOND_MS = 30 * SECOND;
const HANDSHAKE_TRIES = 3;
const HANDSHAKE_PAUSE_MS = SECOND;
/** A step may take this many times a call's limit. That catches a driver that hangs outside a call. */
const CALLS_PER_STEP = 4;

/** The device at the other end of a link. */
export interface PolledDevice {
  readonly address: string;
  readonly protocol: NonNullable<Family['connection']>;
  timing(): Timing;
  /** How long a link may go without a temperature. */
  silenceLimitMs(): number;
  driverContext(): Pick<DriverContext, 'model' | 'unitOverride' | 'silenced'>;
  reported(measurement: Measurement): void;
  polled(measurement: Measurement | null, driver: Driver): void;
}

export interface PollingProgress {
  stepBegan(step: Step): void;
  temperatureCame(): void;
  /** Called before the device hears of the poll. */
  pollSucceeded(): void;
}

/** Takes one link through pairing, handshake and subscriptions, and then polls it. */
export class Polling {
  readonly #device: PolledDevice;
  readonly #context: FleetContext;
  readonly #progress: PollingProgress;
  readonly #ending = new AbortController();
  readonly #ended = this.#ending.signal;
  #temperatureAt = -Infinity;

  constructor(device: PolledDevice, context: FleetContext, progress: PollingProgress) {
    this.#device = device;
    this.#context = context;
    this.#progress = progress;
  }

  /** Ends only by throwing the cause. */
  async run(link: Link, stopping: AbortSignal): Promise<never> {
    // `AbortSignal.any` would do, but Node 20 keeps a little of each for as long as `stopping` lives.
    const causes = [link.closed, stopping];
    const end = (): void => this.#ending.abort(causes.find(({ aborted }) => aborted)?.reason);
    for (const cause of causes) cause.addEventListener('abort', end);
    if (causes.some(({ aborted }) => aborted)) end();
    try {
      if (this.#device.protocol.bond) await this.#step('bond', () => link.bond(), BOND_MS);
      const driver = this.#createDriver(link);
      if (driver.authenticate) await this.#handshake(driver);
      await this.#step('subscribe', () => driver.start());
      return await this.#poll(driver);
    } finally {
      for (const cause of causes) cause.removeEventListener('abort', end);
      end();
    }
  }

  #createDriver(link: Link): Driver {
    const device = this.#device;
    const { clock, log } = this.#context;
    return device.protocol.createDriver({
      ...device.driverContext(),
      clock,
      gatt: new Gatt(link, { clock, log, address: device.address, callMs: device.timing().callMs }),
      report: (measurement) => {
        if (!measurement || this.#ended.aborted) return;
        this.#note(measurement);
        device.reported(measurement);
      },
    });
  }

  async #handshake(driver: Driver): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.#step('handshake', async () => driver.authenticate?.());
      } catch (error) {
        if (attempt === HANDSHAKE_TRIES || this.#ended.aborted) throw error;
        await sleep(this.#context.clock, HANDSHAKE_PAUSE_MS, this.#ended);
      }
    }
  }

  async #poll(driver: Driver): Promise<never> {
    const device = this.#device;
    const { clock } = this.#context;
    this.#temperatureAt = clock.elapsed();
    for (;;) {
      const startedAt = clock.elapsed();
      const measurement = await this.#step('read', () => driver.poll());
      // The answer can come in the same moment as the end, and must not make a disconnected device live again.
      this.#ended.throwIfAborted();
      this.#note(measurement);
      const limitMs = device.silenceLimitMs();
      if (clock.elapsed() - this.#temperatureAt > limitMs) throw new TimeLimitError(limitMs);
      this.#progress.pollSucceeded();
      device.polled(measurement, driver);
      await sleep(clock, startedAt + device.timing().pollMs - clock.elapsed(), this.#ended);
    }
  }

  #note(measurement: Measurement | null): void {
    if (!measurement?.probes) return;
    this.#temperatureAt = this.#context.clock.elapsed();
    this.#progress.temperatureCame();
  }

  #step<T>(name: Step, work: () => Promise<T>, limitMs = CALLS_PER_STEP * this.#device.timing().callMs): Promise<T> {
    this.#progress.stepBegan(name);
    return waitAtMost(this.#context.clock, limitMs, work, this.#ended);
  }
}
