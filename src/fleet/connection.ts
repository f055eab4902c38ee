import { type Clock, MINUTE, SECOND } from '../common/clock.ts';
import { messageOf } from '../common/errors.ts';
import type { Log } from '../common/log.ts';
import { sleep, TimeLimitError, waitAtMost, withTimeLimit } from '../common/waiting.ts';
import type { BindKeys, Driver, DriverContext, Family } from '../devices/family.ts';
import { Gatt } from '../devices/gatt.ts';
import type { Measurement } from '../devices/measurement.ts';
import { isRadioError, type Link, type Radio, RadioError } from '../radio/radio.ts';
import type { Sightings } from './sightings.ts';
import type { DeviceError, DeviceState, Step, Timing } from './types.ts';

const FIRST_BACKOFF_MS = 2 * SECOND;
const JITTER = 0.25;
const BOND_MS = 30 * SECOND;
const HANDSHAKE_TRIES = 3;
const HANDSHAKE_PAUSE_MS = SECOND;
/** An attempt pauses the scan, so a device that is switched off and in no cook is tried only this often. */
const ABSENT_RETRY_MS = 10 * MINUTE;
/** A bond that the device has forgotten can look like any other failed connection. */
const FAILURES_BEFORE_NEW_BOND = 4;
/** A link that ends sooner than this counts against its radio. */
const STEADY_LINK_MS = MINUTE;

const STEP_NAMES: Record<Step, string> = {
  connect: 'Connecting',
  bond: 'Pairing',
  handshake: 'The handshake',
  subscribe: 'Subscribing',
  read: 'Reading',
};

export interface Surroundings {
  readonly clock: Clock;
  readonly log: Log;
  readonly radios: readonly Radio[];
  readonly bindKeys?: BindKeys;
  random(): number;
}

/** The device that a connection serves. */
export interface ConnectionOwner {
  readonly address: string;
  readonly protocol: NonNullable<Family['connection']>;
  readonly sightings: Sightings;
  timing(): Timing;
  /** How long a link may go without a temperature. */
  silenceLimitMs(): number;
  inCook(): boolean;
  driverContext(): Pick<DriverContext, 'model' | 'unitOverride' | 'silenced'>;
  stateChanged(state: DeviceState): void;
  reported(measurement: Measurement): void;
  polled(measurement: Measurement | null, driver: Driver): void;
  failed(error: DeviceError): void;
}

/** Keeps one device connected for as long as it runs, whatever goes wrong. */
export class Connection {
  /** Set while the device is being polled. */
  active: { readonly driver: Driver; readonly radio: Radio } | null = null;
  readonly #owner: ConnectionOwner;
  readonly #around: Surroundings;
  readonly #stopping = new AbortController();
  #finished: Promise<void> = Promise.resolve();
  #waking = new AbortController();
  #step: Step = 'connect';
  #failures = 0;
  #heardWhileWaiting = false;
  /** Whether the last wait passed without an advertisement. */
  #missing = false;

  constructor(owner: ConnectionOwner, around: Surroundings) {
    this.#owner = owner;
    this.#around = around;
  }

  /** `after` is the end of an earlier connection, whose link must be gone first. */
  start(after: Promise<void>): void {
    this.#finished = after.then(() => this.#run());
  }

  /** Cuts a wait short, because the device is back or is needed. */
  wake(): void {
    this.#waking.abort();
  }

