// A wall is a time as a file writes it, in milliseconds as if in UTC. These mend what only all rows together show.

import { HOUR } from '../../common/clock.ts';
import { msg } from '../../locales/message.ts';
import type { Notice } from '../imported.ts';
import { DAY } from '../zone.ts';
import { midnight } from './stamps.ts';

export const least = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b), Infinity);
export const most = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b), -Infinity);
export const spanOf = (values: Float64Array): number => most(values) - least(values);
export const dateText = (wall: number): string => new Date(wall).toISOString().slice(0, 10);
export const startOfDay = (wall: number): number => Math.floor(wall / DAY) * DAY;

const periodOf = (clocks: Float64Array): number => (least(clocks) >= HOUR && most(clocks) < 13 * HOUR ? DAY / 2 : DAY);

/** Times of day that run on past midnight, or past noon on a 12-hour clock that does not say AM or PM. */
function pastMidnight(clocks: Float64Array): Float64Array {
  const period = periodOf(clocks);
  const steps = clocks.map((clock, row) => clock - (clocks[row - 1] ?? clock));
  const direction = steps.reduce((sum, step) => sum + Math.sign(step), 0) < 0 && clocks.length > 2 ? -1 : 1;
  let passed = 0;
  return clocks.map((clock, row) => {
    if ((steps[row] ?? 0) * direction < -period / 4) passed += period * direction;
    return clock + passed;
  });
}

/** For one probe after another. Each begins within the day that starts six hours before the first one does. */
export function pastMidnightEach(clocks: Float64Array, starts: readonly number[]): Float64Array {
  if (starts.length < 2) return pastMidnight(clocks);
  const walls = new Float64Array(clocks.length);
  for (const [place, start] of starts.entries()) {
    const own = pastMidnight(clocks.subarray(start, starts[place + 1]));
    const days = Math.floor(((own[0] ?? 0) - (clocks[0] ?? 0) + DAY / 4) / DAY);
    walls.set(
      own.map((wall) => wall - days * DAY),
      start,
    );
  }
  return walls;
}

/** The row at which a log goes back over half of its own time or more, as when two were saved one below the other. */
export function restartOf(times: Float64Array): number {
  const half = spanOf(times) / 2;
  const stepTo = (row: number): number => (times[row] ?? 0) - (times[row - 1] ?? times[row] ?? 0);
  const falls = times.reduce((sum, _time, row) => sum + Number(stepTo(row) < 0), 0);
  return falls * 5 > times.length ? -1 : times.findIndex((_time, row) => stepTo(row) < -half);
}

/** In place: moves the first row to the last year in which it is not after `latest`, and the others next to it. */
export function giveYear(walls: Float64Array, latest: number): void {
  const inYear = (wall: number, year: number): number => new Date(wall).setUTCFullYear(year);
  const [first = 0, year] = [walls[0], new Date(latest).getUTCFullYear()];
  const firstYear = inYear(first, year) > latest ? year - 1 : year;
  walls.forEach((wall, row) => {
    walls[row] = inYear(wall, firstYear + Math.round((first - wall) / (366 * DAY)));
  });
}

/** Dated times that go round: a 12-hour clock without AM or PM, or a date that was not changed at midnight. */
export function runningOn(walls: Float64Array, notices: Notice[]): Float64Array {
  const isSameDay = (row: number): boolean => startOfDay(walls[row] ?? 0) === startOfDay(walls[row - 1] ?? 0);
  const stepTo = (row: number): number => (walls[row] ?? 0) - (walls[row - 1] ?? walls[row] ?? 0);
  const turns = (row: number, period: number): boolean => stepTo(row) < -period * 0.75 && isSameDay(row);
  const falls = walls.reduce((sum, _wall, row) => sum + Math.sign(stepTo(row)), 0) <= 0;
  if (falls || !walls.some((_wall, row) => turns(row, DAY / 2))) return walls;
  const clocks = walls.map((wall) => wall - startOfDay(wall));
  if (periodOf(clocks) === DAY / 2) {
    const fromFirstDay = pastMidnight(clocks).map((clock) => startOfDay(walls[0] ?? 0) + clock);
    const fits = (shift: number): boolean =>
      fromFirstDay.every((wall, row) => startOfDay(wall + shift) === startOfDay(walls[row] ?? 0));
    const shift = [0, DAY / 2, -DAY / 2].find(fits) ?? 0;
    notices.push({ code: 'date_assumed', text: msg('import.notice.date.twelveHours') });
    return fromFirstDay.map((wall) => wall + shift);
  }
  if (!walls.some((_wall, row) => turns(row, DAY))) return walls;
  notices.push({ code: 'date_assumed', text: msg('import.notice.date.dayAdded') });
  let passed = 0;
  return walls.map((wall, row) => {
    if (turns(row, DAY)) passed += DAY;
    else if (!isSameDay(row)) passed = 0;
    return wall + passed;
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
  const swapped = dayFirst.map((wall) => {
    const day = startOfDay(wall);
    if (day !== last.day) {
      const date = new Date(day);
      const year = String(date.getUTCDate()).padStart(2, '0');
      last = { day, swapped: midnight(year, date.getUTCMonth() + 1, date.getUTCFullYear() % 100) };
    }
    return last.swapped + wall - day;
  });
  if (spanOf(dayFirst) > 300 * DAY && spanOf(swapped) < 20 * DAY) return swapped;
  if (
    separator === '-' &&
    least(swapped) <= now &&
    spanOf(swapped) === spanOf(dayFirst) &&
    swapped[0] !== dayFirst[0]
  ) {
    const text = msg('import.notice.dateOrder.yearLast', { date: dateText(least(swapped)) });
    notices.push({ code: 'date_order_assumed', text });
  }
  return null;
}
