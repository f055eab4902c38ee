import { type Options, parse } from 'csv-parse/sync';
import { msg } from '../../locales/message.ts';
import { unreadable } from '../imported.ts';
import { MAX_COLUMNS } from '../limits.ts';
import { isNoReading, keyOf, quantityIn, unitIn } from './cells.ts';
import { dateTimeIn } from './date-time.ts';
import { namesTime } from './headings.ts';

/** In order of preference: where a comma is one of several, it is the decimal sign. */
const DELIMITERS = ['\t', ';', '|', ','];
const SPACES = ' ';
const SAMPLE_ROWS = 400;
/** Unix time in seconds, from 1985 on. */
export const EARLIEST_EPOCH = 5e8;

export type Row = readonly string[];
export type Kind = 'dated' | 'date' | 'clock' | 'epoch' | 'number' | 'empty' | 'text';

/** Where the parts of a table lie, found from its opening. */
export interface Layout {
  readonly delimiter: string;
  /** Everything above the header, empty rows too. */
  readonly preamble: readonly Row[];
  readonly header: Row | null;
  /** How many records come before the data. */
  readonly skip: number;
  /** The first rows of data. */
  readonly sample: readonly Row[];
  /** What each column mostly holds. */
  readonly kinds: readonly Kind[];
}

export const csvOptions = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: delimiter !== '\t' && delimiter !== SPACES,
  max_record_size: 1_000_000,
});

export function tidy(record: readonly string[], delimiter: string): Row {
  // A quoted cell with a space beside it keeps its quotes.
  const cells = record.map((cell) => (cell.endsWith('" ') ? cell.replace(/^\s*"(.*)"\s*$/s, '$1') : cell).trim());
  if (delimiter !== SPACES) return cells;
  const joined = cells.map((cell, column) =>
    /^[ap]m$/i.test(cells[column + 1] ?? '') ? `${cell} ${cells[column + 1]}` : cell,
  );
  return joined.filter((cell) => !/^(?:[ap]m)?$/i.test(cell));
}

function kindOf(cell: string): Kind {
  if (cell === '' || isNoReading(cell) || /^:?-+:?$/.test(cell)) return 'empty';
  const dateTime = dateTimeIn(cell);
  if (dateTime?.day) return dateTime.clock === null ? 'date' : 'dated';
  if (dateTime) return 'clock';
  const { value } = quantityIn(cell);
  if (Number.isNaN(value)) return 'text';
  return value >= EARLIEST_EPOCH ? 'epoch' : 'number';
}

const isValue = (kind: Kind): boolean => kind !== 'empty' && kind !== 'text';
const count = <T>(items: readonly T[], fits: (item: T) => boolean): number => items.filter(fits).length;
const filled = (row: Row): number => count(row, (cell) => cell !== '');

interface Attempt {
  readonly delimiter: string;
  readonly rows: Row[];
  readonly kinds: Kind[][];
  /** The rows that hold two values or more, and so look like data. */
  readonly full: Kind[][];
}

function attempt(opening: string, delimiter: string): Attempt {
  const records = parse(opening, { ...csvOptions(delimiter), to: SAMPLE_ROWS * 10, skip_records_with_error: true });
  const rows: Row[] = [];
  const kinds: Kind[][] = [];
  const full: Kind[][] = [];
  for (const record of records) {
    const row = tidy(record, delimiter).slice(0, MAX_COLUMNS + 1);
    const rowKinds = row.map(kindOf);
    rows.push(row);
    kinds.push(rowKinds);
    // A time beside an empty socket counts: some logs begin with hundreds of those.
    const values = count(rowKinds, isValue) + Math.min(count(row, isNoReading), 1);
    if (values >= 2 && rowKinds.some(isValue) && full.push(rowKinds) === SAMPLE_ROWS) break;
  }
  return { delimiter, rows, kinds, full };
}

function bestAttempt(opening: string): Attempt {
  const attempts = DELIMITERS.filter((sign) => opening.includes(sign)).map((sign) => attempt(opening, sign));
  const max = Math.max(0, ...attempts.map(({ full }) => full.length));
  const best = attempts.find(({ full }) => full.length > max / 2);
  if (best) return best;
  // Any prose has a line with two numbers in it, so spaces separate cells only if most lines are such.
  const spaced = attempt(opening, SPACES);
  return spaced.full.length * 2 > count(spaced.rows, (row) => row.length > 0) ? spaced : { ...spaced, full: [] };
}

function commonest(kinds: readonly Kind[]): Kind {
  const used = kinds.filter((kind) => kind !== 'empty');
  const tally = [...new Set(used)].map((kind) => ({ kind, times: count(used, (other) => other === kind) }));
  return (
    tally.sort((a, b) => b.times - a.times || Number(isValue(b.kind)) - Number(isValue(a.kind)))[0]?.kind ?? 'empty'
  );
}

