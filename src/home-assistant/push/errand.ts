import type { Operations } from '../../operations/operations.ts';
import type { Notification, Style } from './notification.ts';
import type { Ledger } from './schedule.ts';

/** One thing that a notify service is owed. */
export interface Errand {
  readonly dueAt: number;
  /** `null` where there is nothing to send, and only the ledger changes. */
  notification(): Notification | null;
  done(ledger: Ledger, now: number): Ledger;
}

export interface Situation {
  readonly operations: Operations;
  readonly style: Style;
  readonly now: number;
}
