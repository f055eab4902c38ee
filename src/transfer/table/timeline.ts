import { SECOND } from '../../common/clock.ts';
import { Refusal } from '../../common/errors.ts';
import { type Message, msg } from '../../locales/message.ts';
import { type DateOrder, excerpt, type Notice, type ReadOptions, unreadable } from '../imported.ts';
import type { Source } from '../source.ts';
import { Float64List, isRising } from '../typed-arrays.ts';
import { DAY, Zone } from '../zone.ts';
import { numberIn } from './cells.ts';
import { type Day, dateTimeIn, midnight } from './date-time.ts';
import { EARLIEST_EPOCH, type Row } from './layout.ts';
import {
  assignYear,
  dateText,
  maxOf,
  minOf,
  spanOf,
  startOfDay,
  unwrapClocksByProbe,
  unwrapDated,
  yearFirst,
} from './local-timestamps.ts';
import { dayInCell, isHalfOfDay, localOfSerial, type TimeColumn, withColon } from './time-column.ts';

const MAX_LOG_MS = 366 * DAY;
const LATEST = Date.UTC(2200, 0);

/** What a format knows about its times. */
export interface TimeHints {
  readonly dateOrder?: { readonly order: DateOrder; readonly notice: Message };
  /** The header says that times are in UTC. */
  readonly utc?: boolean;
  /** For a log without dates: the day that stands above it. */
  readonly day?: number | undefined;
  /** For elapsed times: when the file was written, which is the best guess for the end of the log. */
  readonly writtenAt?: string;
}

export interface Times {
  /** Epoch milliseconds, by row. */
  readonly times: Float64Array;
  /** The first time as the file writes it, so the same in every zone. `null` for a log without dates. */
  readonly firstLocalTime: number | null;
  readonly notices: Notice[];
}

/** A date such as 20211113 or 2021-11-13 in a file's name, where apps put it. */
function dayInName(name: string): number {
  const [, year, month, day] = /(?<!\d)(20\d\d)[-_.]?(\d\d)[-_.]?(\d\d)(?:\d{4}|\d{6})?(?!\d)/.exec(name) ?? [];
  return midnight(year, Number(month), Number(day));
}

/** Collects the times of a table. What they mean is settled at the end, when all of them have been seen. */
export class Timeline {
  readonly #time: TimeColumn;
  /** Two interpretations of each cell: the day or the month first, or `1,005` with a decimal or a thousands sign. */
  readonly #first: Float64List;
  readonly #second: Float64List;
  /** Ahead of UTC, where a cell says. */
  readonly #offsets: Float64List;
  #probeStarts: readonly number[] = [];
  #yearless = false;
  #firstDate = '';
  #example = '';
  #day: Day | null = null;
  #lastClock = 0;

  constructor(time: TimeColumn, capacity: number) {
    this.#time = time;
    this.#first = new Float64List(capacity);
    this.#second = new Float64List(capacity);
    this.#offsets = new Float64List(capacity);
  }

  /** False if the row has no time. */
  add(row: Row): boolean {
    const time = this.#time;
    const written = row[time.column] ?? '';
    const half = time.halfColumn === undefined ? null : (row[time.halfColumn] ?? '');
    if (half !== null && !isHalfOfDay(half)) return false;
    const cell = half === null ? written : `${written} ${half}`;
    if (time.kind === 'dated')
      return this.#addDated(cell, time.dateColumn === undefined ? null : (row[time.dateColumn] ?? ''));
    if (time.kind === 'clock') {
      const dateTime = dateTimeIn(time.numeric ? withColon(cell) : cell);
      if (!dateTime || dateTime.clock === null) return false;
      this.#first.push(time.minutes && dateTime.short ? dateTime.clock / 60 : dateTime.clock);
      return true;
    }
    const value = numberIn(cell);
    if (!Number.isFinite(value) || (time.kind === 'epoch' && value < EARLIEST_EPOCH)) return false;
    this.#first.push(value);
    if (time.kind === 'elapsed') this.#second.push(numberIn(cell, true));
    return true;
  }

