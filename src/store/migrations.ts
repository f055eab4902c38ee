import type { Database } from 'better-sqlite3';
import { toFormat2 } from './format-2/migrate.ts';

/** "PITW", in the file's header. */
export const APPLICATION_ID = 0x50495457;

/** SQL, or a function for what SQL cannot say. */
export type Migration = string | ((db: Database) => void);

/**
 * Step N takes a file from format N - 1 to N. A released step is never edited: add another.
 * Times are epoch milliseconds. Temperatures are °C, but for a food, a pit or a target, which has its own unit.
 */
export const MIGRATIONS: readonly Migration[] = [
  `
  CREATE TABLE cooks (
    id TEXT PRIMARY KEY, name TEXT, notes TEXT, note_stamp TEXT,
    started_at INTEGER NOT NULL, start_reason TEXT NOT NULL, ended_at INTEGER, end_reason TEXT,
    target_duration_secs INTEGER, serve_at INTEGER
  );
  CREATE INDEX cooks_by_start ON cooks (started_at);
  CREATE TABLE members (
    cook_id TEXT NOT NULL REFERENCES cooks ON DELETE CASCADE, address TEXT NOT NULL,
    name TEXT, model TEXT, probe_names TEXT NOT NULL, joined_at INTEGER NOT NULL, left_at INTEGER,
    PRIMARY KEY (cook_id, address)
  );
  CREATE TABLE targets (
    cook_id TEXT NOT NULL REFERENCES cooks ON DELETE CASCADE, address TEXT NOT NULL, probe_index INTEGER NOT NULL,
    mode TEXT NOT NULL, unit TEXT NOT NULL, value REAL, low REAL, high REAL, pre_alert_offset REAL NOT NULL,
    reminder_interval_secs INTEGER NOT NULL, label TEXT, preset_id TEXT,
    PRIMARY KEY (cook_id, address, probe_index)
  );
  CREATE TABLE timers (
    cook_id TEXT NOT NULL REFERENCES cooks ON DELETE CASCADE, address TEXT NOT NULL, probe_index INTEGER NOT NULL,
    mode TEXT NOT NULL, duration_secs INTEGER, started_at INTEGER, paused_at INTEGER,
    accumulated_ms INTEGER NOT NULL, completed_at INTEGER,
    PRIMARY KEY (cook_id, address, probe_index)
  ) WITHOUT ROWID;
  CREATE TABLE rule_memories (
    cook_id TEXT PRIMARY KEY REFERENCES cooks ON DELETE CASCADE, memory TEXT NOT NULL
  ) WITHOUT ROWID;
  CREATE TABLE alerts (
    id TEXT PRIMARY KEY, cook_id TEXT NOT NULL REFERENCES cooks ON DELETE CASCADE,
    type TEXT NOT NULL, subtype TEXT, severity TEXT NOT NULL, address TEXT NOT NULL, device_name TEXT,
    probe_index INTEGER, label TEXT, target TEXT, celsius REAL, percent REAL,
    raised_at INTEGER NOT NULL, acknowledged_at INTEGER, snoozed_until INTEGER, resolved_at INTEGER
  );
  CREATE INDEX alerts_by_cook ON alerts (cook_id);
  CREATE TABLE gaps (
    cook_id TEXT NOT NULL REFERENCES cooks ON DELETE CASCADE, address TEXT NOT NULL,
    "from" INTEGER NOT NULL, "to" INTEGER,
    PRIMARY KEY (cook_id, address, "from")
  ) WITHOUT ROWID;
  CREATE TABLE marks (
    cook_id TEXT NOT NULL REFERENCES cooks ON DELETE CASCADE, id TEXT NOT NULL,
    at INTEGER NOT NULL, kind TEXT NOT NULL, text TEXT, probe TEXT,
    PRIMARY KEY (cook_id, id)
  );
  CREATE TABLE tracks (
    id INTEGER PRIMARY KEY, cook_id TEXT NOT NULL REFERENCES cooks ON DELETE CASCADE, address TEXT NOT NULL,
    UNIQUE (cook_id, address)
  );
  CREATE TABLE blocks (
    track INTEGER NOT NULL REFERENCES tracks ON DELETE CASCADE, position INTEGER NOT NULL,
    samples INTEGER NOT NULL, probe_values INTEGER NOT NULL,
    first_at INTEGER NOT NULL, last_at INTEGER NOT NULL, last_seq INTEGER NOT NULL, data BLOB NOT NULL,
    PRIMARY KEY (track, position)
  ) WITHOUT ROWID;
  CREATE TABLE devices (
    address TEXT PRIMARY KEY, family_id TEXT NOT NULL, model_id TEXT, advertised_name TEXT, custom_name TEXT,
    adoption TEXT NOT NULL, released_until INTEGER, unit_override TEXT, display_unit TEXT, device_alarm TEXT,
    probes TEXT NOT NULL, extras TEXT NOT NULL
  );
  CREATE TABLE push_tokens (
    token TEXT PRIMARY KEY, live_activity_token TEXT, updated_at INTEGER NOT NULL
  ) WITHOUT ROWID;
  CREATE TABLE documents (key TEXT PRIMARY KEY, value TEXT);
  `,
  toFormat2,
];
