import Sqlite, { type Database } from 'better-sqlite3';
import { Channel } from '../common/channel.ts';
import { type Cancel, type Clock, every, SECOND } from '../common/clock.ts';
import { messageOf, Refusal } from '../common/errors.ts';
import { type Health, HealthState } from '../common/health.ts';
import type { Log } from '../common/log.ts';
import type { DeviceRecords } from '../fleet/types.ts';
import { msg } from '../locales/message.ts';
import { DAMAGE_KEY, type Damage, isDamage } from './damage.ts';
import { causeOf } from './failure.ts';
import { healthAfterFailedWrite, healthWhileWritable } from './health.ts';
import { isExclusive, openDatabase, replaceDamaged } from './open.ts';
import { readAlarmData } from './rescue.ts';
import { Tables } from './tables.ts';

const RETRY_MS = 10 * SECOND;
/** Between checks for damage. Until a restart, a running cook that is damaged can be rewritten from memory. */
const CHECK_MS = 60 * SECOND;
/** About 14 hours at one reading a second, and some tens of megabytes. */
const MAX_WAITING_READINGS = 50_000;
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
  /** A new file has taken the place of a damaged one. A listener writes what it has in memory straight to the tables. */
  readonly replacements = new Channel((err) => this.#log.error({ err }, 'Not all could be stored again'));
  readonly #path: string;
  readonly #clock: Clock;
  readonly #log: Log;
  readonly #stopChecking: Cancel;
  #db: Database;
  #transaction: (work: () => void) => void;
  #damage: Damage | null;
  /** Once a run only, or a failing disk would fill up with the damaged files that are set aside. */
  #mayReplace = true;
  #failing = false;
  #waiting: (() => void)[] = [];
  #cancelRetry: Cancel | null = null;

  constructor(path: string, clock: Clock, log: Log) {
    const db = openDatabase(path, log);
    super(db);
    this.#path = path;
    this.#db = db;
    this.#clock = clock;
    this.#log = log;
    this.#transaction = transactionOf(db);
    this.#damage = this.#valueOf<Damage>(DAMAGE_KEY) ?? null;
    this.health = new HealthState(healthWhileWritable(path, this.#damage));
    this.#stopChecking = every(clock, CHECK_MS, () => this.#check());
    // The disk was full at opening. This write fails and is retried, which reports the problem and detects its end.
    if (isExclusive(db)) this.write(() => this.documents.put({ key: 'foundFullAt', value: clock.now() }));
  }

  /** For what must go on if the disk fails. A write that fails waits in memory, in order, and is retried. */
  write(work: () => void): void {
    this.#waiting.push(work);
    if (!this.#cancelRetry) this.#flush();
  }

  /** Whether a reading should still be handed to `write`. Past the limit only the cook's own state is kept. */
  get hasRoom(): boolean {
    return this.#waiting.length < MAX_WAITING_READINGS;
  }

  /** Stores all of `work` or throws a `Refusal`. Tried even on a full disk, since a delete may free it. */
  commit(work: () => void): void {
    this.#flush();
    try {
      this.#transaction(work);
    } catch (error) {
      if (!(error instanceof Sqlite.SqliteError)) throw error;
      this.#replaceIfDamaged(error);
      throw new Refusal('unavailable', msg('storage.cannotWrite', { cause: causeOf(error) }));
    }
  }

  /** Gives freed pages back to the disk. */
  shrink(): void {
    if (!this.#db.open) return;
    const busyMs = this.#db.pragma('busy_timeout', { simple: true });
    try {
      // A backup may be reading, and is not waited for.
      this.#db.exec('PRAGMA incremental_vacuum; PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)');
    } catch (error) {
      this.#log.debug(`Could not shrink the database: ${messageOf(error)}`);
    } finally {
      this.#db.pragma(`busy_timeout = ${busyMs}`);
    }
  }

  /** Each key has one owner, who asks for it once. */
  document<T>(key: string): Document<T> {
    let current = this.#valueOf<T>(key);
    this.replacements.listen(() => current !== undefined && this.documents.put({ key, value: current }));
    return {
      get: () => current,
      set: (value) => {
        current = value;
        this.write(() => this.documents.put({ key, value }));
      },
    };
  }

  deviceRecords(): DeviceRecords {
    const records = new Map(this.devices.select('ORDER BY rowid').map((record) => [record.address, record]));
    this.replacements.listen(() => {
      for (const record of records.values()) this.devices.put(record);
    });
    return {
      all: () => [...records.values()],
      save: (record) => {
        records.set(record.address, record);
        this.write(() => this.devices.put(record));
      },
      remove: (address) => {
        records.delete(address);
        this.write(() => this.devices.delete('WHERE address = ?', address));
      },
    };
  }

  /** The user knows of a damaged file that was set aside. */
  dismissDamage(): void {
    if (this.#damage) this.#setDamage(null);
  }

  close(): void {
    this.#stopChecking();
    this.#flush(Infinity);
    this.#cancelRetry?.();
    if (this.#waiting.length > 0) this.#log.error(`${this.#waiting.length} changes could not be stored, and are lost`);
    this.#db.close();
  }

  #valueOf<T>(key: string): T | undefined {
    return this.documents.select('WHERE key = ?', key)[0]?.value as T | undefined;
  }

  #setDamage(value: Damage | null): void {
    this.#damage = value;
    this.write(() => this.documents.put({ key: DAMAGE_KEY, value }));
  }

  #flush(max = BATCH): void {
    this.#cancelRetry?.();
    this.#cancelRetry = null;
    const batch = this.#waiting.slice(0, max);
    if (batch.length === 0) return;
    try {
      this.#transaction(() => {
        for (const work of batch) this.#runOrDrop(work);
      });
    } catch (error) {
      this.#cancelRetry = this.#clock.after(RETRY_MS, () => this.#flush());
      if (!this.#replaceIfDamaged(error)) this.#reportFailure(healthAfterFailedWrite(error));
      return;
    }
    this.#waiting = this.#waiting.slice(batch.length);
    if (this.#waiting.length > 0) this.#cancelRetry = this.#clock.after(0, () => this.#flush());
    else this.#reportSuccess();
  }

  /** A write that can never succeed must not block those behind it. */
  #runOrDrop(work: () => void): void {
    try {
      this.#transaction(work);
    } catch (err) {
      if (err instanceof Sqlite.SqliteError && !err.code.startsWith('SQLITE_CONSTRAINT')) throw err;
      this.#log.error({ err }, 'A change could not be stored');
    }
  }

  #check(): void {
    try {
      // Empties SQLite's page cache, or the check would read the cache and not the file.
      this.#db.pragma('shrink_memory');
      readAlarmData(this);
    } catch (error) {
      this.#replaceIfDamaged(error);
    }
  }

  /** Returns whether the file was replaced. */
  #replaceIfDamaged(error: unknown): boolean {
    if (!isDamage(error) || !this.#mayReplace) return false;
    this.#mayReplace = false;
    try {
      replaceDamaged(this.#path, this.#db, messageOf(error), this.#log);
      this.#reopen();
    } catch (err) {
      this.#log.error({ err }, 'The damaged database could not be replaced');
      return false;
    }
    const damage = this.#valueOf<Damage>(DAMAGE_KEY);
    this.replacements.emit();
    this.#setDamage(damage ? { ...damage, cookIsSafe: true } : null);
    this.#flush();
    return true;
  }

  #reopen(): void {
    this.#db.close();
    this.#db = openDatabase(this.#path, this.#log);
    this.#transaction = transactionOf(this.#db);
    Object.assign(this, new Tables(this.#db));
  }

  #reportFailure(health: Health): void {
    if (health.code !== this.health.current.code) this.#log.error(`${health.message} ${health.fix}`);
    this.#failing = true;
    this.health.set(health);
  }

  #reportSuccess(): void {
    if (this.#failing) {
      this.#failing = false;
      this.#log.info('The database can be written again');
      // Gives up the exclusive lock that was taken on a full disk, which would block backups.
      if (isExclusive(this.#db)) this.#reopen();
    }
    this.health.set(healthWhileWritable(this.#path, this.#damage));
  }
}

const transactionOf = (db: Database): ((work: () => void) => void) =>
  db.transaction((work: () => void) => work()).immediate;
