import type { Database } from 'better-sqlite3';

// What format 1 holds, as far as the step to format 2 reads it.

export interface Probe {
  readonly address: string;
  readonly probeIndex: number;
}

export interface Target extends Probe {
  readonly mode: 'fixed' | 'range';
  readonly unit: 'C' | 'F';
  readonly value: number | null;
  readonly low: number | null;
  readonly high: number | null;
  readonly preAlertOffset: number;
  readonly reminderIntervalSecs: number;
  readonly label: string | null;
  readonly presetId: string | null;
}

export interface Alert {
  readonly id: string;
  readonly type: string;
  readonly subtype: 'high' | null;
  readonly severity: 'info' | 'warning' | 'urgent';
  readonly address: string;
  readonly probeIndex: number | null;
  readonly target: Target | null;
  readonly celsius: number | null;
  readonly raisedAt: number;
  readonly acknowledgedAt: number | null;
  readonly resolvedAt: number | null;
}

/** What a target has alerted for. `high` and `low` are `tripped` while the probe is outside that limit. */
export interface TargetMemory {
  readonly seen: boolean;
  readonly reached: boolean;
  readonly high: 'firm' | 'loose' | 'tripped';
  readonly low: 'firm' | 'loose' | 'tripped' | 'warming';
  readonly peak: number;
  readonly peakAt?: number | null;
  readonly trough?: number | null;
  readonly setBackAt?: number;
  readonly remindedAt: number | null;
}

export interface Cook {
  readonly id: string;
  readonly startedAt: number;
  readonly isRunning: boolean;
  readonly lastReadAt: number;
  readonly targets: readonly Target[];
  /** Oldest first. */
  readonly alerts: readonly Alert[];
  /** By address and index. */
  readonly probeNames: Readonly<Record<string, Readonly<Record<number, string>>>>;
  /** By `probeKey`. */
  readonly memories: Readonly<Record<string, TargetMemory>>;
  readonly propaneSeen: readonly string[];
}

export const TOLERANCE = 0.006;

export const probeKey = ({ address, probeIndex }: Pick<Alert, keyof Probe>): string => `${address}#${probeIndex}`;

const toCelsius = (value: number, { unit }: Target): number => (unit === 'F' ? ((value - 32) * 5) / 9 : value);

/** In °C. `null` for a target that only labels its probe. */
export function limitsOf(target: Target): { low: number | null; high: number } | null {
  const { mode, value, low, high } = target;
  if (mode === 'fixed') return value === null ? null : { low: null, high: toCelsius(value, target) };
  return low === null || high === null ? null : { low: toCelsius(low, target), high: toCelsius(high, target) };
}

/** The temperature in °C at which food is done. */
export function goalOf(target: Target | null): number | null {
  const limits = target && limitsOf(target);
  return limits && (limits.low ?? limits.high);
}

export function* cooksIn(db: Database): Generator<Cook> {
  const cooks = db.prepare<[], Pick<Cook, 'id' | 'startedAt'> & { endedAt: number | null; memory: string | null }>(
    `SELECT id, started_at AS startedAt, ended_at AS endedAt, memory
     FROM cooks LEFT JOIN rule_memories ON cook_id = id`,
  );
  const targets = db.prepare<[string], Target>(
    `SELECT address, probe_index AS probeIndex, mode, unit, value, low, high, pre_alert_offset AS preAlertOffset,
       reminder_interval_secs AS reminderIntervalSecs, label, preset_id AS presetId
     FROM targets WHERE cook_id = ? ORDER BY rowid`,
  );
  const alerts = db.prepare<[string], Omit<Alert, 'target'> & { target: string | null }>(
    `SELECT id, type, subtype, severity, address, probe_index AS probeIndex, target, celsius, raised_at AS raisedAt,
       acknowledged_at AS acknowledgedAt, resolved_at AS resolvedAt
     FROM alerts WHERE cook_id = ? ORDER BY rowid`,
  );
  const members = db.prepare<[string], { address: string; names: string }>(
    'SELECT address, probe_names AS names FROM members WHERE cook_id = ?',
  );
  const lastReadAt = db
    .prepare<[string], number | null>('SELECT max(last_at) FROM tracks JOIN blocks ON track = id WHERE cook_id = ?')
    .pluck();
  for (const { id, startedAt, endedAt, memory } of cooks.all()) {
    const { targets: memories = {}, propaneSeen = [] } = JSON.parse(memory ?? '{}');
    yield {
      ...{ id, startedAt, memories, propaneSeen },
      isRunning: endedAt === null,
      lastReadAt: endedAt ?? lastReadAt.get(id) ?? startedAt,
      targets: targets.all(id),
      alerts: alerts.all(id).map((alert) => ({ ...alert, target: JSON.parse(alert.target ?? 'null') })),
      probeNames: Object.fromEntries(members.all(id).map(({ address, names }) => [address, JSON.parse(names)])),
    };
  }
}