  /** A device that was away is tried at once, lest the back-off outlast the grace. One that only refuses must wait. */
  advertised(): void {
    this.#heardWhileWaiting = true;
    if (this.#missing) this.wake();
  }

  stop(): Promise<void> {
    this.#stopping.abort();
    this.active = null;
    this.wake();
    return this.#finished;
  }

  async #run(): Promise<void> {
    const owner = this.#owner;
    const worthTrying = (): boolean => owner.sightings.inReach || owner.inCook();
    // This attempt will most likely fail, and so tell the user why.
    if (owner.sightings.onlyOverheard && !worthTrying()) await this.#attempt(true);
    while (!this.#stopping.signal.aborted) {
      if (!worthTrying()) {
        this.#setState('disconnected');
        await this.#wait(ABSENT_RETRY_MS);
      }
      await this.#attempt(worthTrying() || owner.sightings.onlyOverheard);
      if (!worthTrying()) continue;
      this.#setState('backoff');
      const backoffMs = FIRST_BACKOFF_MS * 2 ** (this.#failures - 1) * (1 + JITTER * this.#around.random());
      await this.#wait(Math.min(backoffMs, owner.timing().maxBackoffMs));
    }
  }

  async #wait(ms: number): Promise<void> {
    if (this.#stopping.signal.aborted) return;
    this.#waking = new AbortController();
    this.#heardWhileWaiting = false;
    await sleep(this.#around.clock, ms, this.#waking.signal).catch(() => {});
    this.#missing = !this.#heardWhileWaiting;
  }

  async #attempt(expected: boolean): Promise<void> {
    const { address, sightings } = this.#owner;
    const { clock, radios } = this.#around;
    const radio = sightings.bestToConnect(radios);
    const stopping = this.#stopping.signal;
    const startedAt = clock.elapsed();
    let link: Link | undefined;
    let mayBeStaleBond = false;
    try {
      this.#step = 'connect';
      this.#setState('connecting');
      if (!radio) throw new RadioError('unavailable', 'there is no Bluetooth adapter');
      link = await withTimeLimit(clock, this.#owner.timing().connectMs, (s) => radio.connect(address, s), stopping);
      await this.#serveUntilEnded(link, radio);
    } catch (error) {
      const wasPolling = this.active !== null;
      this.active = null;
      this.#failures++;
      const wasSteady = wasPolling && clock.elapsed() - startedAt >= STEADY_LINK_MS;
      if (radio && !wasSteady && !stopping.aborted) sightings.noteFailure(radio);
      if (!stopping.aborted && (expected || link)) this.#owner.failed(this.#describe(error));
      if (wasPolling) this.#setState('disconnected');
      const keepsFailing = this.#failures % FAILURES_BEFORE_NEW_BOND === 0 && this.#heardWhileWaiting;
      mayBeStaleBond = !stopping.aborted && (isRadioError(error, 'not_bonded') || keepsFailing);
    }
    await this.#tidyUp(async () => link?.disconnect());
    if (mayBeStaleBond && this.#owner.protocol.bond) await this.#tidyUp(async () => radio?.forgetBond(address));
  }

  async #tidyUp(work: () => Promise<void>): Promise<void> {
    await withTimeLimit(this.#around.clock, this.#owner.timing().callMs, work).catch((error) =>
      this.#around.log.debug(`${this.#owner.address}: could not tidy up: ${messageOf(error)}`),
    );
  }

  /** `AbortSignal.any` would do, but Node 20 keeps a little of each for as long as the connection runs. */
  async #serveUntilEnded(link: Link, radio: Radio): Promise<void> {
    const ending = new AbortController();
    const causes = [link.closed, this.#stopping.signal];
    const end = (): void => ending.abort(causes.find(({ aborted }) => aborted)?.reason);
    for (const cause of causes) cause.addEventListener('abort', end);
    if (causes.some(({ aborted }) => aborted)) end();
    try {
      await this.#serve(link, radio, ending.signal);
    } finally {
      for (const cause of causes) cause.removeEventListener('abort', end);
      end();
    }
  }

  /** Ends only by throwing. */
  async #serve(link: Link, radio: Radio, ended: AbortSignal): Promise<void> {
    const owner = this.#owner;
    const { clock } = this.#around;
    const step = <T>(name: Step, ms: number, work: () => Promise<T>): Promise<T> => {
      this.#step = name;
      return waitAtMost(clock, ms, work, ended);
    };
    // Each call has its own limit. This one catches a driver that waits for something else.
    const stepMs = 4 * owner.timing().callMs;
    let temperatureAt = clock.elapsed();
    const heard = (measurement: Measurement | null): void => {
      if (!measurement?.probes) return;
      temperatureAt = clock.elapsed();
      owner.sightings.note(radio);
      // A link that never yields a temperature is a failure too, and keeps the device from advertising one.
      this.#failures = 0;
    };

    this.#setState('authenticating');
    if (owner.protocol.bond) await step('bond', BOND_MS, () => link.bond());
    const driver = owner.protocol.createDriver({
      ...owner.driverContext(),
      clock,
      gatt: new Gatt(this.#guarded(link), clock, owner.timing().callMs),
      report: (measurement) => {
        if (!measurement || ended.aborted) return;
        heard(measurement);
        owner.reported(measurement);
      },
    });
    for (let attempt = 1; driver.authenticate; attempt++) {
      try {
        await step('handshake', stepMs, async () => driver.authenticate?.());
        break;
      } catch (error) {
        if (attempt === HANDSHAKE_TRIES || ended.aborted) throw error;
        await sleep(clock, HANDSHAKE_PAUSE_MS, ended);
      }
    }
    await step('subscribe', stepMs, () => driver.start());

    for (temperatureAt = clock.elapsed(); ; ) {
      const startedAt = clock.elapsed();
      const measurement = await step('read', stepMs, () => driver.poll());
      heard(measurement);
      if (clock.elapsed() - temperatureAt > owner.silenceLimitMs()) throw new TimeLimitError(owner.silenceLimitMs());
      this.active = { driver, radio };
      owner.polled(measurement, driver);
      await sleep(clock, startedAt + owner.timing().pollMs - clock.elapsed(), ended);
    }
  }

  /** A driver that throws on a notification must not take the radio down with it. */
  #guarded(link: Link): Link {
    return {
      characteristics: link.characteristics,
      closed: link.closed,
      bond: (passkey) => link.bond(passkey),
      read: (characteristic) => link.read(characteristic),
      write: (characteristic, value) => link.write(characteristic, value),
      disconnect: () => link.disconnect(),
      subscribe: (characteristic, listener) =>
        link.subscribe(characteristic, (value) => {
          try {
            listener(value);
          } catch (err) {
            this.#around.log.error({ err }, `${this.#owner.address}: could not read ${value.toString('hex')}`);
          }
        }),
    };
  }

  #describe(error: unknown): DeviceError {
    const describe = (code: DeviceError['code'], cause: string): DeviceError => ({
      step: this.#step,
      code,
      message: `${STEP_NAMES[this.#step]} failed: ${cause}`,
      at: this.#around.clock.now(),
    });
    if (this.#step === 'connect' && this.#owner.sightings.onlyOverheard) {
      return describe('out_of_reach', 'only Home Assistant hears the device, and no connection can be made through it');
    }
    if (error instanceof RadioError) return describe(error.code, error.message);
    if (error instanceof TimeLimitError) return describe('timeout', error.message);
    this.#around.log.error({ err: error }, `${this.#owner.address}: the worker crashed and will be restarted`);
    return describe('crash', messageOf(error));
  }

  #setState(state: DeviceState): void {
    if (!this.#stopping.signal.aborted) this.#owner.stateChanged(state);
  }
}
