import type { Alert } from '../cook/alerts/alert.ts';
import type { Document, Operations } from '../operations/operations.ts';

/** An alert that has got worse keeps its id, and is delivered again. */
export const deliveryKey = ({ id, details: { ringsAgain } }: Alert): string =>
  ringsAgain ? `${id} ${ringsAgain}` : id;

/** The open alerts that the broker or Home Assistant has confirmed. Stored, so that the rest are sent after a crash. */
export class DeliveredAlerts {
  readonly #operations: Operations;
  readonly #keys: Document<string[]>;
  #stopped = false;

  constructor(operations: Operations, key: string) {
    this.#operations = operations;
    this.#keys = operations.document(key);
  }

  add(alert: Alert): void {
    const open = this.#operations.alerts.open().map(deliveryKey);
    const keys = [...(this.#keys.get() ?? []), deliveryKey(alert)];
    if (!this.#stopped) this.#keys.set(keys.filter((key) => open.includes(key)));
  }

  /** Open, unanswered and not confirmed. */
  undelivered(): Alert[] {
    const delivered = this.#keys.get() ?? [];
    return this.#operations.alerts
      .open()
      .filter((alert) => alert.acknowledgedAt === null && !delivered.includes(deliveryKey(alert)));
  }

  /** A confirmation can come after the database has closed. */
  stop(): void {
    this.#stopped = true;
  }
}
