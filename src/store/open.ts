import { copyFileSync, existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { messageOf, SetupError } from '../common/errors.ts';
import type { Log } from '../common/log.ts';
import { type Message, msg } from '../locales/message.ts';
import { DAMAGE_KEY, type Damage, isDamage } from './damage.ts';
import { causeOf, isDiskFull } from './failure.ts';
import { APPLICATION_ID, MIGRATIONS, type Migration } from './migrations.ts';
import { NEWEST_ORIGINAL_VERSION, originalCooks, originalPushTokens, originalVersion } from './original.ts';
import { formatOf, readAlarmData, readAllJson, rescue } from './rescue.ts';
import { tableNames } from './table.ts';
import { Tables } from './tables.ts';

export const IN_MEMORY = ':memory:';

/** A reading rewrites one page, so small pages spare an SD card. */
const PAGE_BYTES = 1024;
const INCREMENTAL_VACUUM = 2;
const CACHE_KIB = 2048;
/** Short, since waiting for another process's lock blocks the event loop. Live writes are retried later instead. */
const BUSY_MS = 250;

export type FileKind =
  | { readonly kind: 'new' }
  | { readonly kind: 'pitwatch' | 'original'; readonly version: number }
  /** `cause` is SQLite's own English, for the log, and `text` is for the user. */
  | { readonly kind: 'damaged'; readonly cause: string; readonly text: Message };

/** Whether the file was opened on a full disk, and so is closed to other programs. */
export const isExclusive = (db: Database): boolean => db.pragma('locking_mode', { simple: true }) === 'exclusive';

/** Tells what a file is without changing it, and throws a `SetupError` for one that must be left alone. */
export function inspect(path: string, newest = MIGRATIONS.length): FileKind {
  if (path === IN_MEMORY || !existsSync(path)) return { kind: 'new' };
  let db: Database | undefined;
  try {
    db = openToRead(path);
    const kind = kindOf(db, path, newest);
    const verdict = String(db.pragma('quick_check(1)', { simple: true }));
    if (verdict !== 'ok')
      return { kind: 'damaged', cause: verdict.replace(/\s+/g, ' '), text: msg('storage.cause.corrupt') };
    if (kind.kind === 'pitwatch' && kind.version === MIGRATIONS.length) readAlarmData(new Tables(db));
    // A migration reads every cook, and not only the running one.
    else if (kind.kind === 'pitwatch') readAllJson(db);
    return kind;
  } catch (error) {
    if (isDamage(error)) return { kind: 'damaged', cause: messageOf(error), text: causeOf(error) };
    // A crash outside WAL mode left a journal, which only a writer can roll back.
    if (error instanceof Sqlite.SqliteError && error.code === 'SQLITE_READONLY_ROLLBACK') {
      new Sqlite(path).exec('SELECT count(*) FROM sqlite_schema').close();
      return inspect(path, newest);
    }
    throw error instanceof SetupError ? error : cannotOpen(path, error);
  } finally {
    db?.close();
  }
}

export const openToRead = (path: string): Database => connect(path, { readonly: true });

function connect(path: string, options: Sqlite.Options, lockingMode = 'NORMAL'): Database {
  const db = new Sqlite(path, options);
  try {
    db.pragma(`locking_mode = ${lockingMode}`);
    db.pragma(`cache_size = -${CACHE_KIB}`);
    return db;
  } catch (error) {
    db.close();
    if (!isDiskFull(error) || lockingMode === 'EXCLUSIVE') throw error;
    // Even to read, WAL mode needs room for an index file, unless one writer has the database to itself.
    return connect(path, { ...options, readonly: false }, 'EXCLUSIVE');
  }
}

function kindOf(db: Database, path: string, newest: number): FileKind {
  if (db.pragma('application_id', { simple: true }) === APPLICATION_ID) {
    const version = Number(db.pragma('user_version', { simple: true }));
    if (version > newest) throw new SetupError(msg('storage.newerFormat', { path, version, newest }));
    return { kind: 'pitwatch', version };
  }
  const version = originalVersion(db);
  if (version === null) {
    if (tableNames(db).length > 0) throw new SetupError(msg('storage.otherProgram', { path }));
    return { kind: 'new' };
  }
  if (version > NEWEST_ORIGINAL_VERSION) {
    throw new SetupError(msg('storage.newerOriginal', { path, version, newest: NEWEST_ORIGINAL_VERSION }));
  }
  return { kind: 'original', version };
}

/** Opens a file in the newest format, creating, converting or migrating it as needed. */
export function openDatabase(path: string, log: Log, migrations = MIGRATIONS): Database {
  // A crash came between setting a damaged file aside and putting this one in its place.
  if (!existsSync(path) && existsSync(rescuedName(path))) takeRescued(path, freeName(path, 'damaged'));
  const file = inspect(path, migrations.length);
  let db: Database | undefined;
  try {
    if (path !== IN_MEMORY) mkdirSync(dirname(path), { recursive: true });
    if (file.kind === 'damaged') replaceDamaged(path, new Sqlite(path, { readonly: true }), file.cause, log);
    if (file.kind === 'original') log.info(`Converting ${path}. An untouched copy is ${copy(path, 'original')}`);

    db = connect(path, { timeout: BUSY_MS });
    if (file.kind === 'original') convert(db, path, migrations);
    setLayout(db);
    const from = Number(db.pragma('user_version', { simple: true }));
    if (from > 0 && from < migrations.length) upgrade(db, path, migrations, from, log);
    else migrate(db, migrations, from);
    return db;
  } catch (error) {
    db?.close();
    throw cannotOpen(path, error);
  }
}

const cannotOpen = (path: string, error: unknown): SetupError =>
  new SetupError(msg('storage.cannotOpen', { path, cause: causeOf(error) }));

function setLayout(db: Database): void {
  if (db.pragma('auto_vacuum', { simple: true }) !== INCREMENTAL_VACUUM) {
    // The page size cannot change in WAL mode.
    db.exec(`PRAGMA journal_mode = DELETE; PRAGMA page_size = ${PAGE_BYTES}; PRAGMA auto_vacuum = INCREMENTAL; VACUUM`);
  }
  // NORMAL loses nothing when the process is killed. A power cut can cost the last seconds, but never the file.
  db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA foreign_keys = ON');
  db.pragma('wal_autocheckpoint = 4000');
}

function migrate(db: Database, migrations: readonly Migration[], from: number): void {
  for (const [position, step] of migrations.entries()) {
    if (position < from) continue;
    const stamp = `PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${position + 1}`;
    db.transaction(() => {
      if (typeof step === 'string') db.exec(step);
      else step(db);
      db.exec(stamp);
    })();
  }
}

/** All steps or none. A failed upgrade takes its copy back, or each new start would leave another on a full disk. */
function upgrade(db: Database, path: string, migrations: readonly Migration[], from: number, log: Log): void {
  const name = copy(path, `format-${from}`);
  try {
    db.transaction(() => migrate(db, migrations, from))();
  } catch (error) {
    for (const ending of ['', '-wal']) rmSync(name + ending, { force: true });
    throw error;
  }
  log.info(`Upgraded ${path}. A copy in the old format is ${name}`);
}

/** One transaction, so that a crash leaves the original's tables as they were. Until it ends, a reader sees those. */
function convert(db: Database, path: string, migrations: readonly Migration[]): void {
  db.exec('PRAGMA journal_mode = WAL; PRAGMA foreign_keys = OFF');
  const original = openToRead(path);
  try {
    db.transaction(() => {
      for (const name of tableNames(db)) db.exec(`DROP TABLE "${name.replaceAll('"', '""')}"`);
      migrate(db, migrations, 0);
      const tables = new Tables(db);
      for (const cook of originalCooks(original)) tables.insert(cook);
      for (const token of originalPushTokens(original)) tables.pushTokens.put(token);
    })();
  } finally {
    original.close();
  }
}

function freeName(path: string, suffix: string): string {
  for (let count = 1; ; count++) {
    const name = `${path}.${suffix}${count > 1 ? `-${count}` : ''}`;
    if (!existsSync(name)) return name;
  }
}

/** Copies under a temporary name and then renames, so a crash leaves no partial copy under the final name. */
function copy(path: string, suffix: string): string {
  const name = freeName(path, suffix);
  rmSync(`${name}-wal`, { force: true });
  try {
    if (existsSync(`${path}-wal`)) copyFileSync(`${path}-wal`, `${name}-wal`);
    copyFileSync(path, `${name}.partial`);
  } catch (error) {
    for (const ending of ['-wal', '.partial']) rmSync(name + ending, { force: true });
    throw error;
  }
  renameSync(`${name}.partial`, name);
  return name;
}

const rescuedName = (path: string): string => `${path}.rescued`;

/**
 * Puts a new file in the place of a damaged one, with all that could be read from it. Until that is whole nothing is
 * moved, and `damaged` stays open.
 */
export function replaceDamaged(path: string, damaged: Database, cause: string, log: Log): void {
  const setAside = freeName(path, 'damaged');
  for (const ending of ['', '-wal', '-journal']) rmSync(rescuedName(path) + ending, { force: true });
  const fresh = new Sqlite(rescuedName(path));
  try {
    setLayout(fresh);
    // Rows are rescued in the format that they have, and migrated afterwards.
    const format = formatOf(damaged);
    migrate(fresh, MIGRATIONS.slice(0, format), 0);
    const damage: Damage = { setAside, cookIsSafe: rescue(damaged, fresh) };
    migrate(fresh, MIGRATIONS, format);
    new Tables(fresh).documents.put({ key: DAMAGE_KEY, value: damage });
    fresh.pragma('wal_checkpoint(TRUNCATE)');
  } finally {
    fresh.close();
  }
  damaged.close();
  renameSync(path, setAside);
  takeRescued(path, setAside);
  log.error(`${path} is damaged (${cause}). It is now ${setAside}, and a new database has what could be read.`);
}

/** Moves the damaged file's WAL and journal aside too, or SQLite would replay them into the new file. */
function takeRescued(path: string, setAside: string): void {
  for (const ending of ['-wal', '-journal']) {
    if (existsSync(path + ending)) renameSync(path + ending, setAside + ending);
  }
  rmSync(`${path}-shm`, { force: true });
  renameSync(rescuedName(path), path);
}
