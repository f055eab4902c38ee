import { HOUR, MINUTE, SECOND } from '../../common/clock.ts';
import { fromCelsius, type Unit } from '../../common/temperature.ts';
import { locale, t } from './texts.ts';

export const DAY = 24 * HOUR;
export const display: { unit: Unit } = { unit: 'C' };

const dateFormats = new Map<string, Intl.DateTimeFormat>();

/** Making a format costs far more than using it. */
function formatted(at: number | string, options: Intl.DateTimeFormatOptions): string {
  const key = locale.tag + JSON.stringify(options);
  const format = dateFormats.get(key) ?? new Intl.DateTimeFormat(locale.tag, options);
  dateFormats.set(key, format);
  return format.format(new Date(at));
}

export const clockTime = (at: number | string): string => formatted(at, { timeStyle: 'short' });
export const dateAndTime = (at: number | string): string => formatted(at, { dateStyle: 'medium', timeStyle: 'short' });
export const shortDate = (at: number | string): string => formatted(at, { day: 'numeric', month: 'short' });

/** With the weekday once the time alone could mean another day. */
export function timeNear(at: number | string, now: number): string {
  const far = Math.abs(new Date(at).getTime() - now) > 18 * HOUR;
  return far ? `${formatted(at, { weekday: 'short' })} ${clockTime(at)}` : clockTime(at);
}

export function number(value: number, digits = 1): string {
  return String(Number(value.toFixed(digits)) + 0).replace('.', t('format.decimalMark'));
}

export const inUnit = (celsius: number): number => fromCelsius(celsius, display.unit);
export const spanInUnit = (celsius: number): number => inUnit(celsius) - inUnit(0);
export const withUnit = (text: string): string => `${text}\u00a0°${display.unit}`;
export const degrees = (celsius: number, digits = 1): string => withUnit(number(inUnit(celsius), digits));
export const percent = (value: number): string => `${number(value, 0)}\u00a0%`;

export function duration(ms: number): string {
  const part = (unit: 'seconds' | 'minutes' | 'hours' | 'days', n: number): string => t(`panel.format.${unit}`, { n });
  if (ms < MINUTE) return part('seconds', Math.max(0, Math.floor(ms / SECOND)));
  if (ms >= 3 * DAY) return part('days', Math.floor(ms / DAY));
  const [hours, minutes] = [Math.floor(ms / HOUR), Math.floor((ms % HOUR) / MINUTE)];
  return [hours && part('hours', hours), minutes && part('minutes', minutes)].filter(Boolean).join(' ');
}

export const ago = (at: string, now: number): string => t('panel.format.ago', { span: duration(now - Date.parse(at)) });

export function stopwatch(seconds: number): string {
  const two = (value: number): string => String(Math.floor(value)).padStart(2, '0');
  const rest = `${two((seconds % 3600) / 60)}:${two(seconds % 60)}`;
  return seconds < 3600 ? rest : `${Math.floor(seconds / 3600)}:${rest}`;
}
