import { setImmediate as letOthersRun } from 'node:timers/promises';
import { Refusal } from '../../common/errors.ts';
import { english } from '../../locales/catalogue.ts';
import { type Message, msg } from '../../locales/message.ts';
import type { ApiContext } from '../context.ts';
import { isTooDeep } from '../input.ts';
import { LIMITS } from '../limits.ts';
import type { RateLimit } from '../rate-limit.ts';
import { type Client, envelope } from './client.ts';

export type Reply = readonly [type: string, payload: object];

export interface RequestHandler {
  /** It writes, so it needs the token and counts towards the rate limit. */
  readonly control: boolean;
  /** The replies are asked for one at a time, as the client takes them. */
  answer(payload: unknown, client: Client): Iterable<Reply>;
}

export type RequestHandlers = ReadonlyMap<string, RequestHandler>;

const error = (code: string, text: Message, field?: string, message = english(text)): Reply => [
  'error',
  { code, message, field, text },
];

/** Reads a frame's envelope, or says what is wrong with it. */
function open(frame: Buffer): { message: Record<string, unknown> } | { fault: Reply } {
  let text: string;
  let message: unknown;
  try {
    text = new TextDecoder('utf-8', { fatal: true }).decode(frame);
  } catch {
    return { fault: error('invalid_encoding', msg('refusal.socket.notUtf8')) };
  }
  try {
    message = JSON.parse(text);
  } catch {
    return { fault: error('invalid_json', msg('refusal.socket.notJson')) };
  }
  if (typeof message !== 'object' || message === null || Array.isArray(message)) {
    return { fault: error('invalid_message', msg('refusal.socket.notObject')) };
  }
  if (isTooDeep(message))
    return { fault: error('invalid_message', msg('refusal.socket.tooDeep', { max: LIMITS.nesting })) };
  if (!('v' in message) || message.v !== 2)
    return { fault: error('unsupported_version', msg('refusal.socket.version'), 'v') };
  return { message };
}

/** Answers frames. Nothing that a client sends closes its socket. */
export class Requests {
  readonly #context: ApiContext;
  readonly #handlers: RequestHandlers;
  readonly #commands: RateLimit;

  constructor(context: ApiContext, handlers: RequestHandlers, commands: RateLimit) {
    this.#context = context;
    this.#handlers = handlers;
    this.#commands = commands;
  }

  async answer(frame: Buffer, client: Client): Promise<void> {
    const { clock, logs } = this.#context;
    const opened = open(frame);
    const requestId = ('message' in opened && opened.message.requestId) || undefined;
    const send = ([type, payload]: Reply): Promise<void> => client.reply(envelope(clock, type, payload, { requestId }));
    try {
      for (const reply of 'fault' in opened ? [opened.fault] : this.#replies(opened.message, client)) {
        if (!client.isOpen) return;
        await send(reply);
        await letOthersRun();
      }
    } catch (err) {
      if (err instanceof Refusal) return send(error(err.code, err.text, err.field, err.message));
      logs.of('ws').error({ err }, 'A request failed');
      await send(error('internal', msg('refusal.internal')));
    }
  }

  #replies({ type, requestId, payload }: Record<string, unknown>, client: Client): Iterable<Reply> {
    const handler = typeof type === 'string' ? this.#handlers.get(type) : undefined;
    if (handler?.control) this.#commands.take(client.address);
    if (!handler) return [error('unknown_type', msg('refusal.socket.unknownType'), 'type')];
    if (!requestId) return [error('missing_request_id', msg('refusal.socket.noRequestId'), 'requestId')];
    if (handler.control && !client.mayControl) return [error('unauthorized', msg('refusal.access.needsToken'))];
    this.#context.logs.of('ws').debug(`${client.address}: ${type}`);
    return handler.answer(payload ?? {}, client);
  }
}
