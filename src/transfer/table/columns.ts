import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { CsvError, parse } from 'csv-parse';
import { snap, toCelsius, type Unit } from '../../common/temperature.ts';
import { plausible } from '../../devices/measurement.ts';
import { type Notice, quoted, type ReadOptions, unreadable } from '../imported.ts';
import { MOST_CELLS, MOST_COLUMNS, MOST_EVENTS } from '../limits.ts';
import { isRising, Numbers } from '../numbers.ts';
import { type Source, textOf } from '../source.ts';
import { isNoReading, quantityIn, unitIn, wordsOf } from './cells.ts';
import { csvOptions, type Layout, type Row, tidy } from './layout.ts';
import type { TimeColumn } from './time-column.ts';
import { type TimeHabits, Timeline } from './timeline.ts';
import { restartOf } from './walls.ts';

/** An empty cell: the probe did not report just then. `NaN` is a probe that reported no temperature. */
export const SILENT = Infinity;

/** More than this share of rows that cannot be read means that the table was misunderstood, or is damaged. */
const MOST_BAD_ROWS = 0.1;
const SHORTEST_ROW_BYTES = 4;

export interface ColumnPlan {
  readonly column: number;
  readonly label: string | null;
  /** `plain` for what is not a temperature, and `null` if the header does not say. */
  readonly unit: Unit | 'plain' | null;
  /** Where each row states the unit of this column. */
  readonly unitColumn?: number | undefined;
}

export interface TablePlan {
  readonly time: TimeColumn;
  readonly habits?: TimeHabits;
  readonly numbers: readonly ColumnPlan[];
  /** Columns that together say whose readings a row holds. */
  readonly keys?: readonly number[];
  /** Numbers that stand for an empty socket. */
  readonly errorCodes?: readonly number[];
  /** Columns of text, which few rows fill. The last of them may be cut up by unquoted separators. */
  readonly texts?: readonly number[];
}

/** Counts faults of one kind, and remembers the first. */
class Faults {
  count = 0;
  first = '';

  add(line: number, what: () => string): void {
    if (this.count++ === 0) this.first = `line ${line}: ${what()}`;
  }
}

export class Column {
  readonly plan: ColumnPlan;
  readonly #values: Numbers;
  readonly faults = new Faults();
  unit: ColumnPlan['unit'];
  /** Cells that hold a value. */
  readings = 0;
  isAllZero = true;
  readonly #errorCodes: readonly number[];

  constructor(plan: ColumnPlan, capacity: number, errorCodes: readonly number[] = []) {
    this.#errorCodes = errorCodes;
    this.plan = plan;
    this.unit = plan.unit;
    this.#values = new Numbers(capacity);
  }

  /** By row. Temperatures are in °C as soon as `unit` is known. */
  get values(): Float64Array {
    return this.#values.all;
  }

  add(row: Row, line: number): void {
    const { column, unitColumn } = this.plan;
    const cell = row[column] ?? '';
    if (cell === '') return void this.#values.push(SILENT);
    const { value, unit, percent } = quantityIn(cell);
    if (this.unit !== 'plain') {
      const stated = unit ?? (this.plan.unit || unitColumn === undefined ? null : unitIn(row[unitColumn] ?? ''));
      if (stated) this.useUnit(stated);
    }
    if (value) this.isAllZero = false;
    const isOther = this.unit !== 'plain' && (percent || this.#errorCodes.includes(value));
    const checked = isOther ? Number.NaN : this.#converted(value);
    if (!Number.isNaN(checked)) this.readings++;
    else if (!isNoReading(cell)) this.faults.add(line, () => quoted(cell));
    this.#values.push(checked);
  }

  /** The first unit that is known also holds for the cells before it. */
  useUnit(unit: Unit): void {
    const isFirst = this.unit === null;
    this.unit = unit;
    if (!isFirst) return;
    this.values.forEach((value, row, values) => {
      if (Number.isFinite(value)) values[row] = snap(toCelsius(value, unit));
    });
  }

  #converted(value: number): number {
    if (this.unit === 'plain') return Number.isFinite(value) ? value : Number.NaN;
    // Of an unknown unit, only what is impossible in both is left out.
    const celsius = toCelsius(value, this.unit ?? 'F');
    if (plausible(celsius) === null) return Number.NaN;
    return this.unit ? snap(celsius) : value;
  }
}

export interface Table {
  readonly times: Float64Array;
  readonly anchor: number | null;
  /** The rows in order of time. */
  readonly order: Uint32Array;
  readonly columns: readonly Column[];
  /** Each set of values of the key columns, and by row which of them it has. */
  readonly keys: readonly Row[];
  readonly keyOf: Float64Array;
  readonly texts: readonly { readonly row: number; readonly cells: Row }[];
  readonly notices: Notice[];
}

