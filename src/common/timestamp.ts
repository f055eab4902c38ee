import { MINUTE } from './clock.ts';
import { numberText } from './decimals.ts';

let cached = { minute: Number.NaN, prefix: '' };

/** As `2026-03-01T18:04:05.165000+00:00`. An export asks for one a row, so the date is made once a minute. */
export function timestamp(at: number): string {
  const minute = Math.floor(at / MINUTE);
  if (minute !== cached.minute) cached = { minute, prefix: new Date(minute * MINUTE).toISOString().slice(0, -7) };
  const digits = numberText(100_000 + Math.floor(at - minute * MINUTE));
  return `${cached.prefix}${digits.slice(1, 3)}.${digits.slice(3)}000+00:00`;
}

export const timestampOrNull = (at: number | null): string | null => (at === null ? null : timestamp(at));

/** ISO 8601, in UTC unless it says otherwise. `null` for anything else. */
export function parseTimestamp(text: string): number | null {
  const match = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i.exec(text);
  if (!match) return null;
  const [, day, time = '00:00', zone = 'Z'] = match;
  const at = Date.parse(`${day}T${time}${zone.toUpperCase().replace(/^(.\d\d)$/, '$1:00')}`);
  // Date.parse takes 30 February for a day in March.
  return Number.isNaN(at) || !new Date(`${day}Z`).toISOString().startsWith(`${day}`) ? null : at;
}
