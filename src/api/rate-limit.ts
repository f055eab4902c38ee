import { type Clock, MINUTE } from '../common/clock.ts';
import { Refusal } from '../common/errors.ts';
import { type MessageKey, msg } from '../locales/message.ts';

const MAX_CLIENTS = 10_000;

/** At most so many events in any minute, for each client. */
export class RateLimit {
  readonly #clock: Clock;
  readonly #perMinute: number;
  readonly #refusal: MessageKey;
  /** The client that was counted longest ago comes first. */
  readonly #times = new Map<string, number[]>();

  constructor(clock: Clock, perMinute: number, refusal: MessageKey) {
    this.#clock = clock;
    this.#perMinute = perMinute;
    this.#refusal = refusal;
  }

  check(client: string): void {
    if (this.#recent(client).length < this.#perMinute) return;
    throw new Refusal('rate_limited', msg(this.#refusal, { max: this.#perMinute }));
  }

  /** A refused event is not counted. */
  take(client: string): void {
    this.check(client);
    const times = [...this.#recent(client), this.#clock.elapsed()];
    this.#times.delete(client);
    this.#times.set(client, times);
    const [oldest = ''] = this.#times.keys();
    if (this.#times.size > MAX_CLIENTS) this.#times.delete(oldest);
  }

  #recent(client: string): number[] {
    const since = this.#clock.elapsed() - MINUTE;
    return this.#times.get(client)?.filter((time) => time > since) ?? [];
  }
}