async function eachRow(source: Source, layout: Layout, visit: (row: Row, line: number) => void): Promise<void> {
  const parser = parse({
    ...csvOptions(layout.delimiter),
    from: layout.skip + 1,
    on_record: (record, { lines }) => void visit(tidy(record, layout.delimiter), lines),
  });
  try {
    await pipeline(Readable.from(textOf(source)), parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const unclosed = ['CSV_QUOTE_NOT_CLOSED', 'CSV_MAX_RECORD_SIZE'].includes(error.code);
    throw unreadable(
      `line ${error.lines}: ${unclosed ? 'a quote is not closed, or a row never ends' : 'is not valid CSV'}`,
    );
  }
}

/** Reads the columns that `plan` asks for, in one pass. */
export async function readTable(source: Source, layout: Layout, plan: TablePlan, options: ReadOptions): Promise<Table> {
  const { time, keys: keyColumns = [], texts: textColumns = [] } = plan;
  const mostRows = Math.floor(MOST_CELLS / (plan.numbers.length + 4));
  const capacity = Math.min(mostRows, Math.ceil((source.end - source.start) / SHORTEST_ROW_BYTES));
  const timeline = new Timeline(time, capacity);
  const columns = plan.numbers.map((column) => new Column(column, capacity, plan.errorCodes));
  const keys = new Map<string, { place: number; cells: Row }>();
  const keyOf = new Numbers(capacity);
  const texts: Table['texts'][number][] = [];
  const badRows = new Faults();
  /** Without a reading in them, as a footer or a repeated header. */
  const strayRows = new Faults();
  const width = layout.header?.length ?? Infinity;
  const lastIsText = textColumns.at(-1) === width - 1;
  let rows = 0;
  let lastTextRow = -1;

  await eachRow(source, layout, (row, line) => {
    if (!lastIsText && row.length > width && row.slice(width).some((cell) => /\d/.test(cell))) {
      return badRows.add(
        line,
        () => 'has more cells than the header. A decimal comma needs quotes, or semicolons between cells',
      );
    }
    if (!timeline.add(row)) {
      const holdsReading = columns.some(({ plan }) => !Number.isNaN(quantityIn(row[plan.column] ?? '').value));
      if (!holdsReading && isOtherHeader(row, layout, plan))
        throw unreadable(`line ${line}: begins a second table with other columns. Save each as a file of its own`);
      const faults = holdsReading ? badRows : strayRows;
      if (row.some(Boolean)) faults.add(line, () => `${quoted(row[time.column] ?? '')} is not a time`);
      return;
    }
    if (++rows > mostRows) throw unreadable(`has too many rows: the limit for its columns is ${mostRows}`);
    for (const column of columns) column.add(row, line);
    if (keyColumns.length > 0) {
      const cells = keyColumns.map((column) => row[column] ?? '');
      const name = cells.join('\0');
      if (!keys.has(name)) keys.set(name, { place: keys.size, cells });
      if (keys.size > MOST_COLUMNS) throw unreadable(`names more than ${MOST_COLUMNS} probes`);
      keyOf.push(keys.get(name)?.place ?? 0);
    }
    if (textColumns.some((column) => row[column])) {
      const tail = lastIsText
        ? row
            .slice(width - 1)
            .filter(Boolean)
            .join(', ')
        : '';
      const cells = textColumns.map((column) => (tail && column === width - 1 ? tail : (row[column] ?? '')));
      // A status that is written on every row counts when it changes.
      const last = texts.at(-1);
      const repeats = textColumns.length === 1 && last?.cells[0] === cells[0] && lastTextRow === rows - 1;
      if (!repeats && texts.length <= MOST_EVENTS + 2) texts.push({ row: rows - 1, cells });
      lastTextRow = rows;
    }
  });

  if (rows === 0 || badRows.count > Math.max(1, rows * MOST_BAD_ROWS)) {
    throw unreadable(badRows.first || 'has no rows with a time and a temperature');
  }
  const { times, anchor, notices } = timeline.resolve(
    source,
    plan.habits ?? {},
    options,
    startsOf(keyOf.all, keys.size),
  );
  const restart = keys.size > 1 ? -1 : restartOf(times);
  if (restart > 0) {
    const message = `its times start again after ${restart} rows, and all were put in one order. If it holds two logs, save each alone`;
    notices.push({ code: 'times_overlap', message });
  }
  for (const { count, first } of [badRows, strayRows].filter(({ count }) => count > 0)) {
    notices.push({ code: 'rows_skipped', message: `${counted(count, 'row')} left out (${first})` });
  }
  const order = new Uint32Array(rows).map((_, row) => row);
  if (!isRising(times)) order.sort((a, b) => (times[a] ?? 0) - (times[b] ?? 0) || a - b);
  return {
    times,
    anchor,
    order,
    columns,
    keys: [...keys.values()].map(({ cells }) => cells),
    keyOf: keyOf.all,
    texts,
    notices,
  };
}

/** The first row of each key, if no key comes back after another. */
function startsOf(keyOf: Float64Array, count: number): number[] {
  return isRising(keyOf) ? Array.from({ length: count }, (_, key) => keyOf.indexOf(key)) : [];
}

/** A header like the first but for the name or unit of a column that is read. */
function isOtherHeader(row: Row, { header }: Layout, { time, numbers }: TablePlan): boolean {
  const isSame = (column: number): boolean => wordsOf(row[column] ?? '') === wordsOf(header?.[column] ?? '');
  return (
    Boolean(header?.[time.column]) &&
    isSame(time.column) &&
    numbers.some(({ column }) => row[column] && !isSame(column))
  );
}

const counted = (count: number, thing: string): string => (count === 1 ? `1 ${thing} was` : `${count} ${thing}s were`);

/** Tells of the cells of these columns that held something other than a value. */
export function skippedCells(columns: readonly Column[]): Notice[] {
  const faulty = columns.map(({ faults }) => faults).filter(({ count }) => count > 0);
  const count = faulty.reduce((sum, faults) => sum + faults.count, 0);
  if (count === 0) return [];
  return [
    { code: 'cells_skipped', message: `${counted(count, 'cell')} left out, as not temperatures (${faulty[0]?.first})` },
  ];
}

export function valueAt(column: Column | undefined, row: number): number | null {
  const value = column?.values[row] ?? Number.NaN;
  return Number.isFinite(value) ? value : null;
}
