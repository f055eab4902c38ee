import { type Clock, SECOND } from '../../common/clock.ts';
import { TimeLimitError, withTimeLimit } from '../../common/waiting.ts';
import { msg } from '../../locales/message.ts';
import { isRadioError, type Link, type Radio, RadioError } from '../../radio/radio.ts';
import { SerialQueue } from '../../radio/serial-queue.ts';
import type { Endpoint } from './endpoints.ts';

const PAIRING_MS = 30 * SECOND;

export interface SessionOptions {
  readonly link: Link;
  readonly radio: Radio;
  readonly endpoints: readonly Endpoint[];
  readonly clock: Clock;
  readonly callMs: number;
  passkey(): number;
}

/** One link. Its calls run one at a time, each with a time limit, and it pairs once if the device asks for that. */
export class Session {
  readonly radio: Radio;
  readonly endpoints: readonly Endpoint[];
  readonly #options: SessionOptions;
  readonly #ending = new AbortController();
  /** Aborts at once, even where the radio takes a while to end the link. */
  readonly ended = this.#ending.signal;
  readonly #queue = new SerialQueue();
  #triedPairing = false;

  constructor(options: SessionOptions) {
    this.#options = options;
    this.radio = options.radio;
    this.endpoints = options.endpoints;
    const { closed } = options.link;
    if (closed.aborted) this.#ending.abort(closed.reason);
    else closed.addEventListener('abort', () => this.#ending.abort(closed.reason), { once: true });
  }

  read({ characteristic }: Endpoint): Promise<Buffer> {
    return this.#call((link) => link.read(characteristic));
  }

  write({ characteristic }: Endpoint, value: Buffer): Promise<void> {
    return this.#call((link) => link.write(characteristic, value));
  }

  subscribe({ characteristic }: Endpoint, listener: (value: Buffer) => void): Promise<void> {
    const whileOpen = (value: Buffer): void => void (this.ended.aborted || listener(value));
    return this.#call((link) => link.subscribe(characteristic, whileOpen));
  }

  pair(): Promise<void> {
    return this.#queue.run(() => this.#pair());
  }

  close(reason: Error = new RadioError('disconnected', msg('radio.error.linkClosed'))): Promise<void> {
    this.#ending.abort(reason);
    return this.#options.link.disconnect();
  }

  #call<T>(job: (link: Link) => Promise<T>): Promise<T> {
    const attempt = (): Promise<T> => this.#limited(this.#options.callMs, job);
    return this.#queue.run(() =>
      attempt().catch(async (error: unknown) => {
        if (!isRadioError(error, 'not_bonded') || this.#triedPairing) throw error;
        await this.#pair();
        return attempt();
      }),
    );
  }

  #pair(): Promise<void> {
    this.#triedPairing = true;
    return this.#limited(PAIRING_MS, (link) => link.bond(this.#options.passkey()));
  }

  /** A device that leaves one request unanswered takes no other on that link. */
  async #limited<T>(ms: number, job: (link: Link) => Promise<T>): Promise<T> {
    try {
      return await withTimeLimit(this.#options.clock, ms, () => job(this.#options.link), this.ended);
    } catch (error) {
      if (error instanceof TimeLimitError) void this.close(error);
      throw error;
    }
  }
}
