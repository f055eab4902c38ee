import type { Unit } from '../../common/temperature.ts';
import type { Sample } from '../../cook/model/cook.ts';
import type { ProbeValue } from '../../fleet/types.ts';
import { type Message, type MessageKey, msg } from '../../locales/message.ts';
import { NO_QUANTITIES } from '../builder.ts';
import { type Format, type Notice, quoted, type ReadOptions, unreadable } from '../imported.ts';
import { cut, MAX_NAME_LENGTH } from '../limits.ts';
import { longestPause } from '../pauses.ts';
import type { Source } from '../source.ts';
import { rowsWhere } from '../typed-arrays.ts';
import { textIn } from './cells.ts';
import { type Column, EMPTY_CELL, skippedCells, unnamedColumn } from './column.ts';
import { namesOther, namesTemperature } from './headings.ts';
import type { Layout } from './layout.ts';
import { extentOf, type Log, type LogDevice } from './log.ts';
import { readTable, type Table, type TablePlan } from './table.ts';
import { type Curve, type Inference, inferUnit, unitQuestion } from './unit.ts';

const PROBES_PER_DEVICE = 16;
const MAX_CURVE_POINTS = 10_000;
/** What loggers write for a probe that is not plugged in, where it could pass for a temperature. */
const ERROR_CODES = [999, 999.9, -99, -99.9, -127];

/** How to read a table whose columns of numbers are probes. */
export interface ProbePlan extends TablePlan {
  readonly format: Format;
  /** Names of columns that were left out. */
  readonly skipped?: readonly (string | Message)[];
  /** Columns whose names do not tell that they hold temperatures. */
  readonly doubtful?: readonly number[];
  /** The probe index of a column, where it is not simply the next. */
  readonly indexes?: ReadonlyMap<number, number>;
  /** The format's own guess at the unit, asked when the values fit both. */
  fallbackUnit?(curves: readonly Curve[]): Inference | null;
}

interface Probe {
  readonly column: Column;
  readonly label: string | null;
  /** The rows that may hold its readings, in order of time. */
  readonly rows: Uint32Array;
}

const readingRows = ({ column, rows }: Probe): Uint32Array =>
  rowsWhere(rows, (row) => Number.isFinite(column.values[row]));

/** Evenly thinned, since its shape is all that is wanted. */
function curveOf(probe: Probe, { times }: Table): Curve {
  const all = readingRows(probe);
  const step = Math.ceil(all.length / MAX_CURVE_POINTS);
  const rows = Array.from({ length: Math.ceil(all.length / step) }, (_, place) => all[place * step] ?? 0);
  return { times: rows.map((row) => times[row] ?? 0), values: rows.map((row) => probe.column.values[row] ?? 0) };
}

/** A column that counts the rows, under whatever name. */
const isCounter = ({ plan, values }: Column): boolean =>
  !plan.unit &&
  !namesTemperature(plan.label ?? '') &&
  values.length > 2 &&
  (values[0] ?? 0) <= 1 &&
  values.every((value, row) => value === (values[0] ?? 0) + row);

/** Only 0 and 1: a lid or a fan, or a socket that was never used. */
const isSwitch = ({ unit, values, isAllZero }: Column): boolean =>
  isAllZero || (!unit && values.every((value) => value === 0 || value === 1 || !Number.isFinite(value)));

/** One list for each device. In a table with a row for each probe, every probe has times of its own. */
function probesOf(table: Table, columns: readonly Column[], skipped: (string | Message)[]): Probe[][] {
  if (table.keys.length <= 1 && (columns.length > 1 || table.keys.length === 0)) {
    return [columns.map((column) => ({ column, label: column.plan.label, rows: table.order }))];
  }
  return table.keys.map((cells, key) => {
    const name = cells.map((cell) => (/^\d+$/.test(cell) ? `Probe ${cell}` : textIn(cell))).join(' ');
    if (namesOther(name)) {
      skipped.push(name);
      return [];
    }
    const rows = rowsWhere(table.order, (row) => table.keyOf[row] === key);
    return columns.map((column) => ({
      column,
      rows,
      label: columns.length > 1 ? `${name} ${column.plan.label}` : name,
    }));
  });
}

