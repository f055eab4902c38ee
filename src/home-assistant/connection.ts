import { Channel } from '../common/channel.ts';
import { type Clock, every, SECOND } from '../common/clock.ts';
import { textOf } from '../common/errors.ts';
import { type Health, HealthState, health } from '../common/health.ts';
import type { Log } from '../common/log.ts';
import { retryForEver, Trouble } from '../common/retry.ts';
import { unlessAborted } from '../common/waiting.ts';
import { msg } from '../locales/message.ts';
import { CONNECTING, type Endpoint, Session, unreachable } from './session.ts';

/** Without a ping, a connection that died without closing would be noticed only when an alarm fails. */
const PING_EVERY_MS = 30 * SECOND;

export interface ConnectionOptions {
  readonly endpoint: Endpoint;
  readonly clock: Clock;
  readonly log: Log;
  /** Reads and subscribes to what is needed, on every new session. If it fails, the session is tried again. */
  prepare(session: Session): Promise<void>;
}

/** A connection to Home Assistant that reconnects until it is stopped. */
export class HomeAssistantConnection {
  readonly health = new HealthState(CONNECTING);
  /** Tells that `session` has changed. */
  readonly changes = new Channel((err) => this.#options.log.error({ err }, 'A new connection could not be handled'));
  readonly #options: ConnectionOptions;
  readonly #stopping = new AbortController();
  #session: Session | null = null;

  constructor(options: ConnectionOptions) {
    this.#options = options;
  }

  /** `null` while Home Assistant is away. */
  get session(): Session | null {
    return this.#session;
  }

  start(): void {
    const failed = (problem: Health): void => this.health.set(problem);
    void retryForEver(this.#options.clock, this.#stopping.signal, () => this.#connectAndStay(), failed);
  }

  stop(): void {
    this.#stopping.abort();
  }

  async #connectAndStay(): Promise<void> {
    const { endpoint, clock, prepare } = this.#options;
    const { signal } = this.#stopping;
    const session = await Session.open(endpoint, clock, signal);
    const stopPinging = every(clock, PING_EVERY_MS, () => session.send({ type: 'ping' }).catch(() => session.close()));
    try {
      await unlessAborted(prepare(session), signal).catch((error) => {
        throw error instanceof Trouble ? error : unreachable(textOf(error));
      });
      this.#session = session;
      this.health.set(health('ok', 'ok', msg('homeAssistant.connected', { version: session.version })));
      this.changes.emit();
      await unlessAborted(session.ended, signal);
      throw unreachable(msg('homeAssistant.cause.lost'));
    } finally {
      stopPinging();
      session.close();
      this.#session = null;
      if (!signal.aborted) this.changes.emit();
    }
  }
}