  #addDated(cell: string, dateCell: string | null): boolean {
    const dateTime = dateTimeIn(cell);
    if (!dateTime || (dateCell !== null && dateTime.clock === null)) return false;
    const clock = dateTime.clock ?? 0;
    // A log kept by hand has the date only once, so it is carried on, and past midnight.
    const passed = clock < this.#lastClock - DAY / 2 ? DAY : 0;
    const carried: Day | null = this.#day && { dmy: this.#day.dmy + passed, mdy: this.#day.mdy + passed };
    const day = dateCell ? dayInCell(dateCell) : (dateTime.day ?? carried);
    if (!day) return false;
    this.#day = day;
    this.#lastClock = clock;
    this.#yearless ||= day.yearless === true;
    this.#firstDate ||= dateCell || cell;
    if (!this.#example && day.dmy !== day.mdy) this.#example = dateCell || cell;
    this.#first.push(day.dmy + clock);
    this.#second.push(day.mdy + clock);
    this.#offsets.push(dateTime.offset ?? Number.NaN);
    return true;
  }

  /** Where a table holds one probe after another, its times start afresh at each of the rows `probeStarts`. */
  resolve(source: Source, hints: TimeHints, options: ReadOptions, probeStarts: readonly number[]): Times {
    this.#probeStarts = probeStarts;
    const notices: Notice[] = [];
    const time = this.#time;
    const zone = new Zone(hints.utc ? 'UTC' : options.timeZone);
    const localTimestamps = this.#localTimestamps(source, hints, options, notices);
    if (!(spanOf(localTimestamps) <= MAX_LOG_MS)) throw unreadable(msg('import.times.overAYear'));
    const firstLocalTime = minOf(localTimestamps);
    if (time.kind === 'epoch') {
      if (firstLocalTime > LATEST) throw unreadable(msg('import.times.unknown'));
      return { times: localTimestamps, firstLocalTime, notices };
    }
    if (time.kind === 'dated' || time.kind === 'serial')
      return { times: this.#instants(localTimestamps, zone), firstLocalTime, notices };

    const isOfDay = time.kind === 'clock' && !time.elapsed;
    const sinceMidnight = localTimestamps.map(
      (local) => local - (isOfDay ? startOfDay(firstLocalTime) : firstLocalTime),
    );
    const start = undatedStart(maxOf(sinceMidnight), source, hints, options, notices);
    const times = isOfDay
      ? this.#instants(
          sinceMidnight.map((local) => startOfDay(zone.toLocal(start + DAY / 2)) + local),
          zone,
        )
      : sinceMidnight.map((elapsed) => start + elapsed);
    return { times, firstLocalTime: null, notices };
  }

