import { once } from 'node:events';
import { type Cancel, MINUTE, SECOND } from '../../common/clock.ts';
import { health } from '../../common/health.ts';
import { msg } from '../../locales/message.ts';
import { AdapterRadio } from '../adapter-radio.ts';
import { type Bindings, loadBindings } from './bindings.ts';
import { initialise, shutDown } from './hci-quirks.ts';
import { badAdapter, diagnose, healthOfState, NO_ANSWER } from './health.ts';
import { NobleSession } from './session.ts';

const ANSWER_LIMIT_MS = 10 * SECOND;

/** 1 for `hci1`. */
function deviceIdOf(adapter = ''): number | undefined {
  const digits = /^hci(\d+)$/i.exec(adapter)?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** Bluetooth on an adapter of our own, through noble. */
export class NobleRadio extends AdapterRadio<NobleSession> {
  readonly name = 'noble';
  /** Long, since noble leaks a socket object with each failed attempt. */
  protected readonly retryMs = MINUTE;
  protected readonly diagnose = diagnose;
  #bindings: Bindings | null = null;
  #stopWaiting: Cancel = () => {};

  override start(): void {
    const { adapter } = this.options;
    if (adapter && deviceIdOf(adapter) === undefined) this.health.set(badAdapter(adapter));
    else super.start();
  }

  /** The keys last only as long as the link. */
  async forgetBond(address: string): Promise<void> {
    await this.session?.disconnect(address);
  }

  protected async release(session: NobleSession | null): Promise<void> {
    const bindings = this.#bindings;
    this.#bindings = null;
    this.#stopWaiting();
    await session?.stop();
    if (bindings) shutDown(bindings);
  }

  /** Fails only while loading: once noble runs, it watches the adapter by itself. */
  protected async run(stopped: AbortSignal): Promise<void> {
    const bindings = await loadBindings(deviceIdOf(this.options.adapter));
    if (stopped.aborted) return;
    bindings.on('stateChange', (state: string) => stopped.aborted || this.#follow(bindings, state));
    bindings.on('scanStart', () => this.#scanStarted());
    this.#awaitScan();
    try {
      initialise(bindings, this.logFault);
    } catch (error) {
      this.#stopWaiting();
      throw error;
    }
    this.#bindings = bindings;
    if (!stopped.aborted) await once(stopped, 'abort');
  }

  #follow(bindings: Bindings, state: string): void {
    this.#stopWaiting();
    this.session?.abandon();
    this.session = null;
    if (state !== 'poweredOn') {
      this.health.set(healthOfState(state));
      return;
    }
    this.session = new NobleSession({ bindings, clock: this.options.clock, onFault: this.logFault });
    this.session.advertisements.listen((advertisement) => this.advertisements.emit(advertisement));
    this.#awaitScan();
    this.session.scan();
  }

  #awaitScan(): void {
    this.#stopWaiting = this.options.clock.after(ANSWER_LIMIT_MS, () => this.health.set(NO_ANSWER));
  }

  #scanStarted(): void {
    if (!this.session) return;
    this.#stopWaiting();
    const { adapter } = this.options;
    const text = adapter
      ? msg('radio.health.workingOn', { stack: 'noble', adapter })
      : msg('radio.health.working', { stack: 'noble' });
    this.health.set(health('ok', 'ok', text));
  }
}
