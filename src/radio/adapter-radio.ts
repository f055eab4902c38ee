import { Channel } from '../common/channel.ts';
import type { Clock } from '../common/clock.ts';
import { messageOf } from '../common/errors.ts';
import { HealthState, health } from '../common/health.ts';
import type { Log } from '../common/log.ts';
import { retryForEver, type Trouble } from '../common/retry.ts';
import { msg } from '../locales/message.ts';
import { type Advertisement, type Link, type Radio, RadioError } from './radio.ts';

export interface AdapterOptions {
  readonly clock: Clock;
  readonly log: Log;
  /** As `hci1`; BlueZ also takes an address. Default: the first that is switched on. */
  readonly adapter?: string;
}

/** A controller reports 127 when it has no figure. */
export const rssiOrNull = (rssi: number | undefined): number | null =>
  rssi === undefined || rssi === 127 ? null : rssi;

/** What makes connections while the adapter works. */
interface Connector {
  connect(address: string, signal: AbortSignal): Promise<Link>;
}

/** `retryForEver` waits longer after each failure. On this clock each of its waits lasts `ms`. */
const withFixedWait = (clock: Clock, ms: number): Clock => ({
  now: () => clock.now(),
  elapsed: () => clock.elapsed(),
  after: (_ms, action) => clock.after(ms, action),
});

/** What the back ends for the machine's own adapter have in common. */
export abstract class AdapterRadio<Session extends Connector, Options extends AdapterOptions = AdapterOptions>
  implements Radio
{
  abstract readonly name: string;
  readonly canConnect = true;
  readonly health = new HealthState(health('starting', 'starting', msg('radio.health.starting')));
  protected readonly logFault = (err: unknown): void =>
    this.options.log.error({ err }, `A Bluetooth packet could not be handled: ${messageOf(err)}`);
  readonly advertisements = new Channel<Advertisement>(this.logFault);
  protected readonly options: Options;
  protected abstract readonly retryMs: number;
  /** Set only while the adapter works. */
  protected session: Session | null = null;
  #running: AbortController | null = null;

  constructor(options: Options) {
    this.options = options;
  }

  start(): void {
    if (this.#running) return;
    this.#running = new AbortController();
    const { clock, log } = this.options;
    const stopped = this.#running.signal;
    const attempt = (): Promise<void> =>
      this.run(stopped).catch((error: unknown) => {
        const trouble = this.diagnose(error);
        const isNew = !stopped.aborted && trouble.health.code !== this.health.current.code;
        if (isNew) log.debug(`${this.name}: ${messageOf(error)}`);
        throw trouble;
      });
    void retryForEver(withFixedWait(clock, this.retryMs), stopped, attempt, (failed) => this.health.set(failed));
  }

  async stop(): Promise<void> {
    const { session } = this;
    this.#running?.abort();
    this.#running = this.session = null;
    this.health.set(health('off', 'stopped', msg('radio.health.stopped')));
    await this.release(session);
  }

  async connect(address: string, signal: AbortSignal): Promise<Link> {
    signal.throwIfAborted();
    return this.requireSession().connect(address, signal);
  }

  abstract forgetBond(address: string): Promise<void>;

  /** Finds the adapter and scans until `stopped`. If it rejects, it is run again after `retryMs`. */
  protected abstract run(stopped: AbortSignal): Promise<void>;
  protected abstract diagnose(error: unknown): Trouble;
  /** Ends the links and frees the adapter. */
  protected abstract release(session: Session | null): Promise<void>;

  protected requireSession(): Session {
    if (this.session) return this.session;
    throw new RadioError('unavailable', this.health.current.text);
  }
}
