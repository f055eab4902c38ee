import { english } from '../locales/catalogue.ts';
import { type Message, msg } from '../locales/message.ts';

export const REFUSAL_CODES = [
  'invalid_payload',
  'invalid_action',
  'invalid_mode',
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

  constructor(text: Message | string) {
    super(typeof text === 'string' ? text : english(text));
    this.text = typeof text === 'string' ? msg('error.verbatim', { detail: text }) : text;
  }
}

/** A command that was not carried out, and so changed nothing. The code is public API; the wording is not. */
export class Refusal extends Failure {
  readonly code: RefusalCode;
  /** The request's field that is at fault. Only `message`, which programmers read, names it. */
  readonly field: string | undefined;

  constructor(code: RefusalCode, text: Message | string, field?: string) {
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

/** The words of the operating system or of a library cannot be translated, so they are quoted. */
export const textOf = (error: unknown): Message =>
  error instanceof Failure ? error.text : msg('error.verbatim', { detail: messageOf(error) });
