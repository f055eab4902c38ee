import Sqlite from 'better-sqlite3';
import { onTestFinished } from 'vitest';
import { VirtualClock } from '../../src/common/virtual-clock.ts';
import { Store } from '../../src/store/store.ts';
import { capturedLogs } from '../support/logs.ts';

export function openStore(path = ':memory:', clock = new VirtualClock(0)) {
  const store = new Store(path, clock, capturedLogs().main);
  onTestFinished(() => store.close());
  return store;
}

export const sample = (at, celsius: (number | null)[], more = {}) => ({
  at,
  probes: celsius.map((celsius, place) => ({ index: place + 1, celsius })),
  ...{ battery: null, propane: null, humidity: null, dewPoint: null, pressure: null, heating: null },
  ...more,
});

export const samplesOf = (store, cookId) =>
  store.samples.tracksOf(cookId).flatMap((track) => [...store.samples.read(track)].flat());

/** What each version of igrill-remote-server added to its database. */
const ORIGINAL_STEPS = [
  `CREATE TABLE schema_version (version INTEGER PRIMARY KEY, applied_at TEXT);
   CREATE TABLE devices (address TEXT PRIMARY KEY, name TEXT, model TEXT, first_seen TEXT, last_seen TEXT);
   CREATE TABLE sessions (id TEXT PRIMARY KEY, started_at TEXT, ended_at TEXT, start_reason TEXT, end_reason TEXT);
   CREATE TABLE session_devices (session_id TEXT REFERENCES sessions, address TEXT, joined_at TEXT, left_at TEXT);
   CREATE TABLE probe_readings (id INTEGER PRIMARY KEY AUTOINCREMENT, session_id TEXT REFERENCES sessions,
     address TEXT, recorded_at TEXT, seq INTEGER, probe_index INTEGER, temperature REAL);
   CREATE TABLE device_readings (session_id TEXT, address TEXT, recorded_at TEXT, seq INTEGER, battery INTEGER,
     propane REAL, heating_json TEXT);
   CREATE TABLE session_targets (session_id TEXT, address TEXT, probe_index INTEGER, mode TEXT, target_value REAL,
     range_low REAL, range_high REAL, pre_alert_offset REAL, reminder_interval_secs INTEGER)`,
  'ALTER TABLE sessions ADD name TEXT; ALTER TABLE sessions ADD notes TEXT; ALTER TABLE session_targets ADD label TEXT',
  'CREATE TABLE push_tokens (token TEXT PRIMARY KEY, live_activity_token TEXT, created_at TEXT, updated_at TEXT)',
  `CREATE TABLE session_timers (session_id TEXT, address TEXT, probe_index INTEGER, mode TEXT, duration_secs INTEGER,
     started_at TEXT, paused_at TEXT, accumulated_secs INTEGER, completed_at TEXT)`,
  'CREATE TABLE session_notes (id INTEGER PRIMARY KEY, session_id TEXT, created_at TEXT, updated_at TEXT, body TEXT)',
  'ALTER TABLE sessions ADD target_duration_secs INTEGER',
  "ALTER TABLE session_targets ADD unit TEXT NOT NULL DEFAULT 'C'",
];

/** An empty database of the original server, left open. `insert` drops what this version has no place for. */
export function createOriginal(path, version = ORIGINAL_STEPS.length) {
  const db = new Sqlite(path);
  db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF; PRAGMA wal_autocheckpoint = 0');
  for (const [place, step] of ORIGINAL_STEPS.slice(0, version).entries()) {
    db.exec(`${step}; INSERT INTO schema_version VALUES (${place + 1}, '2026-01-01 00:00:00')`);
  }
  const insert = (table, ...rows) => {
    const known = db.pragma(`table_info(${table})`).map(({ name }) => name);
    const columns = Object.keys(rows[0]).filter((column) => known.includes(column));
    if (columns.length === 0) return;
    const statement = db.prepare(`INSERT INTO ${table} (${columns}) VALUES (${columns.map(() => '?')})`);
    db.transaction(() => {
      for (const row of rows) statement.run(columns.map((column) => row[column]));
    })();
  };
  return { db, insert };
}