function resolveUnit(probes: readonly Probe[], table: Table, plan: ProbePlan, given: Unit | undefined): Notice[] {
  const open = probes.filter(({ column }) => column.unit === null);
  if (open.length === 0) return [];
  const use = (unit: Unit): void => {
    for (const { column } of open) column.useUnit(unit);
  };
  const stated = new Set(probes.map(({ column }) => column.unit));
  const beside = stated.has('C') === stated.has('F') ? undefined : stated.has('C') ? 'C' : 'F';
  const known = given ?? beside;
  if (known) {
    use(known);
    return [];
  }
  const curves = open.map((probe) => curveOf(probe, table));
  const inferred = inferUnit(curves) ?? plan.fallbackUnit?.(curves);
  if (!inferred) throw unitQuestion(curves);
  use(inferred.unit);
  return [{ code: 'unit_inferred', text: inferred.notice }];
}

/** A probe that falls silent while others go on gets a "no reading" there, so that the chart shows the hole. */
function markDropouts(probe: Probe, { times }: Table): void {
  const { values } = probe.column;
  const longest = longestPause(times, readingRows(probe));
  let lastAt = Infinity;
  let firstEmpty: number | undefined;
  for (const row of probe.rows) {
    if (values[row] === EMPTY_CELL) {
      firstEmpty ??= row;
      continue;
    }
    const at = times[row] ?? 0;
    if (firstEmpty !== undefined && at - lastAt > longest) values[firstEmpty] = Number.NaN;
    [lastAt, firstEmpty] = [at, undefined];
  }
}

function deviceOf(probes: readonly Probe[], { times }: Table, { indexes }: ProbePlan): LogDevice {
  const placed = probes.map((probe, place) => ({
    ...probe,
    index: indexes?.get(probe.column.plan.column) ?? place + 1,
  }));
  return {
    probeNames: Object.fromEntries(
      placed.flatMap(({ index, label }) => (label ? [[index, cut(label, MAX_NAME_LENGTH)]] : [])),
    ),
    *samples(): Generator<Sample> {
      let seq = 0;
      for (const row of probes[0]?.rows ?? []) {
        const values: ProbeValue[] = [];
        for (const { index, column } of placed) {
          const value = column.values[row] ?? EMPTY_CELL;
          if (value !== EMPTY_CELL) values.push({ index, celsius: Number.isNaN(value) ? null : value });
        }
        if (values.length > 0) yield { at: times[row] ?? 0, seq: ++seq, probes: values, ...NO_QUANTITIES };
      }
    },
  };
}

const listing = (code: Notice['code'], key: MessageKey, names: readonly (string | Message)[]): Notice[] =>
  names.length > 0 ? [{ code, text: msg(key, { columns: { list: names.map(quoted) } }) }] : [];

export async function readProbes(source: Source, layout: Layout, plan: ProbePlan, options: ReadOptions): Promise<Log> {
  const table = await readTable(source, layout, { ...plan, errorCodes: ERROR_CODES }, options);
  const skipped = [...(plan.skipped ?? [])];
  const columns = table.columns.filter((column) => {
    const { readings, faults, plan } = column;
    const isProbe =
      readings > 0 &&
      !isCounter(column) &&
      !isSwitch(column) &&
      (readings >= faults.count || plan.unit || namesTemperature(plan.label ?? ''));
    if (!isProbe && readings > 0) skipped.push(plan.label ?? unnamedColumn(plan.column));
    return isProbe;
  });
  const groups = probesOf(table, columns, skipped).map((probes) =>
    probes.filter((probe) => readingRows(probe).length > 0),
  );
  const probes = groups.flat();
  if (probes.length === 0) throw unreadable(msg('import.table.noTemperatureColumn'));

  // A column whose cells state a unit is certainly a probe, so it needs no notice.
  const assumed = columns.flatMap(({ unit, plan: { column, label, unit: planned } }) =>
    label && unit === planned && plan.doubtful?.includes(column) ? label : [],
  );
  const notices = [
    ...table.notices,
    ...resolveUnit(probes, table, plan, options.unit),
    ...skippedCells(columns),
    ...listing('columns_skipped', 'import.notice.columnsSkipped', skipped),
    ...listing('columns_assumed', 'import.notice.columnsAssumed', assumed),
  ];
  for (const probe of probes) markDropouts(probe, table);
  const devices = groups.flatMap((group) =>
    Array.from({ length: Math.ceil(group.length / PROBES_PER_DEVICE) }, (_, part) =>
      deviceOf(group.slice(part * PROBES_PER_DEVICE, (part + 1) * PROBES_PER_DEVICE), table, plan),
    ),
  );
  const events = table.texts.map(({ row, cells }) => ({
    at: table.times[row] ?? 0,
    kind: 'note' as const,
    text: cells.filter(Boolean).map(textIn).join(', '),
  }));
  return {
    file: source.name,
    format: plan.format,
    ...extentOf(table),
    devices,
    events,
    notices,
    single: probes.length === 1,
  };
}
