import { Channel } from '../common/channel.ts';
import type { Clock } from '../common/clock.ts';
import { messageOf } from '../common/errors.ts';
import { HealthState, health } from '../common/health.ts';
import type { Log } from '../common/log.ts';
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

/** What the back ends for the machine's own adapter have in common. */
export abstract class AdapterRadio<Options extends AdapterOptions = AdapterOptions> implements Radio {
  abstract readonly name: string;
  readonly canConnect = true;
  readonly health = new HealthState(health('starting', 'starting', msg('radio.health.starting')));
  protected readonly logFault = (err: unknown): void =>
    this.options.log.error({ err }, `A Bluetooth packet could not be handled: ${messageOf(err)}`);
  readonly advertisements = new Channel<Advertisement>(this.logFault);
  protected readonly options: Options;
  #running: AbortController | null = null;

  constructor(options: Options) {
    this.options = options;
  }

  start(): void {
    if (this.#running) return;
    this.#running = new AbortController();
    void this.run(this.#running.signal);
  }

  async stop(): Promise<void> {
    this.#running?.abort();
    this.#running = null;
    this.health.set(health('off', 'stopped', msg('radio.health.stopped')));
    await this.release();
  }

  abstract connect(address: string, signal: AbortSignal): Promise<Link>;
  abstract forgetBond(address: string): Promise<void>;

  /** Finds the adapter and scans. Never rejects. */
  protected abstract run(stopped: AbortSignal): Promise<void>;
  /** Ends the links and lets the adapter go. */
  protected abstract release(): Promise<void>;

  /** For a part that exists only while the adapter works. */
  protected available<Part>(part: Part | null): Part {
    if (!part) throw new RadioError('unavailable', this.health.current.text ?? this.health.current.message);
    return part;
  }
}
