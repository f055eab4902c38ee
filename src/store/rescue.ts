import type { Database } from 'better-sqlite3';
import type { Gap } from '../cook/model/cook.ts';
import { DecodedBlock } from './block.ts';
import { decoded } from './damage.ts';
import { MIGRATIONS } from './migrations.ts';
import { Samples, type Track } from './samples.ts';
import { tableNames } from './table.ts';
import { gapsTable, type Tables } from './tables.ts';

/** Reads all that the alarms depend on, and so throws if any of it is damaged. */
export function readAlarmData(tables: Tables): void {
  tables.devices.select('');
  tables.documents.select('');
  for (const { id } of tables.cooks.unended()) {
    tables.cooks.memoryOf(id);
    for (const parts of [tables.alerts, tables.gaps, tables.marks]) parts.of(id);
    tables.samples.extentOf(id);
  }
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** The columns that hold JSON, in whichever table and format. */
const JSON_COLUMNS = [
  ...['note_stamp', 'keep_watching', 'probe_names', 'steps', 'placements', 'as_target', 'probe', 'guessed', 'repeat'],
  ...['wake', 'memory', 'target', 'details', 'device_alarm', 'probes', 'extras', 'value'],
];
/** A cook is nothing without these. */
const SETUP_TABLES = ['members', 'targets', 'foods', 'pits', 'timers'];
/** With the alerts lost and the memory kept, an alarm whose cause still holds is raised again. */
const OTHER_TABLES = ['rule_memories', 'alerts', 'gaps', 'marks'];

const columnsOf = (db: Database, table: string): string[] =>
  db.prepare<[string], string>('SELECT name FROM pragma_table_info(?)').pluck().all(table);

/** Throws for a cell that is no longer JSON. */
function checkRow(columns: readonly string[], row: readonly unknown[]): void {
  for (const [place, column] of columns.entries()) {
    if (JSON_COLUMNS.includes(column)) decoded(() => JSON.parse(String(row[place])));
  }
}

/** Throws if any JSON in a file of any format is damaged. */
export function readAllJson(db: Database): void {
  for (const table of tableNames(db)) {
    const columns = columnsOf(db, table).filter((column) => JSON_COLUMNS.includes(column));
    if (columns.length === 0) continue;
    for (const row of db.prepare<[], unknown[]>(`SELECT ${columns} FROM ${table}`).raw().iterate()) {
      checkRow(columns, row);
    }
  }
}

/** The format that a damaged file has, or the newest if it does not say. */
export function formatOf(damaged: Database): number {
  // Otherwise SQLite reads nothing at all from a file that is cut short.
  attempt(() => damaged.unsafeMode().pragma('writable_schema = ON'));
  const format = Number(attempt(() => damaged.pragma('user_version', { simple: true })));
  return format >= 1 && format <= MIGRATIONS.length ? format : MIGRATIONS.length;
}

/**
 * Copies whatever can still be read into an empty file of the same format, the running cook first. Says whether that
 * cook, if there is one, is safe.
 */
export function rescue(damaged: Database, fresh: Database): boolean {
  const copy = (work: () => void): boolean => attempt(() => fresh.transaction(work)() ?? true) ?? false;
  const copyRows = (table: string, clauses: string, ...parameters: string[]): void => {
    const columns = columnsOf(fresh, table);
    if (columns.length === 0) return;
    const names = columns.map((column) => `"${column}"`);
    const insert = fresh.prepare(`INSERT INTO ${table} (${names}) VALUES (${names.map(() => '?')})`);
    const select = damaged.prepare<string[], unknown[]>(`SELECT ${names} FROM ${table} ${clauses}`).raw();
    // Rows are read in the order that they were written, where their table knows it.
    const inOrder = attempt(() => damaged.prepare<string[], unknown[]>(`${select.source} ORDER BY rowid`).raw());
    for (const row of (inOrder ?? select).all(...parameters)) {
      checkRow(columns, row);
      insert.run(row);
    }
  };

  const copyCook = (id: string): boolean => {
    const copyPart = (table: string): void => copyRows(table, 'WHERE cook_id = ?', id);
    const isSetUp = copy(() => {
      copyRows('cooks', 'WHERE id = ?', id);
      SETUP_TABLES.forEach(copyPart);
    });
    if (!isSetUp) return false;
    for (const table of OTHER_TABLES) copy(() => copyPart(table));
    attempt(() => {
      const from = new Samples(damaged);
      for (const track of from.tracksOf(id)) copy(() => copyTrack(track, from, fresh));
    });
    return true;
  };

  const running = attempt(() =>
    damaged
      .prepare<[], string>('SELECT id FROM cooks WHERE ended_at IS NULL ORDER BY started_at DESC, rowid DESC')
      .pluck()
      .all(),
  );
  const cookIsSafe = running?.map(copyCook).every(Boolean) ?? false;
  copy(() => copyRows('devices', ''));
  for (const key of idsIn(damaged, 'documents', 'key')) copy(() => copyRows('documents', 'WHERE key = ?', key));
  for (const id of idsIn(damaged, 'cooks', 'id')) if (!running?.includes(id)) copyCook(id);
  return cookIsSafe;
}

/** The index and the table are read from both ends, each as far as it goes. */
function idsIn(db: Database, table: string, column: string): Set<string> {
  const ids = new Set<string>();
  for (const order of ['rowid', 'rowid DESC', column, `${column} DESC`]) {
    attempt(() => {
      for (const id of db.prepare(`SELECT ${column} FROM ${table} ORDER BY ${order}`).pluck().iterate()) {
        ids.add(String(id));
      }
    });
  }
  return ids;
}

/** Where readings are missing, the chart shows a gap. */
function copyTrack(track: Track, from: Samples, fresh: Database): void {
  const { cookId, address } = track;
  const to = new Samples(fresh);
  const { blocks, hasEnd } = from.salvage(track);
  const gaps = blocks.flatMap(({ position, samples, lastAt }, place): Gap[] => {
    const next = blocks[place + 1];
    const goesOn = next ? next.position === position + samples : hasEnd;
    return goesOn ? [] : [{ address, from: lastAt, to: next?.firstAt ?? lastAt }];
  });
  gapsTable(fresh).put(cookId, gaps);
  if (gaps.length === 0 && blocks[0]?.position === 0) to.replaceBlocks(cookId, address, blocks);
  else
    to.replace(
      cookId,
      address,
      blocks.flatMap(({ data }) => new DecodedBlock(data).samples()),
    );
}
