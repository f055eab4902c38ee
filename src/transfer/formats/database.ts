import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { SetupError } from '../../common/errors.ts';
import type { Log } from '../../common/log.ts';
import { msg } from '../../locales/message.ts';
import { causeOf } from '../../store/failure.ts';
import { inspect, openDatabase, openToRead } from '../../store/open.ts';
import { originalCooks } from '../../store/original.ts';
import { type LooseTrack, Tables, type WholeCook } from '../../store/tables.ts';
import { CookBuilder } from '../builder.ts';
import { type Format, type ImportedCook, unreadable } from '../imported.ts';
import { chunksOf, type Source } from '../source.ts';

const NO_LOG: Log = { debug() {}, info() {}, warn() {}, error() {} };

function* pitwatchCooks(db: Database): Generator<WholeCook<LooseTrack>> {
  const { cooks, samples, gaps, marks, alerts } = new Tables(db);
  function* samplesOf(track: Parameters<typeof samples.read>[0]): LooseTrack['samples'] {
    for (const block of samples.read(track)) yield* block;
  }
  for (const cook of cooks.list({ limit: -1, offset: 0 }).reverse()) {
    const tracks = samples.tracksOf(cook.id).map((track) => ({ address: track.address, samples: samplesOf(track) }));
    yield { cook, tracks, gaps: gaps.of(cook.id), marks: marks.of(cook.id), alerts: alerts.of(cook.id) };
  }
}

function packed({ tracks, ...rest }: WholeCook<LooseTrack>, format: Format): ImportedCook {
  const builder = new CookBuilder();
  for (const { address, samples } of tracks) for (const sample of samples) builder.add(address, sample);
  return builder.finish({ ...rest, format, fromTargets: format === 'original-database' });
}

function cooksAt(path: string): ImportedCook[] {
  const file = inspect(path);
  if (file.kind === 'damaged') throw unreadable(msg('import.database.damaged', { cause: file.text }));
  if (file.kind === 'new') throw unreadable(msg('import.database.empty'));
  const db = file.kind === 'original' ? openToRead(path) : openDatabase(path, NO_LOG);
  try {
    const cooks = file.kind === 'original' ? originalCooks(db) : pitwatchCooks(db);
    return Array.from(cooks, (cook) => packed(cook, `${file.kind}-database`));
  } finally {
    db.close();
  }
}

/**
 * A database of igrill-remote-server or of Pitwatch. `wal` holds the newest rows of one that is in use or has
 * crashed. A copy is opened, since SQLite writes beside a file even to read it.
 */
export function readDatabase(source: Source, wal: Source | undefined): ImportedCook[] {
  const folder = mkdtempSync(join(tmpdir(), 'pitwatch-import-'));
  const path = join(folder, 'copy.db');
  try {
    for (const chunk of chunksOf(source, 1024 * 1024)) appendFileSync(path, chunk);
    for (const chunk of wal ? chunksOf(wal, 1024 * 1024) : []) appendFileSync(`${path}-wal`, chunk);
    const cooks = cooksAt(path);
    if (cooks.length === 0) throw unreadable(msg('import.database.noCooks'));
    return cooks;
  } catch (error) {
    if (error instanceof SetupError) {
      // The user knows the file by its own name, not by that of the copy.
      const { key, values } = error.text;
      throw unreadable(values?.path === path ? msg(key, { ...values, path: source.name }) : error.text);
    }
    throw error instanceof Sqlite.SqliteError
      ? unreadable(msg('import.database.unreadable', { cause: causeOf(error) }))
      : error;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
