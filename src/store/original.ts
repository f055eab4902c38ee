import type { Database } from 'better-sqlite3';
import { SECOND } from '../common/clock.ts';
import { SetupError } from '../common/errors.ts';
import { parseTimestamp } from '../common/timestamp.ts';
import { notingGaps } from '../cook/analysis/gaps.ts';
import { type Cook, type Gap, type Member, newCook, type Sample } from '../cook/model/cook.ts';
import { TARGET_DEFAULTS, type Target } from '../cook/model/target.ts';
import { withTargets } from '../cook/model/target-commands.ts';
import { newTimer, type Timer } from '../cook/model/timer.ts';
import type { Heating } from '../devices/measurement.ts';
import type { ProbeValue } from '../fleet/types.ts';
import { msg } from '../locales/message.ts';
import { type ReachedAt, withFoodHistory } from './food-history.ts';
import type { LooseTrack, PushToken, WholeCook } from './tables.ts';

// Reads a database of igrill-remote-server. Older versions lack tables and columns, and any cell can hold any type.

export const NEWEST_ORIGINAL_VERSION = 7;

type Row = Readonly<Record<string, unknown>>;

const text = (cell: unknown): string | null => (cell === null || cell === undefined ? null : String(cell));
const number = (cell: unknown): number | null => (typeof cell === 'number' && Number.isFinite(cell) ? cell : null);

const time = (cell: unknown): number | null => parseTimestamp(String(cell));

/** Throws for a bad index: guessing a probe or skipping the row would lose data without telling the user. */
function probeIndexOf(cell: unknown, table: string): number {
  if (typeof cell === 'number' && Number.isInteger(cell)) return cell;
  throw new SetupError(msg('storage.cause.badProbeIndex', { column: 'probe_index', table }));
}

const hasTable = (db: Database, name: string): boolean =>
  db.prepare("SELECT 1 FROM sqlite_schema WHERE type = 'table' AND name = ?").get(name) !== undefined;

const rowsOf = (db: Database, table: string, clauses = '', ...parameters: string[]): Row[] =>
  hasTable(db, table) ? (db.prepare(`SELECT * FROM ${table} ${clauses}`).all(parameters) as Row[]) : [];

/** `null` if the file is not the original's. */
export function originalVersion(db: Database): number | null {
  if (!['schema_version', 'sessions', 'probe_readings'].every((table) => hasTable(db, table))) return null;
  return number(db.prepare('SELECT max(version) FROM schema_version').pluck().get()) ?? 1;
}

export const originalPushTokens = (db: Database): PushToken[] =>
  rowsOf(db, 'push_tokens').map((row) => ({
    token: String(row.token),
    liveActivityToken: text(row.live_activity_token),
    updatedAt: time(row.updated_at) ?? 0,
  }));

/** Oldest first. The samples are read from `db` as they are asked for, so it must stay open until then. */
export function* originalCooks(db: Database): Generator<WholeCook<LooseTrack>> {
  const recorded = db.prepare('SELECT DISTINCT address FROM probe_readings WHERE session_id = ?').pluck();
  const firstAtLeast = db
    .prepare(
      `SELECT min(recorded_at) FROM probe_readings
       WHERE session_id = ? AND address = ? AND probe_index = ? AND temperature >= ? AND temperature < 32768`,
    )
    .pluck();
  for (const session of rowsOf(db, 'sessions', 'ORDER BY started_at')) {
    const parts = { cook: cookOf(db, session), marks: [], alerts: [] };
    const reachedAt: ReachedAt = ({ address, probeIndex }, celsius) =>
      time(firstAtLeast.get(parts.cook.id, address, probeIndex, celsius));
    // Food of a running cook is judged by its next reading.
    const { cook } = parts.cook.endedAt === null ? parts : withFoodHistory(parts, reachedAt);
    const gaps: Gap[] = [];
    const tracks = (recorded.all(cook.id) as string[]).map((address) => ({
      address,
      samples: notingGaps(address, samplesOf(db, cook, address), gaps),
    }));
    yield { cook, tracks, gaps, marks: [], alerts: [] };
  }
}