/** The column that every row of data fills: one of times if there is one, else the fullest one of numbers. */
function leadColumnOf(full: readonly Kind[][], kinds: readonly Kind[]): number {
  const uses = kinds.map((kind, column) => (isValue(kind) ? count(full, (row) => row[column] === kind) : 0));
  const max = Math.max(...uses);
  for (const wanted of ['dated', 'clock', 'epoch', 'date']) {
    const column = kinds.findIndex((kind, column) => kind === wanted && (uses[column] ?? 0) > max / 2);
    if (column >= 0) return column;
  }
  return uses.indexOf(max);
}

/** The header is the last row of names above the data. A row of units below it is joined to it. */
function headerOf(above: readonly Row[]): { header: Row | null; preamble: readonly Row[] } {
  const isNames = (row: Row): boolean => filled(row) >= 2 && row.some((cell) => kindOf(cell) === 'text');
  const lastAt = above.findLastIndex((row) => row.some((cell) => kindOf(cell) !== 'empty'));
  const last = above[lastAt];
  const beforeAt = above.findLastIndex((row, place) => place < lastAt && filled(row) > 0);
  const before = above[beforeAt];
  if (!last) return { header: null, preamble: above };
  const isUnits = last.some((cell) => unitIn(cell)) || (before?.some(namesTime) && !last.some(namesTime));
  if (before && isNames(before) && isUnits && filled(before) + Number(before[0] === '') >= filled(last)) {
    const header = before.map((name, column) => {
      const unit = (last[column] ?? '').replace(/^[([]|[)\]]$/g, '');
      return kindOf(unit) === 'empty' ? name : `${name} (${unit})`;
    });
    return { header, preamble: above.slice(0, beforeAt) };
  }
  // Spreadsheets and pandas leave the name above the times empty.
  const lacksFirst = last.length >= 2 && last[0] === '';
  return isNames(last) || lacksFirst
    ? { header: last, preamble: above.slice(0, lastAt) }
    : { header: null, preamble: above };
}

export function layoutOf(opening: string): Layout {
  const { delimiter, rows, kinds: rowKinds, full } = bestAttempt(opening);
  if (full.length === 0) throw unreadable(msg('import.table.noRows'));
  const width = Math.max(...full.map((row) => row.length));
  if (width > MAX_COLUMNS) throw unreadable(msg('import.table.tooManyColumns', { max: MAX_COLUMNS }));
  const kinds = Array.from({ length: width }, (_, column) => commonest(full.map((row) => row[column] ?? 'empty')));
  const leadColumn = leadColumnOf(full, kinds);
  // "Started,2026-03-01 18:00" above the table has a time too, but text where the data have values.
  const isText = (row: readonly Kind[]): boolean =>
    row.some((kind, column) => kind === 'text' && isValue(kinds[column] ?? 'empty')) &&
    count(row, isValue) <= count(row, (kind) => kind === 'text');
  const isHeader = (place: number): boolean =>
    !rowKinds[place]?.some(isValue) && filled(rows[place] ?? []) >= 2 && Boolean(rows[place]?.some(namesTime));
  const firstValid = rowKinds.findIndex(
    (row, place) => row[leadColumn] === kinds[leadColumn] && (!isText(row) || isHeader(place - 1)),
  );
  if (firstValid < 0) throw unreadable(msg('import.table.noRows'));
  // Damaged rows right below the header count as data, so that they are reported and not taken for a title.
  const lastNames = rowKinds.findLastIndex(
    (row, place) => place < firstValid && row.includes('text') && !row.some(isValue),
  );
  const damaged = rowKinds.findIndex((row, place) => place > lastNames && row.some(isValue));
  // If no heading names a time, a damaged row is told from a header by its valid time.
  const isTimed = kinds[leadColumn] !== 'number' && rowKinds[damaged]?.[leadColumn] === kinds[leadColumn];
  const hasHeader = isHeader(lastNames) || (isTimed && filled(rows[lastNames] ?? []) >= 2);
  const hasNumbers = (row: Row): boolean => row.some(namesTime) && row.some((cell) => kindOf(cell) === 'number');
  const skip = hasHeader && !rows.slice(lastNames, firstValid).some(hasNumbers) ? damaged : firstValid;
  const sample = rows.slice(skip).filter((_row, place) => rowKinds[skip + place]?.[leadColumn] === kinds[leadColumn]);
  return { delimiter, ...headerOf(rows.slice(0, skip)), skip, sample, kinds };
}

/** The column with one of these names, however it is cased and spaced, or -1. */
export const columnNamed = ({ header }: Layout, ...keys: string[]): number =>
  header?.findIndex((name) => keys.includes(keyOf(name))) ?? -1;
