import { Channel } from '../common/channel.ts';
import type { Clock } from '../common/clock.ts';
import { textOf } from '../common/errors.ts';
import { HealthState } from '../common/health.ts';
import type { Log } from '../common/log.ts';
import { retryForEver } from '../common/retry.ts';
import { unlessAborted } from '../common/waiting.ts';
import { msg } from '../locales/message.ts';
import { type Advertisement, type Link, type Radio, RadioError } from '../radio/radio.ts';
import { CONNECTING, CommandError, type Endpoint, Session, unreachable } from './session.ts';

export interface ListeningOptions {
  readonly endpoint: Endpoint;
  readonly clock: Clock;
  readonly log: Log;
}

/**
 * A radio that hears what Home Assistant tells it. Each has a socket of its own: Core drops a client that falls behind,
 * and a busy stream must not take the alarms down with it.
 */
export abstract class ListeningRadio<Options extends ListeningOptions> implements Radio {
  abstract readonly name: string;
  readonly canConnect = false;
  readonly health = new HealthState(CONNECTING);
  readonly advertisements = new Channel<Advertisement>((err) =>
    this.options.log.error({ err }, `${this.name}: a listener failed`),
  );
  protected readonly options: Options;
  readonly #stopping = new AbortController();

  constructor(options: Options) {
    this.options = options;
  }

  /** Runs until `ended` aborts, and must send a command now and then to detect a dead socket. A failure ends the session. */
  protected abstract listen(session: Session, ended: AbortSignal): Promise<never>;

  start(): void {
    const { clock } = this.options;
    const attempt = (): Promise<void> => this.#listenUntilEnded();
    void retryForEver(clock, this.#stopping.signal, attempt, (health) => this.health.set(health));
  }

  connect(): Promise<Link> {
    return Promise.reject(new RadioError('unavailable', msg('homeAssistant.bluetooth.cannotConnect')));
  }

  async forgetBond(): Promise<void> {}

  async stop(): Promise<void> {
    this.#stopping.abort();
  }

  protected get stopped(): boolean {
    return this.#stopping.signal.aborted;
  }

  async #listenUntilEnded(): Promise<void> {
    const { signal } = this.#stopping;
    const { endpoint, clock, log } = this.options;
    const session = await Session.open(endpoint, clock, signal);
    const ending = new AbortController();
    try {
      await unlessAborted(Promise.race([this.listen(session, ending.signal), session.ended]), signal);
    } catch (error) {
      const trouble = unreachable(textOf(error));
      const isRefusal = error instanceof CommandError && error.code !== 'connection_lost';
      if (isRefusal && trouble.message !== this.health.current.message) log.warn(`${this.name}: ${error.message}`);
      throw trouble;
    } finally {
      ending.abort();
      session.close();
    }
    throw unreachable(msg('homeAssistant.cause.lost'));
  }
}
