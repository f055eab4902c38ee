import Sqlite, { type Database } from 'better-sqlite3';
import { type Cancel, type Clock, SECOND } from '../common/clock.ts';
import { messageOf, Refusal } from '../common/errors.ts';
import { type Health, HealthState } from '../common/health.ts';
import type { Log } from '../common/log.ts';
import type { DeviceRecords } from '../fleet/types.ts';
import { IN_MEMORY, isDamage, openDatabase } from './open.ts';
import { Tables } from './tables.ts';

const RETRY_MS = 10 * SECOND;
/** About 14 hours at one reading a second, and some tens of megabytes. */
const MOST_WAITING_READINGS = 50_000;
/** Written in one go when the disk is back, so that catching up does not hold up an alarm. */
const BATCH = 500;

/** One value that is kept across restarts, as JSON. */
export interface Document<T> {
  get(): T | undefined;
  set(value: T): void;
}

/** The database. Its tables can be read at any time, and are written inside `write` or `commit`. */
export class Store extends Tables {
  readonly health: HealthState;
  readonly #db: Database;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #atRest: Health;
  readonly #inTransaction: (work: () => void) => void;
  #waiting: (() => void)[] = [];
  #cancelRetry: Cancel | null = null;

  constructor(path: string, clock: Clock, log: Log) {
    const { db, setAside } = openDatabase(path, log);
    super(db);
    this.#db = db;
    this.#clock = clock;
    this.#log = log;
    this.#inTransaction = db.transaction((work: () => void) => work()).immediate;
    this.#atRest = healthAtRest(path, setAside);
    this.health = new HealthState(this.#atRest);
  }

  /** For what must go on when the disk does not. A write that fails waits in memory, in order, and is tried again. */
  write(work: () => void): void {
    this.#waiting.push(work);
    if (!this.#cancelRetry) this.#flush();
  }

  /** Whether a reading should still be handed to `write`. Past the limit only the cook's own state is kept. */
  get hasRoom(): boolean {
    return this.#waiting.length < MOST_WAITING_READINGS;
  }

  /** For what can be refused: it is stored, whole, when this returns. Deleting may well be what makes room. */
  commit(work: () => void): void {
    this.#flush();
    try {
      this.#inTransaction(work);
    } catch (error) {
      if (!(error instanceof Sqlite.SqliteError)) throw error;
      throw new Refusal('unavailable', `The database cannot be written: ${error.message}`);
    }
  }

  /** Gives freed pages back to the disk. */
  shrink(): void {
    try {
      // A backup may be reading, and is not waited for.
      const busyMs = this.#db.pragma('busy_timeout', { simple: true });
      this.#db.exec('PRAGMA incremental_vacuum; PRAGMA busy_timeout = 0');
      this.#db.exec(`PRAGMA wal_checkpoint(TRUNCATE); PRAGMA busy_timeout = ${busyMs}`);
    } catch (error) {
      this.#log.debug(`Could not shrink the database: ${messageOf(error)}`);
    }
  }

  /** Each key has one owner, who asks for it once. */
  document<T>(key: string): Document<T> {
    let current = this.documents.select('WHERE key = ?', key)[0]?.value as T | undefined;
    return {
      get: () => current,
      set: (value) => {
        current = value;
        this.write(() => this.documents.put({ key, value }));
      },
    };
  }

  deviceRecords(): DeviceRecords {
    return {
      all: () => this.devices.select('ORDER BY rowid'),
      save: (record) => this.write(() => this.devices.put(record)),
      remove: (address) => this.write(() => this.devices.delete('WHERE address = ?', address)),
    };
  }

  close(): void {
    this.#flush(Infinity);
    this.#cancelRetry?.();
    if (this.#waiting.length > 0) this.#log.error(`${this.#waiting.length} changes could not be stored, and are lost`);
    this.#db.close();
  }

  #flush(most = BATCH): void {
    this.#cancelRetry?.();
    this.#cancelRetry = null;
    const batch = this.#waiting.slice(0, most);
    if (batch.length === 0) return;
    try {
      this.#inTransaction(() => {
        for (const work of batch) this.#runOrDrop(work);
      });
      this.#waiting = this.#waiting.slice(batch.length);
      if (this.#waiting.length > 0) this.#cancelRetry = this.#clock.after(0, () => this.#flush());
      this.#report(this.#atRest);
    } catch (error) {
      this.#cancelRetry = this.#clock.after(RETRY_MS, () => this.#flush());
      this.#report(healthAfter(error));
    }
  }

  /** A write that can never succeed must not block those behind it. */
  #runOrDrop(work: () => void): void {
    try {
      this.#inTransaction(work);
    } catch (err) {
      if (err instanceof Sqlite.SqliteError && !err.code.startsWith('SQLITE_CONSTRAINT')) throw err;
      this.#log.error({ err }, 'A change could not be stored');
    }
  }

  #report(health: Health): void {
    if (health.code === this.health.current.code) return;
    if (health === this.#atRest) this.#log.info('The database can be written again');
    else this.#log.error(`${health.message} ${health.fix}`);
    this.health.set(health);
  }
}

function healthAtRest(path: string, setAside: string | null): Health {
  if (setAside) {
    return {
      state: 'problem',
      code: 'database_replaced',
      message: `The database was damaged. It is now ${setAside}, and a new one is in use.`,
      fix: 'If a cook was running, start it again with its targets. Restore a backup to get earlier cooks back.',
    };
  }
  return path === IN_MEMORY
    ? { state: 'ok', code: 'in_memory', message: 'Nothing is kept once Pitwatch stops' }
    : { state: 'ok', code: 'ok', message: 'Cooks are being stored' };
}

function healthAfter(error: unknown): Health {
  const problem = (code: string, cause: string, fix: string): Health => ({
    state: 'problem',
    code,
    message: `${cause} Alarms go on, and readings wait in memory.`,
    fix,
  });
  if (error instanceof Sqlite.SqliteError && error.code === 'SQLITE_FULL') {
    return problem('disk_full', 'The disk is full.', 'Free some space, and do not restart until then.');
  }
  if (isDamage(error)) {
    return problem('database_damaged', 'The database is damaged.', 'Restart after the cook, to have it set aside.');
  }
  return problem(
    'write_failed',
    `The database cannot be written: ${messageOf(error)}.`,
    'Check the disk for space and faults.',
  );
}
