import { type Cancel, MINUTE, SECOND } from '../../common/clock.ts';
import { messageOf } from '../../common/errors.ts';
import { health } from '../../common/health.ts';
import { sleep } from '../../common/waiting.ts';
import { msg } from '../../locales/message.ts';
import { AdapterRadio } from '../adapter-radio.ts';
import type { Link } from '../radio.ts';
import { type Bindings, loadBindings } from './bindings.ts';
import { initialise, shutDown } from './hci-quirks.ts';
import { badAdapter, diagnose, healthOfState, NO_ANSWER } from './health.ts';
import { NobleSession } from './session.ts';

/** Seldom, since noble never frees the socket object of a failed try. */
const RETRY_MS = MINUTE;
const ANSWER_LIMIT_MS = 10 * SECOND;

/** Bluetooth on an adapter of our own, through noble. */
export class NobleRadio extends AdapterRadio {
  readonly name = 'noble';
  #bindings: Bindings | null = null;
  #session: NobleSession | null = null;
  #stopWaiting: Cancel = () => {};

  async connect(address: string, signal: AbortSignal): Promise<Link> {
    signal.throwIfAborted();
    return this.available(this.#session).connect(address, signal);
  }

  /** The keys last only as long as the link. */
  async forgetBond(address: string): Promise<void> {
    await this.#session?.disconnect(address);
  }

  protected async release(): Promise<void> {
    const [bindings, session] = [this.#bindings, this.#session];
    this.#bindings = this.#session = null;
    this.#stopWaiting();
    await session?.stop();
    if (bindings) shutDown(bindings);
  }

  /** Ends once noble runs, since from then on it watches the adapter by itself. */
  protected async run(stopped: AbortSignal): Promise<void> {
    const { clock, log, adapter } = this.options;
    const number = adapter ? /^hci(\d+)$/i.exec(adapter)?.[1] : undefined;
    if (adapter && number === undefined) return this.health.set(badAdapter(adapter));
    while (!stopped.aborted) {
      try {
        const bindings = await loadBindings(number === undefined ? undefined : Number(number));
        if (stopped.aborted) return;
        bindings.on('stateChange', (state: string) => stopped.aborted || this.#follow(bindings, state));
        bindings.on('scanStart', () => this.#scanStarted());
        this.#awaitScan();
        initialise(bindings, this.logFault);
        this.#bindings = bindings;
        return;
      } catch (error) {
        if (stopped.aborted) return;
        this.#stopWaiting();
        const trouble = diagnose(error);
        if (trouble.health.code !== this.health.current.code) log.debug(`noble: ${messageOf(error)}`);
        this.health.set(trouble.health);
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
    this.#session = new NobleSession({ bindings, clock: this.options.clock, onFault: this.logFault });
    this.#session.advertisements.listen((advertisement) => this.advertisements.emit(advertisement));
    this.#awaitScan();
    this.#session.scan();
  }

  #awaitScan(): void {
    this.#stopWaiting = this.options.clock.after(ANSWER_LIMIT_MS, () => this.health.set(NO_ANSWER));
  }

  #scanStarted(): void {
    if (!this.#session) return;
    this.#stopWaiting();
    const { adapter } = this.options;
    const text = adapter
      ? msg('radio.health.workingOn', { stack: 'noble', adapter })
      : msg('radio.health.working', { stack: 'noble' });
    this.health.set(health('ok', 'ok', text));
  }
}
