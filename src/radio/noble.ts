import { Channel } from '../common/channel.ts';
import { type Cancel, type Clock, MINUTE, SECOND } from '../common/clock.ts';
import { messageOf } from '../common/errors.ts';
import { HealthState } from '../common/health.ts';
import type { Log } from '../common/log.ts';
import { sleep } from '../common/waiting.ts';
import { type Bindings, loadBindings } from './noble/bindings.ts';
import { initialise, release } from './noble/hci-quirks.ts';
import { badAdapter, diagnose, healthOfState, NO_ANSWER } from './noble/health.ts';
import { NobleSession } from './noble/session.ts';
import { type Advertisement, type Link, type Radio, RadioError } from './radio.ts';

export interface NobleOptions {
  readonly clock: Clock;
  readonly log: Log;
  /** `hci1`. Linux only. Default: the first that is switched on. */
  readonly adapter?: string;
}

/** Seldom, since noble never frees the socket object of a failed try. */
const RETRY_MS = MINUTE;
const ANSWER_LIMIT_MS = 10 * SECOND;

/** Bluetooth on an adapter of our own, through noble. */
export class NobleRadio implements Radio {
  readonly name = 'noble';
  readonly canConnect = true;
  readonly health = new HealthState({ state: 'starting', code: 'starting', message: 'Looking for Bluetooth' });
  readonly advertisements = new Channel<Advertisement>((error) => this.#logFault(error));
  readonly #options: NobleOptions;
  #running: AbortController | null = null;
  #bindings: Bindings | null = null;
  #session: NobleSession | null = null;
  #stopWaiting: Cancel = () => {};

  constructor(options: NobleOptions) {
    this.#options = options;
  }

  start(): void {
    if (this.#running) return;
    this.#running = new AbortController();
    void this.#run(this.#running.signal);
  }

  async connect(address: string, signal: AbortSignal): Promise<Link> {
    signal.throwIfAborted();
    if (!this.#session) throw new RadioError('unavailable', this.health.current.message);
    return this.#session.connect(address, signal);
  }

  /** The keys last only as long as the link. */
  async forgetBond(address: string): Promise<void> {
    await this.#session?.disconnect(address);
  }

  async stop(): Promise<void> {
    const [bindings, session] = [this.#bindings, this.#session];
    this.#running?.abort();
    this.#running = this.#bindings = this.#session = null;
    this.#stopWaiting();
    this.health.set({ state: 'off', code: 'stopped', message: 'Bluetooth is stopped' });
    await session?.stop();
    if (bindings) release(bindings);
  }

  /** Ends once noble runs, since from then on it watches the adapter by itself. */
  async #run(stopped: AbortSignal): Promise<void> {
    const { clock, log, adapter } = this.#options;
    const number = adapter ? /^hci(\d+)$/i.exec(adapter)?.[1] : undefined;
    if (adapter && number === undefined) return this.health.set(badAdapter(adapter));
    while (!stopped.aborted) {
      try {
        const bindings = await loadBindings(number === undefined ? undefined : Number(number));
        if (stopped.aborted) return;
        bindings.on('stateChange', (state: string) => stopped.aborted || this.#follow(bindings, state));
        bindings.on('scanStart', () => this.#scanStarted());
        this.#awaitScan();
        initialise(bindings, (error) => this.#logFault(error));
        this.#bindings = bindings;
        return;
      } catch (error) {
        if (stopped.aborted) return;
        this.#stopWaiting();
        const health = diagnose(error);
        if (health.code !== this.health.current.code) log.debug(`noble: ${messageOf(error)}`);
        this.health.set(health);
      }
      await sleep(clock, RETRY_MS, stopped).catch(() => {});
    }
  }

  #follow(bindings: Bindings, state: string): void {
    this.#stopWaiting();
    this.#session?.abandon();
    this.#session = null;
    if (state !== 'poweredOn') {
      this.health.set(healthOfState(state));
      return;
    }
    this.#session = new NobleSession({
      bindings,
      clock: this.#options.clock,
      onFault: (error) => this.#logFault(error),
    });
    this.#session.advertisements.listen((advertisement) => this.advertisements.emit(advertisement));
    this.#awaitScan();
    this.#session.scan();
  }

  #awaitScan(): void {
    this.#stopWaiting = this.#options.clock.after(ANSWER_LIMIT_MS, () => this.health.set(NO_ANSWER));
  }

  #scanStarted(): void {
    if (!this.#session) return;
    this.#stopWaiting();
    const { adapter } = this.#options;
    this.health.set({ state: 'ok', code: 'ok', message: adapter ? `noble on ${adapter}` : 'noble' });
  }

  #logFault(error: unknown): void {
    this.#options.log.error({ err: error }, `A Bluetooth packet could not be handled: ${messageOf(error)}`);
  }
}
