import { HOUR, MINUTE, SECOND } from '../common/clock.ts';

export const DAY = 24 * HOUR;
/** Offsets are cached in steps of this length, since clocks are changed only on a quarter of an hour. */
const STEP_MS = 15 * MINUTE;
/** Rows that are a little out of order are no sign that the clocks went back. */
const DISORDER_MS = MINUTE;

export function isTimeZone(name: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone: name }));
  } catch {
    return false;
  }
}

/** Converts between instants and local timestamps: what a clock in the zone shows, counted as if it were UTC. */
export class Zone {
  readonly #format: Intl.DateTimeFormat;
  readonly #offsets = new Map<number, number>();

  /** By default the machine's. */
  constructor(timeZone?: string) {
    this.#format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  }

  toLocal(at: number): number {
    return at + this.#offsetAt(at);
  }

  /** The hour in which clocks go back happens twice: it is the second once `previous` has passed the first. */
  toInstant(local: number, previous = -Infinity): number {
    const [before, after] = [local - this.#offsetAt(local - DAY), local - this.#offsetAt(local + DAY)];
    if (before === after || this.toLocal(after) !== local) return before;
    if (this.toLocal(before) !== local) return after;
    return previous > before + DISORDER_MS ? after : before;
  }

  #offsetAt(at: number): number {
    const step = Math.floor(at / STEP_MS);
    const known = this.#offsets.get(step);
    if (known !== undefined) return known;
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d+):(\d+)(?::(\d+))?/.exec(this.#format.format(step * STEP_MS)) ?? [];
    const offset =
      (sign === '+' ? 1 : -1) * (Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND);
    this.#offsets.set(step, offset);
    return offset;
  }
}
