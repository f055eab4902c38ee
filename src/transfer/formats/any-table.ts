import type { Unit } from '../../common/temperature.ts';
import { msg } from '../../locales/message.ts';
import { excerpt, type ReadOptions, unreadable } from '../imported.ts';
import type { Source } from '../source.ts';
import { keyOf, numberIn, plain, unitIn } from '../table/cells.ts';
import { type ColumnPlan, unnamedColumn } from '../table/column.ts';
import { dateTimeIn } from '../table/date-time.ts';
import {
  namesFigureOf,
  namesNoProbe,
  namesOther,
  namesPit,
  namesTemperature,
  namesTime,
  splitUnit,
} from '../table/headings.ts';
import type { Layout } from '../table/layout.ts';
import type { Log } from '../table/log.ts';
import { type ProbePlan, readProbes } from '../table/probes.ts';
import { timeColumnOf } from '../table/time-column.ts';

const NOTES = /^(?:notes?|comments?|remarks?|events?|annotations?|notiz(?:en)?|kommentar|bemerkung(?:en)?)$/;
const KEYS =
  /^(?:entity|sensor|probe|channel|device|thermometer|fühler|kanal)(?:id|name|label|index|number|no)?$|^(?:name|label)$/;
/** Such a column names each row's probe only if the values' column has a general name, as `value`. */
const LOOSE_KEYS = /^(?:field|series|variable|metric|topic|source|item|location|position|food|meat)$/;
/** As `Meat (0.1 °C)` or `temp_x10`. */
const SCALED = /\b(?:0[.,]0?1|1\/100?) ?°|[ _(][x×*] ?100?\b|\btenths\b/i;
const MAX_ALTERNATING_NAMES = 16;

/** `Brisket at 225 °F` in a title does not say what the table is in. */
const MENTION = /\d ?(?:°|deg\w*) ?[cf]\w*/gi;

const DATE_ABOVE = /^[#\s]*(?:(?:cook |start )?(?:date|datum|started|start)\b[\s:=]*)?(.+)/i;

/** As `Unit: F` or `Temperatures in °C` above the table. */
function unitAbove({ preamble }: Layout): Unit | null {
  const lines = preamble.map((row) => plain(row.join(' ')).replace(MENTION, '').trim());
  const stated = lines.map(
    (line) => unitIn(/\b(?:units?|scale|einheit)\b[ :=]*(.+)/i.exec(line)?.[1] ?? '') ?? splitUnit(line, true).unit,
  );
  return stated.find((unit) => unit !== null) ?? null;
}

/** As `Date: 7/14/2024` above the table, if it can be read in one way only. */
function dayAbove({ preamble }: Layout): number | undefined {
  for (const row of preamble) {
    const day = dateTimeIn(DATE_ABOVE.exec(plain(row.join(' ')))?.[1] ?? '')?.day;
    const readings = new Set([day?.dmy, day?.mdy].filter(Number.isFinite));
    if (readings.size === 1 && !day?.yearless) return [...readings][0];
  }
  return undefined;
}

/** The columns that name the probe, in a table that has a row for each reading of each. */
function keysOf(layout: Layout): number[] {
  const named = namedKeysOf(layout);
  if (named.length > 0) return named;
  const { header, sample, kinds } = layout;
  const nameOf = (column: number): string => keyOf(splitUnit(header?.[column] ?? '').label);
  const hasValues = kinds.some((kind, column) => kind === 'number' && namesNoProbe(nameOf(column)));
  const hasProbes = kinds.some(
    (kind, column) => kind === 'number' && !namesNoProbe(nameOf(column)) && !namesOther(header?.[column] ?? ''),
  );
  if (!hasValues || hasProbes) return [];
  const key = kinds.findIndex((kind, column) => {
    const cells = sample.map((row) => row[column] ?? '');
    if (kind !== 'text' || NOTES.test(nameOf(column)) || cells.some((cell) => cell === '' || unitIn(cell)))
      return false;
    if (namesNoProbe(nameOf(column)) || namesOther(header?.[column] ?? '')) return false;
    const changes = cells.filter((cell, row) => row > 0 && cell !== cells[row - 1]).length;
    const alternates =
      changes > cells.length / 2 && new Set(cells).size <= Math.min(MAX_ALTERNATING_NAMES, cells.length / 2);
    return alternates || LOOSE_KEYS.test(nameOf(column));
  });
  return key < 0 ? [] : [key];
}

function namedKeysOf({ header, sample, kinds }: Layout): number[] {
  const names = header ?? [];
  return [...names.keys()].filter((column) => {
    const cells = sample.map((row) => row[column] ?? '');
    if (!KEYS.test(keyOf(names[column] ?? '')) || cells.includes('')) return false;
    const isSocket = (cell: string): boolean => Number.isInteger(numberIn(cell)) && numberIn(cell) <= 16;
    return kinds[column] === 'text' || (cells.every(isSocket) && kinds.filter((kind) => kind === 'number').length > 1);
  });
}

interface Candidate {
  readonly column: number;
  readonly name: string;
  /** The name without its unit. */
  readonly label: string;
  readonly unit: Unit | null;
}

/** A column named `C` or `f` is in that unit if nothing else is measured. Beside other probes it is left out. */
function withUnitLetters(candidates: readonly Candidate[], { kinds }: Layout): Candidate[] {
  const isAlone = candidates.every(({ name, column }) => kinds[column] !== 'number' || unitIn(name));
  return candidates.flatMap((candidate) => {
    if (candidate.unit || !unitIn(candidate.name)) return candidate;
    return isAlone ? { ...candidate, label: '', unit: unitIn(candidate.name) } : [];
  });
}

/** Leaves out what repeats another column or sums some up, and what lacks the unit that the others state. */
function probesAmong(measured: readonly Candidate[], { kinds }: Layout): Candidate[] {
  const anyStated = measured.some(({ unit }) => unit);
  const likely = measured.filter(({ label, unit }) => unit || !anyStated || namesTemperature(label));
  const labels = likely.filter(({ column }) => kinds[column] === 'number').map(({ label }) => label);
  return likely.filter(({ label, unit }) => {
    const alsoInC = unit === 'F' && likely.some((other) => other.unit === 'C' && keyOf(other.label) === keyOf(label));
    return !alsoInC && !namesFigureOf(label, labels);
  });
}

/** Takes every column of numbers for a probe, unless its name says otherwise. */
export function planOf(layout: Layout): ProbePlan {
  const { header, kinds, sample } = layout;
  const time = timeColumnOf(layout);
  const names = Array.from({ length: header?.length ?? kinds.length }, (_, column) => header?.[column] ?? '');
  const cellsOf = (column: number): string[] => sample.map((row) => row[column] ?? '').filter(Boolean);
  const keys = keysOf(layout);
  const texts = [...names.keys()].filter((column) => NOTES.test(keyOf(names[column] ?? '')));
  const unitColumns = [...names.keys()].filter(
    (column) => kinds[column] === 'text' && cellsOf(column).filter(unitIn).length > cellsOf(column).length / 2,
  );
  const lettered = names.some((name) => /(?:^|[ _-])[ab]$/i.test(name) || /[a-z]B$/.test(name));
  const fileUnit = unitColumns.length === 0 ? unitAbove(layout) : null;

  const dateColumn = time.kind === 'dated' ? time.dateColumn : undefined;
  const candidates = names
    .map((name, column) => ({ name, column, ...splitUnit(name, lettered) }))
    .filter(({ column }) => ['number', 'empty', 'text'].includes(kinds[column] ?? 'empty'))
    .filter(({ column }) => ![time.column, dateColumn, ...unitColumns, ...keys, ...texts].includes(column));
  const measured = candidates.filter(
    ({ name, label, unit }) => !namesOther(label) || (unit && namesTime(label) && !namesOther(name)),
  );
  const scaled = measured.find(
    ({ name, column }) => SCALED.test(name) && cellsOf(column).every((cell) => /^-?\d+$/.test(cell)),
  );
  if (scaled) throw unreadable(msg('import.table.scaled', { column: excerpt(scaled.name) }));
  const chosen = probesAmong(lettered ? measured : withUnitLetters(measured, layout), layout);
  const doubtful = chosen
    .filter(({ label, unit }) => !unit && !namesTemperature(label) && !namesPit(label))
    .map(({ column }) => column);
  const numbers = chosen.map(
    ({ column, label, unit }): ColumnPlan => ({
      column,
      unit: unit ?? fileUnit,
      unitColumn: unitColumns.find((place) => place > column) ?? unitColumns.at(-1),
      label: namesNoProbe(label) ? null : label,
    }),
  );
  const skipped = candidates
    .filter(({ column }) => kinds[column] === 'number' && !chosen.some((probe) => probe.column === column))
    .map(({ name, column }) => name || unnamedColumn(column));
  const utc = /\b(?:utc|gmt)\b(?!\s*[+-])/i.test(plain(names[time.column] ?? '').replaceAll('_', ' '));
  return { format: 'table', time, hints: { utc, day: dayAbove(layout) }, numbers, keys, texts, skipped, doubtful };
}

export const readAnyTable = (source: Source, layout: Layout, options: ReadOptions): Promise<Log> =>
  readProbes(source, layout, planOf(layout), options);
