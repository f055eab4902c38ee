import type { Database } from 'better-sqlite3';
import { convertFood } from './foods.ts';
import { type Alert, type Cook, cooksIn } from './format-1.ts';
import { convertPit } from './pits.ts';
import { convertStorageNotice } from './storage-notice.ts';
import { type Converted, pitOf, type Subject, subjectsOf } from './subjects.ts';

// This folder is one migration, and is never edited. It imports nothing from outside, since the model moves on.

const NEW_TABLES = `
  ALTER TABLE cooks ADD COLUMN keep_watching TEXT NOT NULL DEFAULT 'false';
  CREATE TABLE foods (
    cook_id TEXT NOT NULL REFERENCES cooks ON DELETE CASCADE, id TEXT NOT NULL,
    name TEXT, preset_id TEXT, weight_kg REAL, pit_id TEXT, unit TEXT NOT NULL, steps TEXT NOT NULL, below REAL,
    pre_alert_offset REAL NOT NULL, reminder_interval_secs INTEGER NOT NULL, phase TEXT NOT NULL,
    started_at INTEGER NOT NULL, off_at INTEGER, ended_at INTEGER, placements TEXT NOT NULL, as_target TEXT,
    PRIMARY KEY (cook_id, id)
  );
  CREATE TABLE pits (
    cook_id TEXT NOT NULL REFERENCES cooks ON DELETE CASCADE, id TEXT NOT NULL,
    name TEXT, probe TEXT NOT NULL, preset_id TEXT, unit TEXT NOT NULL, low REAL, high REAL, set_point REAL,
    pre_alert_offset REAL NOT NULL, reminder_interval_secs INTEGER NOT NULL, guessed TEXT NOT NULL, as_target TEXT,
    PRIMARY KEY (cook_id, id)
  );
  ALTER TABLE alerts ADD COLUMN food_id TEXT;
  ALTER TABLE alerts ADD COLUMN pit_id TEXT;
  ALTER TABLE alerts ADD COLUMN timer_id TEXT;
  ALTER TABLE alerts ADD COLUMN details TEXT NOT NULL DEFAULT '{}';
  ALTER TABLE marks ADD COLUMN food_id TEXT;
`;

const TIMERS = `
  ALTER TABLE timers RENAME TO probe_timers;
  CREATE TABLE timers (
    cook_id TEXT NOT NULL REFERENCES cooks ON DELETE CASCADE, id TEXT NOT NULL,
    name TEXT, food_id TEXT, address TEXT, probe_index INTEGER, mode TEXT NOT NULL, duration_secs INTEGER,
    repeat TEXT NOT NULL, rounds INTEGER NOT NULL, wake TEXT NOT NULL,
    started_at INTEGER, paused_at INTEGER, accumulated_ms INTEGER NOT NULL, completed_at INTEGER,
    PRIMARY KEY (cook_id, id)
  );
  INSERT INTO timers
    SELECT cook_id, lower(hex(randomblob(16))), NULL, NULL, address, probe_index, mode, duration_secs, 'false', 0, 'true',
      started_at, paused_at, accumulated_ms, completed_at
    FROM probe_timers ORDER BY cook_id, address, probe_index;
  DROP TABLE probe_timers;
  UPDATE alerts SET timer_id = (
    SELECT id FROM timers
    WHERE (timers.cook_id, timers.address, timers.probe_index) = (alerts.cook_id, alerts.address, alerts.probe_index)
  ) WHERE type = 'timer_complete';
`;

const FOODS_OF_EVENTS = `
  UPDATE marks SET food_id = (
    SELECT id FROM foods WHERE foods.cook_id = marks.cook_id
      AND placements ->> '$[0].address' = marks.probe ->> 'address'
      AND placements ->> '$[0].probeIndex' = marks.probe ->> 'probeIndex'
  ) WHERE probe IS NOT NULL;
`;

type Row = Readonly<Record<string, unknown>>;

const cellsOf = (row: Row): unknown[] =>
  Object.values(row).map((value) =>
    typeof value === 'boolean' || (typeof value === 'object' && value) ? JSON.stringify(value) : (value ?? null),
  );

function put(db: Database, table: string, row: Row): void {
  const columns = Object.keys(row);
  db.prepare(`INSERT OR REPLACE INTO ${table} (${columns}) VALUES (${columns.map(() => '?')})`).run(cellsOf(row));
}

/** Format 1 never pushed these. */
const wasQuiet = ({ type, severity, target }: Alert): boolean =>
  severity === 'info' &&
  (type === 'probe_out' || type === (target?.mode === 'range' ? 'target_approaching' : 'target_exceeded'));

function convertAlerts(db: Database, cook: Cook, subject: Subject, { carry }: Converted): void {
  for (const alert of subject.alerts.filter(({ type }) => type !== 'timer_complete')) {
    const carried = alert.resolvedAt === null ? carry(alert) : { details: {} };
    // An alarm that no rule knows for this subject still rings until it is answered.
    const isOver = !carried && (alert.severity === 'info' || alert.acknowledgedAt !== null);
    const row = {
      ...carried,
      [`${subject.kind}_id`]: subject.id,
      details: { ...carried?.details, ...(wasQuiet(alert) && { quiet: true }) },
      ...(isOver && { resolved_at: Math.max(alert.raisedAt, cook.lastReadAt), snoozed_until: null }),
    };
    const columns = Object.keys(row).map((column) => `${column} = ?`);
    db.prepare(`UPDATE alerts SET ${columns} WHERE id = ?`).run(...cellsOf(row), alert.id);
  }
}

function convertCook(db: Database, cook: Cook): void {
  const subjects = subjectsOf(cook);
  const memories: Record<Subject['kind'], Record<string, Row>> = { food: {}, pit: {} };
  for (const subject of subjects) {
    const converted =
      subject.kind === 'pit' ? convertPit(subject, cook) : convertFood(subject, cook, pitOf(subject, subjects));
    put(db, `${subject.kind}s`, { cook_id: cook.id, ...converted.row });
    convertAlerts(db, cook, subject, converted);
    memories[subject.kind][subject.id] = converted.memory;
  }
  db.prepare('DELETE FROM rule_memories WHERE cook_id = ?').run(cook.id);
  if (!cook.isRunning) return;
  const devices = Object.fromEntries(cook.propaneSeen.map((address) => [address, { propaneSeen: true, backAt: null }]));
  const memory = { clockSetMs: 0, foods: memories.food, pits: memories.pit, devices, notPits: [] };
  put(db, 'rule_memories', { cook_id: cook.id, memory });
}

/** Targets become foods and pits. A running cook keeps what it has alerted for, and what the user has answered. */
export function toFormat2(db: Database): void {
  db.exec(NEW_TABLES + TIMERS);
  for (const cook of cooksIn(db)) convertCook(db, cook);
  db.exec(`${FOODS_OF_EVENTS} DROP TABLE targets`);
  convertStorageNotice(db);
}
