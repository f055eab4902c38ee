import type { Alert } from '../cook/alerts/alert.ts';
import type { Document, Operations } from '../operations/operations.ts';

/** The open alerts that the broker or Home Assistant has confirmed. Stored, so that the rest are sent after a crash. */
export class DeliveredAlerts {
  readonly #operations: Operations;
  readonly #ids: Document<string[]>;
  #stopped = false;

  constructor(operations: Operations, key: string) {
    this.#operations = operations;
    this.#ids = operations.document(key);
  }

  add(id: string): void {
    const open = this.#operations.alerts.open().map((alert) => alert.id);
    if (!this.#stopped) this.#ids.set([...(this.#ids.get() ?? []), id].filter((delivered) => open.includes(delivered)));
  }

  /** Open, unanswered and not confirmed. */
  undelivered(): Alert[] {
    const delivered = this.#ids.get() ?? [];
    return this.#operations.alerts
      .open()
      .filter(({ id, acknowledgedAt }) => acknowledgedAt === null && !delivered.includes(id));
  }

  /** A confirmation can come after the database has closed. */
  stop(): void {
    this.#stopped = true;
  }
}
