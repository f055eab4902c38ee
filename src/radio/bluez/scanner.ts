import { Variant } from '@jellybrick/dbus-next';
import { Channel } from '../../common/channel.ts';
import { type Clock, SECOND } from '../../common/clock.ts';
import { withTimeLimit } from '../../common/waiting.ts';
import { SerialQueue } from '../serial-queue.ts';
import { ADAPTER, type BluezDaemon } from './daemon.ts';
import { ignoring } from './errors.ts';

const TIME_LIMIT_MS = 20 * SECOND;
const FILTER = { Transport: new Variant('s', 'le'), DuplicateData: new Variant('b', true) };

/** Our own discovery session. BlueZ keeps one for each client, so nothing here touches Home Assistant's. */
export class Scanner {
  /** `null` when the scan has started, or the error when it keeps failing to. */
  readonly outcomes = new Channel<unknown>();
  readonly #daemon: BluezDaemon;
  readonly #adapterPath: string;
  readonly #clock: Clock;
  readonly #queue = new SerialQueue();
  #state: 'stopped' | 'running' | 'unknown' = 'stopped';
  #busy = 0;
  #failures = 0;

  constructor(daemon: BluezDaemon, adapterPath: string, clock: Clock) {
    this.#daemon = daemon;
    this.#adapterPath = adapterPath;
    this.#clock = clock;
  }

  get running(): boolean {
    return this.#state === 'running' && this.#daemon.get(ADAPTER, this.#adapterPath)?.Discovering === true;
  }

  /** Does nothing during a pause, whose end starts the scan anyway. */
  restart(): void {
    if (this.#busy === 0) void this.pausedFor(async () => {});
  }

  /** Runs `job` with the scan stopped, and one job at a time. The job must end soon, and must not reject. */
  pausedFor(job: () => Promise<void>): Promise<void> {
    this.#busy++;
    return this.#queue.run(async () => {
      if (this.#state !== 'stopped') await this.#stop();
      await job();
      await this.#start();
      this.#busy--;
    });
  }

  async #stop(): Promise<void> {
    // It fails where BlueZ has already ended the session, and a worse fault shows at the next start.
    await this.#call('StopDiscovery').catch(() => {});
    this.#state = 'stopped';
  }

  async #start(): Promise<void> {
    let outcome: unknown = null;
    try {
      await this.#call('SetDiscoveryFilter', 'a{sv}', FILTER);
      await this.#call('StartDiscovery').catch((error: unknown) => {
        // "In progress" means our session still runs, or else that the controller is stuck.
        if (!this.#daemon.get(ADAPTER, this.#adapterPath)?.Discovering) throw error;
        ignoring('InProgress')(error);
      });
    } catch (error) {
      outcome = error;
    }
    this.#state = outcome ? 'unknown' : 'running';
    this.#failures = outcome ? this.#failures + 1 : 0;
    // A first failure is not reported: BlueZ refuses a client while it is starting the scan of another.
    if (this.#failures !== 1 && !this.#daemon.bus.closed.aborted) this.outcomes.emit(outcome);
  }

  #call(member: string, signature = '', ...body: unknown[]): Promise<unknown> {
    const call = (): Promise<unknown> => this.#daemon.call(this.#adapterPath, ADAPTER, member, signature, ...body);
    return withTimeLimit(this.#clock, TIME_LIMIT_MS, call);
  }
}
