import type { Unit } from '../../common/temperature.ts';

/** Takes a decimal point or comma. `null` for anything else. */
export function parseNumber(text: string): number | null {
  const plain = text.trim().replace(',', '.').replace('−', '-');
  return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : null;
}

/** A unit typed after the number, as in "165 °F", beats the one that is selected. */
export function parseTemperature(text: string, selected: Unit): { value: number; unit: Unit } | null {
  const [, digits = '', letter] = /^(.*?)\s*[°º]?\s*([cf])?$/i.exec(text.trim()) ?? [];
  const value = parseNumber(digits);
  return value === null ? null : { value, unit: (letter?.toUpperCase() as Unit | undefined) ?? selected };
}

/** `#/devices/<address>` has the path `devices`, and the address as its detail. */
export function parseRoute(hash: string): { path: string; detail: string | null } {
  const [, path = '', detail] = hash.split('/');
  try {
    return { path, detail: detail ? decodeURIComponent(detail) : null };
  } catch {
    return { path, detail: null };
  }
}

/** The next time that the clock shows `hh:mm`. */
export function nextTimeOfDay(text: string, now: number): number {
  const [hours = 0, minutes = 0] = text.split(':').map(Number);
  const date = new Date(now);
  if (date.setHours(hours, minutes, 0, 0) > now) return date.getTime();
  date.setDate(date.getDate() + 1);
  return date.setHours(hours, minutes, 0, 0);
}
