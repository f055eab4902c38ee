import type { Database } from 'better-sqlite3';
import { type Columns, Table } from './table.ts';

type Owned<Part> = Part & { readonly cookId: string };

/** A table whose rows each belong to one cook, and go with it. */
export class CookParts<Part extends object> {
  readonly #reader: Table<Part>;
  readonly #writer: Table<Owned<Part>>;
  readonly #order: string;

  constructor(db: Database, name: string, order: string, columns: Columns<Part>) {
    this.#reader = new Table(db, name, columns);
    this.#writer = new Table(db, name, { ...columns, cookId: 'plain' } as Columns<Owned<Part>>);
    this.#order = order;
  }

  of(cookId: string): Part[] {
    return this.#reader.select(`WHERE cook_id = ? ORDER BY ${this.#order}`, cookId);
  }

  /** For a table with an `id` column. */
  has(id: string): boolean {
    return this.#reader.count('WHERE id = ?', id) > 0;
  }

  put(cookId: string, parts: readonly Part[]): void {
    for (const part of parts) this.#writer.put({ ...part, cookId });
  }

  replace(cookId: string, parts: readonly Part[]): void {
    this.#writer.delete('WHERE cook_id = ?', cookId);
    this.put(cookId, parts);
  }
}
