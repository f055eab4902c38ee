import { HOUR, MINUTE, SECOND } from '../../common/clock.ts';
import { msg } from '../../locales/message.ts';
import { unreadable } from '../imported.ts';
import { DAY } from '../zone.ts';
import { numberIn, wordsOf } from './cells.ts';
import { type Day, dateTimeIn } from './date-time.ts';
import { namesTime } from './headings.ts';
import type { Kind, Layout } from './layout.ts';

export type TimeColumn = {
  readonly column: number;
  /** Where AM and PM have a column of their own. */
  readonly halfColumn?: number;
} & (
  | {
      readonly kind: 'dated';
      /** Where the date has a column of its own. */
      readonly dateColumn?: number;
    }
  | {
      readonly kind: 'clock';
      /** `a:b` is minutes and seconds. */
      readonly minutes: boolean;
      readonly elapsed: boolean;
      /** Nothing says what `a:b` is. */
      readonly doubtful: boolean;
      /** Written as `18.30` or `1830`. */
      readonly numeric?: boolean;
    }
  | { readonly kind: 'epoch' | 'serial' }
  | {
      readonly kind: 'elapsed';
      /** `null` if the header does not say. */
      readonly unitMs: number | null;
    }
);

const ELAPSED = /\b(?:elapsed|duration|dauer|laufzeit|since)\b/;
const DATE = /\b(?:date|day|datum|tag|fecha)\b/;
const AHEAD = /\b(?:remain\w*|left|eta|interval|timer)\b/;
const UNITS: [RegExp, number][] = [
  [/\b(?:ms|millis\w*)\b/, 1],
  [/\b(?:s|secs?|seconds?|sek\w*)\b/, SECOND],
  [/\b(?:m|mins?|minute[sn]?)\b/, MINUTE],
  [/\b(?:h|hrs?|hours?|stunden|std)\b/, HOUR],
];
/** A spreadsheet that has lost a date's format shows days since 1900. These are the years 1995 to 2064. */
const isSerial = (value: number): boolean => value > 35_000 && value < 60_000;
export const localOfSerial = (days: number): number =>
  Date.UTC(1899, 11, 30) + Math.round((days * DAY) / SECOND) * SECOND;

/** For a column of dates beside one of times. */
export function dayInCell(cell: string): Day | null {
  const days = numberIn(cell);
  if (!isSerial(days)) return dateTimeIn(cell)?.day ?? null;
  const local = localOfSerial(Math.floor(days));
  return { dmy: local, mdy: local };
}

export const isHalfOfDay = (cell: string): boolean => /^[ap]\.? ?m\.?$/i.test(cell);

export function timeColumnOf(layout: Layout): TimeColumn {
  const time = findTimes(layout);
  refuseSeveralTimes(layout, time.column);
  const halfColumn = time.column + 1;
  const halves = layout.sample.filter((row) => isHalfOfDay(row[halfColumn] ?? ''));
  return halves.length > layout.sample.length / 2 ? { ...time, halfColumn } : time;
}

/** Refuses logs that were pasted side by side, since the second one's readings would get the first one's times. */
function refuseSeveralTimes({ header, kinds, sample }: Layout, column: number): void {
  const stemOf = (place: number): string => wordsOf(header?.[place] ?? '').replace(/[\d ]/g, '');
  const twin = kinds.findIndex(
    (kind, place) => place > column + 1 && kind === kinds[column] && stemOf(place) === stemOf(column),
  );
  if (twin < 0 || !stemOf(column) || kinds[twin + 1] !== 'number') return;
  if (sample.some((row) => row[twin] && row[twin] !== row[column]))
    throw unreadable(msg('import.times.severalColumns'));
}

const NUMERIC_CLOCK = /^(?:([01]?\d|2[0-3])\.|([01]\d|2[0-3]))([0-5]\d)$/;
export const withColon = (cell: string): string => cell.replace(NUMERIC_CLOCK, '$1$2:$3');

/** Times of day start well above zero and never end in 60 to 99. */
function areNumericClocks(cells: readonly string[]): boolean {
  if (!cells.every((cell) => NUMERIC_CLOCK.test(cell)) || !(Number(cells[0]?.slice(0, -2)) > 0)) return false;
  if (cells.some((cell) => cell.includes('.') || cell.startsWith('0'))) return true;
  // `1830` may as well be seconds, unless enough rows pass a full hour.
  const hours = new Set(cells.map((cell) => cell.slice(0, -2)));
  return hours.size > 1 && cells.length >= hours.size + 3;
}

