// A local timestamp is a time as a file writes it, in milliseconds as if in UTC. These functions correct faults that
// show only across rows, such as a clock that wraps at midnight.

import { HOUR } from '../../common/clock.ts';
import { msg } from '../../locales/message.ts';
import type { Notice } from '../imported.ts';
import { DAY } from '../zone.ts';
import { midnight } from './date-time.ts';

export const minOf = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b), Infinity);
export const maxOf = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b), -Infinity);
export const spanOf = (values: Float64Array): number => maxOf(values) - minOf(values);
export const dateText = (local: number): string => new Date(local).toISOString().slice(0, 10);
export const startOfDay = (local: number): number => Math.floor(local / DAY) * DAY;

const periodOf = (clocks: Float64Array): number => (minOf(clocks) >= HOUR && maxOf(clocks) < 13 * HOUR ? DAY / 2 : DAY);

/** Times of day that run on past midnight, or past noon on a 12-hour clock that does not say AM or PM. */
function unwrapClocks(clocks: Float64Array): Float64Array {
  const period = periodOf(clocks);
  const steps = clocks.map((clock, row) => clock - (clocks[row - 1] ?? clock));
  const direction = steps.reduce((sum, step) => sum + Math.sign(step), 0) < 0 && clocks.length > 2 ? -1 : 1;
  let passed = 0;
  return clocks.map((clock, row) => {
    if ((steps[row] ?? 0) * direction < -period / 4) passed += period * direction;
    return clock + passed;
  });
}

/** For a table with one probe after another. Each is taken to begin from 6 hours before to 18 after the first. */
export function unwrapClocksByProbe(clocks: Float64Array, starts: readonly number[]): Float64Array {
  if (starts.length < 2) return unwrapClocks(clocks);
  const localTimestamps = new Float64Array(clocks.length);
  for (const [place, start] of starts.entries()) {
    const own = unwrapClocks(clocks.subarray(start, starts[place + 1]));
    const days = Math.floor(((own[0] ?? 0) - (clocks[0] ?? 0) + DAY / 4) / DAY);
    localTimestamps.set(
      own.map((local) => local - days * DAY),
      start,
    );
  }
  return localTimestamps;
}

/** The row at which a log goes back over half of its own time or more, as when two were saved one below the other. */
export function restartOf(times: Float64Array): number {
  const half = spanOf(times) / 2;
  const stepTo = (row: number): number => (times[row] ?? 0) - (times[row - 1] ?? times[row] ?? 0);
  const falls = times.reduce((sum, _time, row) => sum + Number(stepTo(row) < 0), 0);
  return falls * 5 > times.length ? -1 : times.findIndex((_time, row) => stepTo(row) < -half);
}

/** In place: moves the first row to the last year in which it is not after `latest`, and the others next to it. */
export function assignYear(localTimestamps: Float64Array, latest: number): void {
  const inYear = (local: number, year: number): number => new Date(local).setUTCFullYear(year);
  const [first = 0, year] = [localTimestamps[0], new Date(latest).getUTCFullYear()];
  const firstYear = inYear(first, year) > latest ? year - 1 : year;
  localTimestamps.forEach((local, row) => {
    localTimestamps[row] = inYear(local, firstYear + Math.round((first - local) / (366 * DAY)));
  });
}

/** Corrects dated times that jump back: a 12-hour clock without AM or PM, or a date left unchanged at midnight. */
export function unwrapDated(localTimestamps: Float64Array, notices: Notice[]): Float64Array {
  const isSameDay = (row: number): boolean =>
    startOfDay(localTimestamps[row] ?? 0) === startOfDay(localTimestamps[row - 1] ?? 0);
  const stepTo = (row: number): number =>
    (localTimestamps[row] ?? 0) - (localTimestamps[row - 1] ?? localTimestamps[row] ?? 0);
  const turns = (row: number, period: number): boolean => stepTo(row) < -period * 0.75 && isSameDay(row);
  const falls = localTimestamps.reduce((sum, _local, row) => sum + Math.sign(stepTo(row)), 0) <= 0;
  if (falls || !localTimestamps.some((_local, row) => turns(row, DAY / 2))) return localTimestamps;
  const clocks = localTimestamps.map((local) => local - startOfDay(local));
  if (periodOf(clocks) === DAY / 2) {
    const fromFirstDay = unwrapClocks(clocks).map((clock) => startOfDay(localTimestamps[0] ?? 0) + clock);
    const fits = (shift: number): boolean =>
      fromFirstDay.every((local, row) => startOfDay(local + shift) === startOfDay(localTimestamps[row] ?? 0));
    const shift = [0, DAY / 2, -DAY / 2].find(fits) ?? 0;
    notices.push({ code: 'date_assumed', text: msg('import.notice.date.twelveHours') });
    return fromFirstDay.map((local) => local + shift);
  }
  if (!localTimestamps.some((_local, row) => turns(row, DAY))) return localTimestamps;
  notices.push({ code: 'date_assumed', text: msg('import.notice.date.dayAdded') });
  let passed = 0;
  return localTimestamps.map((local, row) => {
    if (turns(row, DAY)) passed += DAY;
    else if (!isSameDay(row)) passed = 0;
    return local + passed;
  });
}

/** `24-07-14` can have its year first, which shows when the cook passes midnight. `null` unless it does show. */
export function yearFirst(
  dayFirst: Float64Array,
  written: string,
  now: number,
  notices: Notice[],
): Float64Array | null {
  const separator = /^\d\d([-/.])\d\d\1\d\d(?!\d)/.exec(written)?.[1];
  if (!separator) return null;
  let last = { day: Number.NaN, swapped: Number.NaN };
  const swapped = dayFirst.map((local) => {
    const day = startOfDay(local);
    if (day !== last.day) {
      const date = new Date(day);
      const year = String(date.getUTCDate()).padStart(2, '0');
      last = { day, swapped: midnight(year, date.getUTCMonth() + 1, date.getUTCFullYear() % 100) };
    }
    return last.swapped + local - day;
  });
  if (spanOf(dayFirst) > 300 * DAY && spanOf(swapped) < 20 * DAY) return swapped;
  if (
    separator === '-' &&
    minOf(swapped) <= now &&
    spanOf(swapped) === spanOf(dayFirst) &&
    swapped[0] !== dayFirst[0]
  ) {
    const text = msg('import.notice.dateOrder.yearLast', { date: dateText(minOf(swapped)) });
    notices.push({ code: 'date_order_assumed', text });
  }
  return null;
}