  /** Milliseconds as the file counts them. */
  #localTimestamps(source: Source, hints: TimeHints, options: ReadOptions, notices: Notice[]): Float64Array {
    const [time, first] = [this.#time, this.#first.all];
    switch (time.kind) {
      case 'dated': {
        if (this.#yearless) {
          const latest =
            Date.parse(options.date ?? '') || dayInName(source.name) || Math.min(source.modifiedAt, options.now);
          for (const localTimestamps of [first, this.#second.all]) assignYear(localTimestamps, latest + 2 * DAY);
          notices.push({ code: 'date_assumed', text: msg('import.notice.date.noYear') });
        }
        const localTimestamps =
          yearFirst(first, this.#firstDate, options.now, notices) ??
          (this.#dateOrder(source, hints, options, notices) === 'dmy' ? first : this.#second.all);
        return this.#probeStarts.length > 1 ? localTimestamps : unwrapDated(localTimestamps, notices);
      }
      case 'clock':
        if (time.doubtful) {
          const text = msg(time.numeric ? 'import.notice.times.numericClock' : 'import.notice.times.clock');
          notices.push({ code: 'time_unit_assumed', text });
        }
        return time.elapsed && maxOf(first) > DAY ? first : unwrapClocksByProbe(first, this.#probeStarts);
      case 'serial':
        return first.map(localOfSerial);
      case 'epoch': {
        // Seconds, or else thousandths, millionths or billionths of one.
        const scale = [SECOND, 1, 1e-3].find((scale) => (first[0] ?? 0) * scale < LATEST) ?? 1e-6;
        return first.map((value) => Math.round(value * scale));
      }
      case 'elapsed': {
        if (time.unitMs === null) notices.push({ code: 'time_unit_assumed', text: msg('import.notice.times.seconds') });
        const values = !isRising(first) && isRising(this.#second.all) ? this.#second.all : first;
        return values.map((value) => Math.round(value * (time.unitMs ?? SECOND)));
      }
    }
  }

  /** In place. */
  #instants(localTimestamps: Float64Array, zone: Zone): Float64Array {
    const offsets = this.#offsets.all;
    const newestFirst = (localTimestamps.at(-1) ?? 0) < (localTimestamps[0] ?? 0);
    let previous: number | undefined;
    for (let step = 0; step < localTimestamps.length; step++) {
      const row = newestFirst ? localTimestamps.length - 1 - step : step;
      const [local, offset] = [localTimestamps[row] ?? 0, offsets[row] ?? Number.NaN];
      previous = Number.isNaN(offset) ? zone.toInstant(local, previous) : local - offset;
      localTimestamps[row] = previous;
    }
    return localTimestamps;
  }

  #dateOrder(source: Source, hints: TimeHints, options: ReadOptions, notices: Notice[]): DateOrder {
    const [dmy, mdy] = [spanOf(this.#first.all), spanOf(this.#second.all)];
    if (Number.isNaN(dmy) && Number.isNaN(mdy)) throw unreadable(msg('import.times.mixedOrder'));
    if (!this.#example || Number.isNaN(mdy)) return 'dmy';
    if (Number.isNaN(dmy)) return 'mdy';
    // A cook that passes midnight goes on to the next day, not to the next month.
    if (Math.abs(dmy - mdy) > 20 * DAY) return dmy < mdy ? 'dmy' : 'mdy';
    if (options.dateOrder) return options.dateOrder;

    const starts = { dmy: minOf(this.#first.all), mdy: minOf(this.#second.all) };
    const named = dayInName(source.name);
    const fitsName = (['dmy', 'mdy'] as const).find((order) => Math.abs(starts[order] - named) < 2 * DAY);
    const assumed = fitsName
      ? { order: fitsName, notice: msg('import.notice.dateOrder.fileName', { order: fitsName }) }
      : hints.dateOrder;
    if (!assumed) {
      throw new Refusal(
        'ambiguous_date_order',
        msg('import.question.dateOrder', {
          cell: excerpt(this.#example),
          dayFirst: dateText(starts.dmy),
          monthFirst: dateText(starts.mdy),
        }),
      );
    }
    notices.push({ code: 'date_order_assumed', text: assumed.notice });
    return assumed.order;
  }
}

/** Where a log without dates is put: at midnight of its day, or so that it ends when its file says it was written. */
function undatedStart(
  lengthMs: number,
  source: Source,
  hints: TimeHints,
  options: ReadOptions,
  notices: Notice[],
): number {
  const zone = new Zone(options.timeZone);
  if (options.date) return zone.toInstant(Date.parse(options.date));
  const written = dateTimeIn(hints.writtenAt ?? '');
  const writtenLocal = written?.day ? (written.day.mdy || written.day.dmy) + (written.clock ?? 0) : Number.NaN;
  if (written && !Number.isNaN(writtenLocal)) {
    notices.push({ code: 'date_assumed', text: msg('import.notice.date.endsAtExport') });
    return (written.offset === null ? zone.toInstant(writtenLocal) : writtenLocal - written.offset) - lengthMs;
  }
  const named = dayInName(source.name);
  const day = hints.day || named || startOfDay(zone.toLocal(Math.min(source.modifiedAt, options.now) - lengthMs));
  const basis = hints.day ? 'aboveTable' : named ? 'fileName' : 'lastPossible';
  notices.push({ code: 'date_assumed', text: msg(`import.notice.date.${basis}`, { date: dateText(day) }) });
  return zone.toInstant(day);
}
