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

/** A command that was not carried out, and so changed nothing. The code is public API; the wording is not. */
export class Refusal extends Error {
  readonly code: RefusalCode;
  readonly field: string | undefined;

  constructor(code: RefusalCode, message: string, field?: string) {
    super(field ? `${field}: ${message}` : message);
    this.code = code;
    this.field = field;
  }
}

/** Something the user must put right before the program can run. Shown as one line, with no stack trace. */
export class SetupError extends Error {}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
