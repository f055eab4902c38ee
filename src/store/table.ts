import type { Database, Statement } from 'better-sqlite3';
import { decoded } from './damage.ts';

type Parameter = string | number | null;

/** `json` columns hold any value as JSON text. */
export type Columns<Row> = { readonly [Field in keyof Row]-?: 'plain' | 'json' };

const columnName = (field: string): string => `"${field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`)}"`;

export const tableNames = (db: Database): string[] =>
  db
    .prepare<[], string>("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite%'")
    .pluck()
    .all();

/** Maps objects to the rows of one table: the field `probeIndex` is the column `probe_index`. */
export class Table<Row extends object> {
  readonly #db: Database;
  readonly #name: string;
  readonly #fields: (keyof Row & string)[];
  readonly #jsonFields: (keyof Row & string)[];
  readonly #select: string;
  readonly #upsert: string;
  readonly #statements = new Map<string, Statement>();

  constructor(db: Database, name: string, columns: Columns<Row>) {
    this.#db = db;
    this.#name = name;
    this.#fields = Object.keys(columns) as (keyof Row & string)[];
    this.#jsonFields = this.#fields.filter((field) => columns[field] === 'json');
    const names = this.#fields.map(columnName);
    this.#select = `SELECT ${this.#fields.map((field) => `${columnName(field)} AS "${field}"`)} FROM ${name}`;
    this.#upsert = `INSERT INTO ${name} (${names}) VALUES (${names.map(() => '?')})
      ON CONFLICT DO UPDATE SET ${names.map((column) => `${column} = excluded.${column}`)}`;
  }

  /** Inserts, or updates in place: a replace would delete the rows that refer to this one. */
  put(row: Row): void {
    const values = this.#fields.map((field) =>
      this.#jsonFields.includes(field) && row[field] !== null ? JSON.stringify(row[field]) : row[field],
    );
    this.#prepare(this.#upsert).run(values);
  }

  /** `clauses` is whatever follows the table's name. */
  select(clauses: string, ...parameters: Parameter[]): Row[] {
    const rows = this.#prepare(`${this.#select} ${clauses}`).all(parameters);
    for (const row of rows as Record<string, unknown>[]) {
      for (const field of this.#jsonFields) row[field] = decoded(() => JSON.parse(String(row[field])));
    }
    return rows as Row[];
  }

  count(clauses: string, ...parameters: Parameter[]): number {
    return this.#prepare(`SELECT count(*) FROM ${this.#name} ${clauses}`).pluck().get(parameters) as number;
  }

  delete(clauses: string, ...parameters: Parameter[]): number {
    return this.#prepare(`DELETE FROM ${this.#name} ${clauses}`).run(parameters).changes;
  }

  #prepare(sql: string): Statement {
    const statement = this.#statements.get(sql) ?? this.#db.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }
}
