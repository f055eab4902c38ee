import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { CsvError, parse } from 'csv-parse';
import { msg } from '../../locales/message.ts';
import { excerpt, type Notice, type ReadOptions, unreadable } from '../imported.ts';
import { MAX_CELLS, MAX_COLUMNS, MAX_EVENTS } from '../limits.ts';
import { type Source, textChunksOf } from '../source.ts';
import { Float64List, isRising } from '../typed-arrays.ts';
import { quantityIn, wordsOf } from './cells.ts';
import { Column, type ColumnPlan, FaultCounter } from './column.ts';
import { csvOptions, type Layout, type Row, tidy } from './layout.ts';
import { restartOf } from './local-timestamps.ts';
import type { TimeColumn } from './time-column.ts';
import { type TimeHints, Timeline } from './timeline.ts';

/** More than this share of rows that cannot be read means that the table was misunderstood, or is damaged. */
const MAX_BAD_ROW_SHARE = 0.1;
const MIN_ROW_BYTES = 4;

export interface TablePlan {
  readonly time: TimeColumn;
  readonly hints?: TimeHints;
  readonly numbers: readonly ColumnPlan[];
  /** Columns that together say whose readings a row holds. */
  readonly keys?: readonly number[];
  /** Numbers that stand for an empty socket. */
  readonly errorCodes?: readonly number[];
  /** Columns of text, which few rows fill. The last of them may be cut up by unquoted separators. */
  readonly texts?: readonly number[];
}

export interface Table {
  readonly times: Float64Array;
  readonly firstLocalTime: number | null;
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
    await pipeline(Readable.from(textChunksOf(source)), parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const unclosed = ['CSV_QUOTE_NOT_CLOSED', 'CSV_MAX_RECORD_SIZE'].includes(error.code);
    const text = msg(unclosed ? 'import.row.unclosedQuote' : 'import.row.invalid');
    throw unreadable(msg('import.atLine', { line: Number(error.lines), text }));
  }
}

/** Reads the columns that `plan` asks for, in one pass. */
export async function readTable(source: Source, layout: Layout, plan: TablePlan, options: ReadOptions): Promise<Table> {
  const { time, keys: keyColumns = [], texts: textColumns = [] } = plan;
  const maxRows = Math.floor(MAX_CELLS / (plan.numbers.length + 4));
  const capacity = Math.min(maxRows, Math.ceil(source.size / MIN_ROW_BYTES));
  const timeline = new Timeline(time, capacity);
  const columns = plan.numbers.map((column) => new Column(column, capacity, plan.errorCodes));
  const keys = new Map<string, { place: number; cells: Row }>();
  const keyOf = new Float64List(capacity);
  const texts: Table['texts'][number][] = [];
  const badRows = new FaultCounter();
  /** Rows without a reading, as a footer or a repeated header. They do not count towards the limit of bad rows. */
  const nonDataRows = new FaultCounter();
  const width = layout.header?.length ?? Infinity;
  const lastIsText = textColumns.at(-1) === width - 1;
  let rows = 0;
  let lastTextRow = -1;

  await eachRow(source, layout, (row, line) => {
    if (!lastIsText && row.length > width && row.slice(width).some((cell) => /\d/.test(cell))) {
      return badRows.add(line, () => msg('import.row.tooManyCells'));
    }
    if (!timeline.add(row)) {
      const holdsReading = columns.some(({ plan }) => !Number.isNaN(quantityIn(row[plan.column] ?? '').value));
      if (!holdsReading && isOtherHeader(row, layout, plan))
        throw unreadable(msg('import.atLine', { line, text: msg('import.row.secondTable') }));
      const faults = holdsReading ? badRows : nonDataRows;
      const key = time.halfColumn === undefined ? 'import.row.notATime' : 'import.row.notATimeWithAmPm';
      if (row.some(Boolean)) faults.add(line, () => msg(key, { cell: excerpt(row[time.column] ?? '') }));
      return;
    }
    if (++rows > maxRows) throw unreadable(msg('import.table.tooManyRows', { max: maxRows }));
    for (const column of columns) column.add(row, line);
    if (keyColumns.length > 0) {
      const cells = keyColumns.map((column) => row[column] ?? '');
      const name = cells.join('\0');
      if (!keys.has(name)) keys.set(name, { place: keys.size, cells });
      if (keys.size > MAX_COLUMNS) throw unreadable(msg('import.table.tooManyProbes', { max: MAX_COLUMNS }));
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
      if (!repeats && texts.length <= MAX_EVENTS + 2) texts.push({ row: rows - 1, cells });
      lastTextRow = rows;
    }
  });

  if (rows === 0 || badRows.count > Math.max(1, rows * MAX_BAD_ROW_SHARE)) {
    throw unreadable(badRows.first ?? msg('import.table.noRows'));
  }
  const { times, firstLocalTime, notices } = timeline.resolve(
    source,
    plan.hints ?? {},
    options,
    startsOf(keyOf.all, keys.size),
  );
  const restart = keys.size > 1 ? -1 : restartOf(times);
  if (restart > 0) notices.push({ code: 'times_overlap', text: msg('import.notice.times.restart', { rows: restart }) });
  for (const { count, first } of [badRows, nonDataRows]) {
    if (first) notices.push({ code: 'rows_skipped', text: msg('import.notice.rowsSkipped', { count, first }) });
  }
  const order = new Uint32Array(rows).map((_, row) => row);
  if (!isRising(times)) order.sort((a, b) => (times[a] ?? 0) - (times[b] ?? 0) || a - b);
  return {
    times,
    firstLocalTime,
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
