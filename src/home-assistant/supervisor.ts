import { type IncomingMessage, request } from 'node:http';
import { json } from 'node:stream/consumers';
import * as z from 'zod';
import { type Clock, SECOND } from '../common/clock.ts';
import { Failure } from '../common/errors.ts';
import { withTimeLimit } from '../common/waiting.ts';
import { msg } from '../locales/message.ts';
import type { Settings } from '../settings/settings.ts';

const TIME_LIMIT_MS = 10 * SECOND;

const replySchema = z.object({ result: z.string(), message: z.string().nullish(), data: z.unknown().optional() });
const addOnSchema = z.object({ slug: z.string(), watchdog: z.boolean().nullish() });
const brokerSchema = z.object({
  host: z.string(),
  port: z.number(),
  ssl: z.boolean().nullish(),
  username: z.string().nullish(),
  password: z.string().nullish(),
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
  broker(signal?: AbortSignal): Promise<z.infer<typeof brokerSchema>> {
    return this.#call('/services/mqtt', undefined, brokerSchema, signal);
  }

  addOn(signal?: AbortSignal): Promise<z.infer<typeof addOnSchema>> {
    return this.#call('/addons/self/info', undefined, addOnSchema, signal);
  }

  async turnOnWatchdog(signal?: AbortSignal): Promise<void> {
    await this.#call('/addons/self/options', { watchdog: true }, z.unknown(), signal);
  }

  #call<Data>(path: string, body: object | undefined, schema: z.ZodType<Data>, outer?: AbortSignal): Promise<Data> {
    const call = async (signal: AbortSignal): Promise<Data> => {
      const response = await this.#send(path, body, signal);
      // A refusal of the token is not JSON.
      const reply = replySchema.safeParse(await json(response).catch(() => null)).data;
      if (reply?.result !== 'ok') throw new SupervisorRefusal(reply?.message ?? `HTTP ${response.statusCode}`);
      const { data, error } = schema.safeParse(reply.data);
      if (error)
        throw new Failure(
          msg('homeAssistant.supervisor.badAnswer', { field: error.issues[0]?.path.join('.') || 'data' }),
        );
      return data;
    };
    return withTimeLimit(this.#clock, TIME_LIMIT_MS, call, outer);
  }

  /** Not `fetch`, which would load a second HTTP client and keep it in memory all night. */
  #send(path: string, body: object | undefined, signal: AbortSignal): Promise<IncomingMessage> {
    const headers = { authorization: `Bearer ${this.#token}`, 'content-type': 'application/json' };
    return new Promise((resolve, reject) => {
      request(this.#url + path, { method: body ? 'POST' : 'GET', headers, signal, agent: false }, resolve)
        .on('error', reject)
        .end(JSON.stringify(body));
    });
  }
}