function cookOf(db: Database, session: Row): Cook {
  const id = String(session.id);
  const startedAt = time(session.started_at) ?? 0;
  const endedAt = session.ended_at === null ? null : (time(session.ended_at) ?? startedAt);
  const parts = (table: string): Row[] => rowsOf(db, table, 'WHERE session_id = ? ORDER BY rowid', id);
  const [note] = parts('session_notes');
  const members = parts('session_devices').map((row): Member => {
    const [device] = rowsOf(db, 'devices', 'WHERE address = ?', String(row.address));
    return {
      address: String(row.address),
      name: text(device?.name),
      model: text(device?.model),
      probeNames: {},
      joinedAt: time(row.joined_at) ?? startedAt,
      // The original marks a device as gone at any dropout, and takes it back on a restart.
      leftAt: endedAt === null ? null : time(row.left_at),
    };
  });
  const cook = newCook(startedAt, {
    id,
    endedAt,
    members,
    name: text(session.name),
    notes: text(session.notes) ?? text(note?.body),
    noteStamp: note
      ? {
          id: Number(note.id),
          createdAt: time(note.created_at) ?? startedAt,
          updatedAt: time(note.updated_at) ?? startedAt,
        }
      : null,
    startReason: text(session.start_reason) ?? 'user',
    endReason: text(session.end_reason),
    targetDurationSecs: number(session.target_duration_secs),
    timers: parts('session_timers').map(timerOf),
  });
  return withTargets(cook, parts('session_targets').map(targetOf));
}

const targetOf = (row: Row): Target => ({
  address: String(row.address),
  probeIndex: probeIndexOf(row.probe_index, 'session_targets'),
  mode: row.mode === 'range' ? 'range' : 'fixed',
  unit: text(row.unit)?.toUpperCase() === 'F' ? 'F' : 'C',
  value: number(row.target_value),
  low: number(row.range_low),
  high: number(row.range_high),
  preAlertOffset: number(row.pre_alert_offset) ?? TARGET_DEFAULTS.preAlertOffset,
  reminderIntervalSecs: number(row.reminder_interval_secs) ?? 0,
  label: text(row.label),
  presetId: null,
});

const timerOf = (row: Row): Timer =>
  newTimer({
    address: String(row.address),
    probeIndex: probeIndexOf(row.probe_index, 'session_timers'),
    mode: row.mode === 'count_down' ? 'count_down' : 'count_up',
    durationSecs: number(row.duration_secs),
    startedAt: time(row.started_at),
    pausedAt: time(row.paused_at),
    accumulatedMs: (number(row.accumulated_secs) ?? 0) * SECOND,
    completedAt: time(row.completed_at),
  });

function* samplesOf(db: Database, cook: Cook, address: string): Generator<Sample> {
  const rows = db
    .prepare(
      `SELECT p.recorded_at, seq, probe_index, temperature, battery, propane, heating_json
       FROM probe_readings p LEFT JOIN device_readings USING (session_id, address, seq)
       WHERE session_id = ? AND address = ? ORDER BY p.recorded_at, seq, probe_index`,
    )
    .raw()
    .iterate(cook.id, address) as Iterable<unknown[]>;
  let open: { stamp: unknown; seq: unknown; sample: Sample & { probes: ProbeValue[] } } | undefined;
  for (const [stamp, seq, index, temperature, battery, propane, heating] of rows) {
    if (!open || stamp !== open.stamp || seq !== open.seq) {
      if (open) yield open.sample;
      const at = time(stamp) ?? open?.sample.at ?? cook.startedAt;
      const extras = { battery: number(battery), propane: number(propane), heating: heatingOf(heating) };
      const count = Number.isSafeInteger(seq) ? Number(seq) : (open?.sample.seq ?? 0) + 1;
      open = {
        stamp,
        seq,
        sample: { at, seq: count, probes: [], humidity: null, dewPoint: null, pressure: null, ...extras },
      };
    }
    open.sample.probes.push({ index: probeIndexOf(index, 'probe_readings'), celsius: signed(number(temperature)) });
  }
  if (open) yield open.sample;
}

/** The original reads temperatures as unsigned. */
export const signed = (celsius: number | null): number | null =>
  celsius !== null && celsius >= 32768 ? Math.round((celsius - 65536) * 1e6) / 1e6 : celsius;

function heatingOf(json: unknown): Heating | null {
  if (typeof json !== 'string') return null;
  try {
    return originalHeating(JSON.parse(json));
  } catch {
    return null;
  }
}

export function originalHeating(row: Row): Heating | null {
  if (Object.keys(row).length === 0) return null;
  return {
    actual1: number(row.heating_actual1),
    actual2: number(row.heating_actual2),
    setpoint1: number(row.heating_setpoint1),
    setpoint2: number(row.heating_setpoint2),
  };
}
