import * as z from 'zod';
import { type Clock, SECOND } from '../common/clock.ts';
import { withTimeLimit } from '../common/waiting.ts';
import type { Settings } from '../settings/settings.ts';

const TIME_LIMIT_MS = 10 * SECOND;

const replySchema = z.object({ result: z.string(), message: z.string().nullish(), data: z.unknown().optional() });
const addOnSchema = z.object({ slug: z.string(), watchdog: z.boolean().nullish() });
const brokerSchema = z.object({
  host: z.string(),
  port: z.number(),
  ssl: z.boolean().optional(),
  username: z.string().optional(),
  password: z.string().optional(),
});

/** The Supervisor answered, and said no. */
export class SupervisorRefusal extends Error {}

/** The calls that an add-on may make without `hassio_api`. */
export class Supervisor {
  readonly #url: string;
  readonly #token: string;
  readonly #clock: Clock;

  /** `null` outside the add-on. */
  static of({ supervisorUrl, supervisorToken }: Settings, clock: Clock): Supervisor | null {
    return supervisorToken ? new Supervisor(supervisorUrl, supervisorToken, clock) : null;
  }

  private constructor(url: string, token: string, clock: Clock) {
    this.#url = url;
    this.#token = token;
    this.#clock = clock;
  }

  /** Refused whenever no broker add-on is running, even for a moment. */
  async broker(signal?: AbortSignal): Promise<z.infer<typeof brokerSchema>> {
    return brokerSchema.parse(await this.#call('/services/mqtt', undefined, signal));
  }

  async addOn(signal?: AbortSignal): Promise<z.infer<typeof addOnSchema>> {
    return addOnSchema.parse(await this.#call('/addons/self/info', undefined, signal));
  }

  async turnOnWatchdog(signal?: AbortSignal): Promise<void> {
    await this.#call('/addons/self/options', { watchdog: true }, signal);
  }

  #call(path: string, body: object | undefined, outer: AbortSignal | undefined): Promise<unknown> {
    const call = async (signal: AbortSignal): Promise<unknown> => {
      const response = await fetch(this.#url + path, {
        method: body ? 'POST' : 'GET',
        headers: { authorization: `Bearer ${this.#token}`, 'content-type': 'application/json' },
        body: JSON.stringify(body),
        signal,
      }).catch((error: Error) => Promise.reject(error.cause ?? error));
      // A refusal of the token is not JSON.
      const reply = replySchema.safeParse(await response.json().catch(() => null)).data;
      if (reply?.result === 'ok') return reply.data;
      throw new SupervisorRefusal(reply?.message ?? `HTTP ${response.status}`);
    };
    return withTimeLimit(this.#clock, TIME_LIMIT_MS, call, outer);
  }
}
