import { Connection, type HaWebSocket, type MessageBase } from 'home-assistant-js-websocket';
import WebSocket from 'ws';
import { type Clock, SECOND } from '../common/clock.ts';
import { Failure, textOf } from '../common/errors.ts';
import { health } from '../common/health.ts';
import { Trouble } from '../common/retry.ts';
import { withTimeLimit } from '../common/waiting.ts';
import { type Message, msg } from '../locales/message.ts';
import type { Settings } from '../settings/settings.ts';

const SIGN_IN_LIMIT_MS = 15 * SECOND;
/** A push waits up to 10 s for its relay. */
const COMMAND_LIMIT_MS = 20 * SECOND;
const TOKEN_FIX = msg('homeAssistant.token.fix');

export const CONNECTING = health('starting', 'starting', msg('homeAssistant.connecting'));

export interface Endpoint {
  readonly url: string;
  readonly token: string;
}

/** Where Home Assistant is: as set, else behind the Supervisor, else `null`. */
export function endpointOf({ haUrl, haToken, supervisorUrl, supervisorToken }: Settings): Endpoint | null {
  if (haUrl && haToken) return { url: haUrl, token: haToken };
  return supervisorToken ? { url: `${supervisorUrl}/core`, token: supervisorToken } : null;
}

/** Home Assistant said no to a command, or the connection ended first. */
export class CommandError extends Failure {
  /** Home Assistant's own, as `unknown_command`; or `connection_lost`. */
  readonly code: string;

  /** The library rejects with plain objects of two shapes. */
  constructor(rejection: unknown) {
    const { code, message } = Object(rejection) as { code?: unknown; message?: string };
    super(typeof code === 'string' ? textOf(message ?? code) : msg('homeAssistant.cause.lostDuringCommand'));
    this.code = typeof code === 'string' ? code : 'connection_lost';
  }
}

/** One signed-in WebSocket to Home Assistant. Its subscriptions end with it. */
export class Session {
  readonly version: string;
  readonly ended: Promise<void>;
  readonly #socket: WebSocket;
  readonly #connection: Connection;
  readonly #clock: Clock;

  static async open(endpoint: Endpoint, clock: Clock, signal?: AbortSignal): Promise<Session> {
    const socket = new WebSocket(`${endpoint.url.replace(/^http/i, 'ws')}/api/websocket`);
    try {
      const version = await withTimeLimit(clock, SIGN_IN_LIMIT_MS, () => signIn(socket, endpoint.token), signal);
      return new Session(socket, version, clock);
    } catch (error) {
      socket.terminate();
      throw error instanceof Trouble ? error : unreachable(textOf(error));
    }
  }

  private constructor(socket: WebSocket, version: string, clock: Clock) {
    this.version = version;
    this.#socket = socket;
    this.#clock = clock;
    this.#connection = new Connection(Object.assign(socket, { haVersion: version }) as unknown as HaWebSocket, {
      setupRetry: 0,
      createSocket: () => Promise.reject(new Error('A session is not renewed')),
    });
    // The library's own reconnection runs on real timers, and gives up for good after one refused token.
    socket.prependListener('close', () => this.#connection.close());
    this.ended = new Promise((resolve) => socket.once('close', () => resolve()));
  }

  send<Result = unknown>(message: MessageBase): Promise<Result> {
    return this.#answer(this.#connection.sendMessagePromise<Result>(message));
  }

  /** `listener` must not throw. Gives the function that ends the subscription. */
  subscribe<Event>(message: MessageBase, listener: (event: Event) => void): Promise<() => Promise<void>> {
    return this.#answer(this.#connection.subscribeMessage(listener, message, { resubscribe: false }));
  }

  async onEvent(type: string, listener: (data: Record<string, unknown>) => void): Promise<void> {
    const heard = (event: { data?: Record<string, unknown> }): void => listener(event.data ?? {});
    await this.subscribe({ type: 'subscribe_events', event_type: type }, heard).catch((error) => {
      if (!(error instanceof CommandError) || error.code !== 'unauthorized') throw error;
      throw new Trouble('not_admin', msg('homeAssistant.token.notAdmin'), TOKEN_FIX);
    });
  }

  close(): void {
    this.#socket.terminate();
  }

  #answer<Result>(pending: Promise<Result>): Promise<Result> {
    const answer = pending.catch((rejection) => Promise.reject(new CommandError(rejection)));
    return withTimeLimit(this.#clock, COMMAND_LIMIT_MS, () => answer);
  }
}

export const unreachable = (cause: Message): Trouble =>
  new Trouble('unreachable', msg('homeAssistant.unreachable.text', { cause }), msg('homeAssistant.unreachable.fix'));

/** The library's own sign-in needs a global WebSocket, and does not say why it failed. */
function signIn(socket: WebSocket, token: string): Promise<string> {
  return new Promise((resolve, reject) => {
    const hear = (data: WebSocket.RawData): void => {
      const { type, ha_version: version = '' } = parseGreeting(String(data));
      if (type === 'auth_required') return void socket.send(JSON.stringify({ type: 'auth', access_token: token }));
      socket.off('message', hear);
      if (type === 'auth_ok') return void resolve(version);
      if (type !== 'auth_invalid') return void reject(new Failure(msg('homeAssistant.cause.otherServer')));
      reject(new Trouble('bad_token', msg('homeAssistant.token.refused'), TOKEN_FIX));
    };
    socket.on('message', hear).on('error', reject);
    socket.on('close', () => reject(new Failure(msg('homeAssistant.cause.closed'))));
  });
}

function parseGreeting(text: string): { type?: string; ha_version?: string } {
  try {
    return { ...JSON.parse(text) };
  } catch {
    return {};
  }
}
