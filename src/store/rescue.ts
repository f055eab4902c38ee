import type { Database } from 'better-sqlite3';
import type { Cook, Gap } from '../cook/model/cook.ts';
import { DecodedBlock } from './block.ts';
import type { Track } from './samples.ts';
import { Tables } from './tables.ts';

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

/** Copies whatever can still be read, the running cook first. Says whether that cook, if there is one, is safe. */
export function rescue(damaged: Database, fresh: Database): boolean {
  // Otherwise SQLite reads nothing at all from a file that is cut short.
  attempt(() => damaged.unsafeMode().pragma('writable_schema = ON'));
  const from = attempt(() => new Tables(damaged));
  if (!from) return false;
  const to = new Tables(fresh);
  const copy = (work: () => void): boolean => attempt(() => fresh.transaction(work)() ?? true) ?? false;

  const copyCook = (cook: Cook): boolean => {
    const { id } = cook;
    if (!copy(() => to.cooks.save(cook))) return false;
    copy(() => to.cooks.saveMemory(id, from.cooks.memoryOf(id)));
    // If the alerts are lost, forget that they fired too, or an unacknowledged one would never ring again.
    if (!copy(() => to.alerts.put(id, from.alerts.of(id)))) copy(() => to.cooks.forgetMemory(id));
    copy(() => to.gaps.put(id, from.gaps.of(id)));
    copy(() => to.marks.put(id, from.marks.of(id)));
    for (const track of attempt(() => from.samples.tracksOf(id)) ?? []) copy(() => copyTrack(track, from, to));
    return true;
  };

  const cookIsSafe = attempt(() => from.cooks.unended())?.every(copyCook) ?? false;
  copy(() => {
    for (const device of from.devices.select('ORDER BY rowid')) to.devices.put(device);
  });
  for (const key of idsIn(damaged, 'documents', 'key')) {
    copy(() => {
      for (const document of from.documents.select('WHERE key = ?', key)) to.documents.put(document);
    });
  }
  for (const id of idsIn(damaged, 'cooks', 'id')) {
    const cook = attempt(() => from.cooks.find(id));
    if (cook && !to.cooks.find(id)) copyCook(cook);
  }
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
function copyTrack(track: Track, from: Tables, to: Tables): void {
  const { cookId, address } = track;
  const { blocks, hasEnd } = from.samples.salvage(track);
  const gaps = blocks.flatMap(({ position, samples, lastAt }, place): Gap[] => {
    const next = blocks[place + 1];
    const goesOn = next ? next.position === position + samples : hasEnd;
    return goesOn ? [] : [{ address, from: lastAt, to: next?.firstAt ?? lastAt }];
  });
  to.gaps.put(cookId, gaps);
  if (gaps.length === 0 && blocks[0]?.position === 0) to.samples.replaceBlocks(cookId, address, blocks);
  else
    to.samples.replace(
      cookId,
      address,
      blocks.flatMap(({ data }) => new DecodedBlock(data).samples()),
    );
}
