import { HOUR, MINUTE, SECOND } from '../../common/clock.ts';
import { plain } from './cells.ts';

/** Midnight of a day, as if in UTC, read with the day first and with the month first. `NaN` where it cannot be. */
export interface Day {
  readonly dmy: number;
  readonly mdy: number;
  /** No year was written, and 2000 stands in, which has a 29 February. */
  readonly yearless?: boolean;
}

/** What one cell says about time. */
export interface DateTime {
  readonly day: Day | null;
  /** Milliseconds from midnight. Without a day it can be a duration, and so more than 24 hours. */
  readonly clock: number | null;
  /** The clock is only `a:b`, which could also be minutes and seconds. */
  readonly short: boolean;
  /** Milliseconds ahead of UTC, if it says. */
  readonly offset: number | null;
}

/** Hours ahead of UTC, for the abbreviations that mean one thing to those who barbecue. */
const ZONES: Readonly<Record<string, number>> = {
  ...{ z: 0, utc: 0, gmt: 0, bst: 1, cet: 1, cest: 2, mez: 1, mesz: 2, aest: 10, aedt: 11 },
  ...{ est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8, pdt: -7 },
  ...{ akst: -9, akdt: -8, hst: -10, eet: 2, eest: 3, sast: 2, jst: 9 },
  ...{ awst: 8, acst: 9.5, acdt: 10.5, nzst: 12, nzdt: 13 },
};

const CLOCK = new RegExp(
  String.raw`(?<![\d:])(\d{1,4}):(\d\d?)(?::(\d\d?))?(?:[.,](\d+)(?![\d./-]\d*[./-]))?(?![\d:])` +
    String.raw`\s*(?:([ap])\.? ?m\b\.?)?\s*(?:(${Object.keys(ZONES).join('|')})\b)?` +
    String.raw`\s*(?:([+-])(\d\d?):?(\d\d)?(?:\s*\(.*\))?(?=$|\s))?`,
  'i',
);
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)[T_ -]?(\d\d)(\d\d)(\d\d)(Z?)$/;
/** Danish and Finnish phones, and file names, write the clock with points or dashes. */
const POINTED_CLOCK = /^([^:]{8,}?[ T_])(\d\d?)[.-](\d\d)(?:[.-](\d\d))?$/;

/** Apps write AM and PM in the phone's language, some before the clock. */
const HALF_BEFORE = /(?:(上午|午前|오전)|下午|午後|오후) ?([\d:]+)/;
const HALF_AFTER = /(\d) ?(?:(上午|午前|오전|vorm\.|fm)|下午|午後|오후|nachm\.|em)$/;
/** As `1h 30m`, `90 min` and the `0 days 01:30:00` of pandas. */
const SPELT_DURATION =
  /^(?=\d)(?:(\d+) ?h(?:rs?|ours?)? ?)?(?:(\d+) ?m(?:in(?:ute)?s?)? ?)?(?:(\d+) ?s(?:ec(?:ond)?s?)?)?$/i;
const LEADING_DAYS = /^(\d+) days?,? (\d+)(?=:)/;

const LANGUAGES = ['en', 'de', 'nl', 'fr', 'es', 'it', 'pt', 'sv', 'da', 'nb'];
const FILLERS = ['t', 'at', 'of', 'st', 'nd', 'rd', 'th', 'um', 'uhr', 'de', 'kl', 'à', '年', '月', '日'];

/** Built on first use, since asking for ten languages takes a while. */
let words: Map<string, number> | undefined;

/** The month that a word names, or 0 for a word that may stand in a date and says nothing. */
function monthOf(word: string): number | undefined {
  if (word === 't') return 0;
  if (!words) {
    words = new Map([...FILLERS.map((filler) => [filler, 0] as const), ['sep', 9], ['sept', 9], ['mrz', 3]]);
    // Months come last, since Spanish shortens Tuesday to "mar".
    for (const part of ['weekday', 'month']) {
      for (const [language, length] of LANGUAGES.flatMap((name) => [
        [name, 'long'] as const,
        [name, 'short'] as const,
      ])) {
        const format = new Intl.DateTimeFormat(language, { [part]: length, timeZone: 'UTC' });
        for (let step = 0; step < 12; step++) {
          const name = format.format(part === 'month' ? Date.UTC(2001, step) : Date.UTC(2001, 0, step));
          words.set(name.toLowerCase().replace('.', ''), part === 'month' ? step + 1 : 0);
        }
      }
    }
  }
  return words.get(word);
}

export function midnight(year: string | undefined, month: number, day: number): number {
  if (!year || !/^(?:19[7-9]\d|2[01]\d\d|\d\d)$/.test(year)) return Number.NaN;
  const at = Date.UTC(year.length === 2 ? 2000 + Number(year) : Number(year), month - 1, day);
  return month >= 1 && month <= 12 && new Date(at).getUTCDate() === day ? at : Number.NaN;
}

