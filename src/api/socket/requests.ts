import { setImmediate as letOthersRun } from 'node:timers/promises';
import { Refusal } from '../../common/errors.ts';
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

const error = (code: string, message: string, field?: string): Reply => ['error', { code, message, field }];

/** Reads a frame's envelope, or says what is wrong with it. */
function open(frame: Buffer): { message: Record<string, unknown> } | { fault: Reply } {
  let text: string;
  let message: unknown;
  try {
    text = new TextDecoder('utf-8', { fatal: true }).decode(frame);
  } catch {
    return { fault: error('invalid_encoding', 'The frame is not UTF-8') };
  }
  try {
    message = JSON.parse(text);
  } catch {
    return { fault: error('invalid_json', 'The frame is not JSON') };
  }
  if (typeof message !== 'object' || message === null || Array.isArray(message)) {
    return { fault: error('invalid_message', 'A message must be a JSON object') };
  }
  if (isTooDeep(message)) return { fault: error('invalid_message', `A message can be nested ${LIMITS.nesting} deep`) };
  if (!('v' in message) || message.v !== 2) return { fault: error('unsupported_version', 'v must be 2', 'v') };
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
      if (err instanceof Refusal) return send(error(err.code, err.message, err.field));
      logs.of('ws').error({ err }, 'A request failed');
      await send(error('internal', 'Something went wrong in Pitwatch. Its log says what'));
    }
  }

  #replies({ type, requestId, payload }: Record<string, unknown>, client: Client): Iterable<Reply> {
    const handler = typeof type === 'string' ? this.#handlers.get(type) : undefined;
    if (handler?.control) this.#commands.take(client.address);
    if (!handler) return [error('unknown_type', 'No request has this type', 'type')];
    if (!requestId) return [error('missing_request_id', 'A request needs a requestId', 'requestId')];
    if (handler.control && !client.mayCommand) return [error('unauthorized', 'This request needs the token')];
    this.#context.logs.of('ws').debug(`${client.address}: ${type}`);
    return handler.answer(payload ?? {}, client);
  }
}
