import { MINUTE, SECOND } from '../common/clock.ts';
import { messageOf, textOf } from '../common/errors.ts';
import { sleep, TimeLimitError, withTimeLimit } from '../common/waiting.ts';
import { english } from '../locales/catalogue.ts';
import { msg } from '../locales/message.ts';
import { isRadioError, type Link, type Radio, RadioError } from '../radio/radio.ts';
import { type PolledDevice, Polling } from './polling.ts';
import type { Sightings } from './sightings.ts';
import type { DeviceError, DeviceState, FleetContext, Step } from './types.ts';

const FIRST_BACKOFF_MS = 2 * SECOND;
const JITTER = 0.25;
/** An attempt pauses the scan, so a device that is switched off and in no cook is tried only this often. */
const ABSENT_RETRY_MS = 10 * MINUTE;
/** A bond that the device has forgotten can look like any other failed connection. */
const FAILURES_BEFORE_NEW_BOND = 4;
/** A link that ends sooner than this counts against its radio. */
const STEADY_LINK_MS = MINUTE;

/** The device that a connection serves. */
export interface ConnectionOwner extends PolledDevice {
  readonly sightings: Sightings;
  inCook(): boolean;
  stateChanged(state: DeviceState): void;
  failed(error: DeviceError): void;
}

/** Keeps one device connected for as long as it runs, whatever goes wrong. */
export class Connection {
  /** Set while the device is being polled. */
  radio: Radio | null = null;
  readonly #owner: ConnectionOwner;
  readonly #context: FleetContext;
  readonly #stopping = new AbortController();
  #finished: Promise<void> = Promise.resolve();
  #waking = new AbortController();
  #step: Step = 'connect';
  #failures = 0;
  #heardWhileWaiting = false;
  /** Whether the last wait passed without an advertisement. */
  #missing = false;

  constructor(owner: ConnectionOwner, context: FleetContext) {
    this.#owner = owner;
    this.#context = context;
  }

  /** `after` is the end of an earlier connection, whose link must be gone first. */
  start(after: Promise<void>): void {
    this.#finished = after.then(() => this.#run());
  }

  /** Cuts a wait short, because the device is back or is needed. */
  wake(): void {
    this.#waking.abort();
  }

  /** A device that is back is tried at once, or the back-off could outlast the grace and raise `device_lost`. */
  advertised(): void {
    this.#heardWhileWaiting = true;
    if (this.#missing) this.wake();
  }

  stop(): Promise<void> {
    this.#stopping.abort();
    this.radio = null;
    this.wake();
    return this.#finished;
  }

  async #run(): Promise<void> {
    const owner = this.#owner;
    const worthTrying = (): boolean => owner.sightings.inReach || owner.inCook();
    // This attempt will most likely fail, which gives the user the `out_of_reach` error.
    if (owner.sightings.heardOnlyPassively && !worthTrying()) await this.#attempt(true);
    while (!this.#stopping.signal.aborted) {
      if (!worthTrying()) {
        this.#setState('disconnected');
        await this.#wait(ABSENT_RETRY_MS);
      }
      await this.#attempt(worthTrying() || owner.sightings.heardOnlyPassively);
      if (!worthTrying()) continue;
      this.#setState('backoff');
      const backoffMs = FIRST_BACKOFF_MS * 2 ** (this.#failures - 1) * (1 + JITTER * this.#context.random());
      await this.#wait(Math.min(backoffMs, owner.timing().maxBackoffMs));
    }
  }

  async #wait(ms: number): Promise<void> {
    if (this.#stopping.signal.aborted) return;
    this.#waking = new AbortController();
    this.#heardWhileWaiting = false;
    await sleep(this.#context.clock, ms, this.#waking.signal).catch(() => {});
    this.#missing = !this.#heardWhileWaiting;
  }

  async #attempt(expected: boolean): Promise<void> {
    const { address, sightings } = this.#owner;
    const { clock, radios } = this.#context;
    const radio = sightings.bestToConnect(radios);
    const stopping = this.#stopping.signal;
    const startedAt = clock.elapsed();
    let link: Link | undefined;
    let mayBeStaleBond = false;
    try {
      this.#step = 'connect';
      this.#setState('connecting');
      if (!radio) throw new RadioError('unavailable', msg('radio.error.noAdapter'));
      link = await withTimeLimit(clock, this.#owner.timing().connectMs, (s) => radio.connect(address, s), stopping);
      this.#setState('authenticating');
      await this.#pollingThrough(radio).run(link, stopping);
    } catch (error) {
      const wasPolling = this.radio !== null;
      this.radio = null;
      this.#failures++;
      const wasSteady = wasPolling && clock.elapsed() - startedAt >= STEADY_LINK_MS;
      if (radio && !wasSteady && !stopping.aborted) sightings.noteFailure(radio);
      if (!stopping.aborted && (expected || link)) this.#owner.failed(this.#describe(error));
      if (wasPolling) this.#setState('disconnected');
      const keepsFailing = this.#failures % FAILURES_BEFORE_NEW_BOND === 0 && this.#heardWhileWaiting;
      mayBeStaleBond = !stopping.aborted && (isRadioError(error, 'not_bonded') || keepsFailing);
    }
    await this.#cleanUp(async () => link?.disconnect());
    if (mayBeStaleBond && this.#owner.protocol.bond) await this.#cleanUp(async () => radio?.forgetBond(address));
  }

  async #cleanUp(work: () => Promise<void>): Promise<void> {
    await withTimeLimit(this.#context.clock, this.#owner.timing().callMs, work).catch((error) =>
      this.#context.log.debug(`${this.#owner.address}: could not tidy up: ${messageOf(error)}`),
    );
  }

  #pollingThrough(radio: Radio): Polling {
    return new Polling(this.#owner, this.#context, {
      stepBegan: (step) => {
        this.#step = step;
      },
      temperatureCame: () => {
        this.#owner.sightings.note(radio);
        // A link that never yields a temperature is a failure too, and keeps the device from advertising one.
        this.#failures = 0;
      },
      pollSucceeded: () => {
        this.radio = radio;
      },
    });
  }

  #describe(error: unknown): DeviceError {
    const describe = (code: DeviceError['code'], cause = textOf(error)): DeviceError => {
      const text = msg(`device.failed.${this.#step}`, { cause });
      return { step: this.#step, code, text, message: english(text), at: this.#context.clock.now() };
    };
    if (this.#step === 'connect' && this.#owner.sightings.heardOnlyPassively) {
      return describe('out_of_reach', msg('device.error.outOfReach'));
    }
    if (error instanceof RadioError) return describe(error.code);
    if (error instanceof TimeLimitError) return describe('timeout');
    this.#context.log.error({ err: error }, `${this.#owner.address}: the worker crashed and will be restarted`);
    return describe('crash');
  }

  #setState(state: DeviceState): void {
    if (!this.#stopping.signal.aborted) this.#owner.stateChanged(state);
  }
}