function dayIn(text: string): Day | null {
  const tokens: string[] = text.toLowerCase().match(/\d+|\p{L}+/gu) ?? [];
  const numbers = tokens.filter((token) => /\d/.test(token));
  const [first = '', second = '', third] = numbers;
  if (numbers.length < 2 || numbers.length > 3) return null;
  const months = tokens.filter((token) => !/\d/.test(token)).map(monthOf);
  if (months.includes(undefined)) return null;
  const month = months.findLast((month) => month !== 0);
  const certain = (at: number): Day | null => (Number.isNaN(at) ? null : { dmy: at, mdy: at });
  if (month) {
    if (third) return null;
    return certain(
      first.length === 4 ? midnight(first, month, Number(second)) : midnight(second, month, Number(first)),
    );
  }
  if (second.length > 2) return null;
  if (first.length === 4) return certain(midnight(first, Number(second), Number(third)));
  const day = {
    dmy: midnight(third, Number(second), Number(first)),
    mdy: midnight(third, Number(first), Number(second)),
  };
  // No country that writes points between the numbers puts the month first.
  if (/\d\. ?\d/.test(text) && !Number.isNaN(day.dmy)) return certain(day.dmy);
  return Number.isNaN(day.dmy) && Number.isNaN(day.mdy) ? null : day;
}

function yearlessDayIn(text: string): Day | null {
  const day = /^(?:\d\d?\/\d\d?|\d\d?\.\d\d?\.|.*\p{L}{3}.*),?$/u.test(text) ? dayIn(`${text} 2000`) : null;
  return day && { ...day, yearless: true };
}

/** A log has the same day on thousands of rows. */
let last: { text: string; day: Day | null } = { text: '', day: null };

function cachedDayIn(text: string): Day | null {
  if (text !== last.text) last = { text, day: dayIn(text) ?? yearlessDayIn(text) };
  return last.day;
}

function clockOf([, first, second, third, fraction, half]: RegExpExecArray): number {
  // Only seconds have a fraction, so `20:15.5` has no hours.
  const fields = third === undefined && fraction !== undefined ? [0, first, second] : [first, second, third ?? 0];
  const [hours = 0, minutes = 0, seconds = 0] = fields.map(Number);
  if (Number(second) > 59 || seconds > 60 || (half && hours > 12)) return Number.NaN;
  const hour = half ? (hours % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : hours;
  return hour * HOUR + minutes * MINUTE + seconds * SECOND + Number((fraction ?? '').slice(0, 3).padEnd(3, '0'));
}

function offsetOf(match: RegExpExecArray): number | null {
  const [zone, sign, hours, minutes = 0] = match.slice(6);
  if (sign) return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
  return zone ? (ZONES[zone.toLowerCase()] ?? 0) * HOUR : null;
}

/** A date, a time of day or both, as people and programs write them. `null` for anything else. */
export function dateTimeIn(cell: string): DateTime | null {
  if (cell.length > 80) return null;
  let text = plain(cell);
  if (text.includes(':')) {
    text = text
      .replace(HALF_AFTER, (_all, digit, morning) => `${digit} ${morning ? 'am' : 'pm'}`)
      .replace(HALF_BEFORE, (_all, morning, clock) => ` ${clock} ${morning ? 'am' : 'pm'}`)
      .replace(LEADING_DAYS, (_all, days, hours) => String(days * 24 + Number(hours)));
  } else {
    const [spelt, hours = 0, minutes = 0, seconds = 0] = SPELT_DURATION.exec(text) ?? [];
    if (spelt) {
      const clock = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
      return { day: null, clock, short: false, offset: null };
    }
    text = text
      .replace(COMPACT, '$1-$2-$3 $4:$5:$6$7')
      .replace(POINTED_CLOCK, (_all, day, hours, minutes, seconds = '00') => `${day}${hours}:${minutes}:${seconds}`);
  }
  const match = CLOCK.exec(text);
  const rest = match ? `${text.slice(0, match.index)} ${text.slice(match.index + match[0].length)}`.trim() : text;
  const day = cachedDayIn(rest);
  // Alone, `1/2` or `May 1` is more likely a name.
  if (!match) return day && !day.yearless ? { day, clock: null, short: false, offset: null } : null;
  const clock = clockOf(match);
  if (Number.isNaN(clock) || (day ? clock > 24 * HOUR : !/^(?:uhr|h)?$/i.test(rest))) return null;
  return { day, clock, short: !match[3] && !match[4] && !match[5], offset: offsetOf(match) };
}
