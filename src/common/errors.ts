import { english } from '../locales/catalogue.ts';
import { type Message, type MessageKey, msg } from '../locales/message.ts';

export const REFUSAL_CODES = [
  'invalid_payload',
  'invalid_action',
  'invalid_mode',
  'invalid_plan',
  'probe_in_use',
  'no_devices',
  'no_session',
  'no_session_specified',
  'no_active_session',
  'session_not_found',
  'session_active',
  'device_not_found',
  'device_in_session',
  'device_failed',
  'timer_not_found',
  'timer_completed',
  'alert_not_found',
  'not_found',
  'simulator_running',
  'simulator_stopped',
  'ambiguous_unit',
  'ambiguous_date_order',
  'unreadable_file',
  'too_large',
  'unavailable',
  'rate_limited',
] as const;
export type RefusalCode = (typeof REFUSAL_CODES)[number];

/** An error that a user may read. `text` can be put in any language, and `message` is its English. */
export class Failure extends Error {
  readonly text: Message;

  constructor(text: Message) {
    super(english(text));
    this.text = text;
  }
}

/** A command that was not carried out, and so changed nothing. The code is public API; the wording is not. */
export class Refusal extends Failure {
  readonly code: RefusalCode;
  /** The request's field that is at fault. Only `message`, which programmers read, names it. */
  readonly field: string | undefined;

  constructor(code: RefusalCode, text: Message, field?: string) {
    super(text);
    if (field) this.message = `${field}: ${this.message}`;
    this.code = code;
    this.field = field;
  }
}

/** Something the user must put right before the program can run. Shown as one line, with no stack trace. */
export class SetupError extends Failure {}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** By the `code` of an error from Node. */
const SYSTEM_FAILURES: Partial<Record<string, MessageKey>> = {
  ECONNREFUSED: 'system.refused',
  ENOTFOUND: 'system.unknownHost',
  EAI_AGAIN: 'system.unknownHost',
  ETIMEDOUT: 'system.timedOut',
  EHOSTUNREACH: 'system.unreachable',
  EHOSTDOWN: 'system.unreachable',
  ENETUNREACH: 'system.unreachable',
  ECONNRESET: 'system.reset',
  EPIPE: 'system.reset',
  EADDRINUSE: 'system.addressInUse',
  EADDRNOTAVAIL: 'system.addressUnavailable',
  ENOENT: 'system.noFile',
  EEXIST: 'system.exists',
  EISDIR: 'system.isFolder',
  ENOTDIR: 'system.notFolder',
  EACCES: 'system.denied',
  EPERM: 'system.denied',
  ENOSPC: 'system.noSpace',
  EDQUOT: 'system.noSpace',
  EROFS: 'system.readOnly',
  EIO: 'system.inputOutput',
};

interface SystemError extends NodeJS.ErrnoException {
  hostname?: string;
  address?: string;
  port?: number;
}

/** Keeps the code and the path or address, which a user needs to find the fault. */
function systemText(error: unknown): Message | undefined {
  if (!(error instanceof Error)) return undefined;
  // Node tries each address of a host name, and reports the failures together.
  if (error instanceof AggregateError) return systemText(error.errors[0]);
  const { code = '', path, hostname, address, port } = error as SystemError;
  const key = SYSTEM_FAILURES[code];
  // `fetch` says only "fetch failed", and puts the reason in `cause`.
  if (!key) return error instanceof TypeError ? systemText(error.cause) : undefined;
  const where = path ?? hostname ?? (port ? `${address}:${port}` : address);
  return msg(key, { detail: where ? `${code} ${where}` : code });
}

/** An error that is neither ours nor a usual failure of the system cannot be translated, so it is quoted. */
export const textOf = (error: unknown): Message =>
  error instanceof Failure ? error.text : (systemText(error) ?? msg('error.verbatim', { detail: messageOf(error) }));
