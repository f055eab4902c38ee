import Sqlite from 'better-sqlite3';
import { messageOf } from '../common/errors.ts';

export const isDamage = (error: unknown): boolean =>
  error instanceof Sqlite.SqliteError && /^SQLITE_(CORRUPT|NOTADB)/.test(error.code);

/** SQLite checks its pages, but not the cells in them. A cell that cannot be decoded is damage all the same. */
export function decoded<T>(decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    throw new Sqlite.SqliteError(`a stored value cannot be read: ${messageOf(error)}`, 'SQLITE_CORRUPT');
  }
}

/** What the user is told about a damaged file. It is stored as JSON, so its names are part of the file format. */
export interface Damage {
  readonly setAside: string;
  /** Whether it is certain that no running cook was lost, or any target or timer of one. */
  readonly cookIsSafe: boolean;
}

export const DAMAGE_KEY = 'damage';