function findTimes(layout: Layout): TimeColumn {
  const { header, kinds, sample } = layout;
  const nameOf = (column: number): string => header?.[column] ?? '';
  const cellsOf = (column: number): string[] => sample.map((row) => row[column] ?? '');
  /** Without empty and damaged cells: their rows are skipped later, and must not change the column's kind. */
  const numericCellsOf = (column: number): string[] => cellsOf(column).filter((cell) => !Number.isNaN(numberIn(cell)));
  const numbersOf = (column: number): number[] => numericCellsOf(column).map((cell) => numberIn(cell));
  const columnsOf = (wanted: Kind): number[] => [...kinds.keys()].filter((column) => kinds[column] === wanted);
  /** A session's start or number stays the same on every row, so a column that changes is preferred. */
  const best = (columns: number[]): number | undefined =>
    columns.find((column) => new Set(cellsOf(column)).size > 1) ?? columns[0];

  const dated = best(columnsOf('dated'));
  if (dated !== undefined) return { kind: 'dated', column: dated };
  const epoch = best(
    columnsOf('epoch').filter(
      (column) => !header || /\b(?:utc|at)\b|^$/.test(wordsOf(nameOf(column))) || namesTime(nameOf(column)),
    ),
  );
  if (epoch !== undefined) return { kind: 'epoch', column: epoch };

  const clocks = columnsOf('clock').filter((column) => !AHEAD.test(wordsOf(nameOf(column))));
  const clock = best(clocks.filter((column) => !ELAPSED.test(wordsOf(nameOf(column))))) ?? best(clocks);
  const holdsDayNumbers = (column: number): boolean =>
    DATE.test(wordsOf(nameOf(column))) && numbersOf(column).every(isSerial);
  const dateColumn = columnsOf('date')[0] ?? columnsOf('number').find(holdsDayNumbers);
  if (clock !== undefined) {
    const words = wordsOf(nameOf(clock));
    if (dateColumn !== undefined) return { kind: 'dated', column: clock, dateColumn };
    const pastMidnight = cellsOf(clock).some((cell) => (dateTimeIn(cell)?.clock ?? 0) > 24 * HOUR);
    const hours = /\b(?:hh?|hours?|hrs?)\b/.test(words);
    const minutes = !hours && (/\b(?:mm? ss?|mins?|minutes)\b/.test(words) || pastMidnight);
    const first = dateTimeIn(sample[0]?.[clock] ?? '');
    const elapsed = minutes || pastMidnight || first?.clock === 0 || ELAPSED.test(words);
    const doubtful = elapsed && !hours && !minutes && first?.short === true;
    return { kind: 'clock', column: clock, minutes, elapsed, doubtful };
  }

  const rises = (column: number): boolean => {
    const values = numbersOf(column);
    return values.length > 0 && values.every((value, row) => value > (values[row - 1] ?? -1));
  };
  const named = columnsOf('number').filter((column) => (header ? namesTime(nameOf(column)) : column === 0 && rises(0)));
  const column = named.find(rises) ?? best(named);
  if (column === undefined) {
    throw unreadable(msg('import.times.noColumn'));
  }
  const unitMs = UNITS.find(([pattern]) => pattern.test(wordsOf(nameOf(column))))?.[1] ?? null;
  if (unitMs === null && !ELAPSED.test(wordsOf(nameOf(column))) && areNumericClocks(numericCellsOf(column)))
    return { kind: 'clock', column, minutes: false, elapsed: false, doubtful: true, numeric: true };
  // Minutes that start again with each hour.
  const wraps = (column: number): boolean => {
    const steps = numbersOf(column).map((value, row, all) => Math.sign(value - (all[row - 1] ?? value)));
    return steps.includes(1) && steps.includes(-1);
  };
  if (!rises(column) && !wraps(column) && named.some(wraps)) throw unreadable(msg('import.times.split'));
  const values = numbersOf(column);
  const serial =
    unitMs === null &&
    values.every(isSerial) &&
    Math.max(...values) - Math.min(...values) < 7 &&
    !values.every(Number.isInteger);
  return serial ? { kind: 'serial', column } : { kind: 'elapsed', column, unitMs };
}
