import { MINUTE } from '../common/clock.ts';
import { fromCelsius, type Unit } from '../common/temperature.ts';
import { ambientIndex, defaultProbeName, isAmbient } from '../devices/measurement.ts';

export interface Household {
  readonly unit: Unit;
  /** As `de` or `en-GB`. */
  readonly language: string;
  readonly timeZone?: string | undefined;
}

export interface Phrase<T = string> {
  readonly en: T;
  readonly de: T;
}

/** Swiss German has a code of its own. Every other language gets English. */
export const say = <T>({ en, de }: Phrase<T>, { language }: Household): T => (/^(de|gsw)\b/i.test(language) ? de : en);

export function temperatureText(celsius: number | null, household: Household): string {
  if (celsius === null) return '?';
  const digits = String(Math.round(fromCelsius(celsius, household.unit) * 10) / 10);
  return `${say({ en: digits, de: digits.replace('.', ',') }, household)} °${household.unit}`;
}

/** To five minutes, which is as well as any forecast knows. Where people use °F they use AM and PM too. */
export function timeText(at: number, { unit, timeZone }: Household): string {
  const style = { hour: 'numeric', minute: '2-digit', hourCycle: unit === 'F' ? 'h12' : 'h23' } as const;
  const time = new Date(Math.round(at / (5 * MINUTE)) * 5 * MINUTE);
  try {
    return time.toLocaleTimeString('en-US', { ...style, timeZone });
  } catch {
    // A zone that is newer than this Node.
    return time.toLocaleTimeString('en-US', { ...style, timeZoneName: 'short' });
  }
}

/** The name of a probe that the user has not named. */
export function probeName(index: number, household: Household): string {
  const ambient = index === ambientIndex() ? 'Umgebung' : `Umgebung ${index - ambientIndex(0)}`;
  return say({ en: defaultProbeName(index), de: isAmbient(index) ? ambient : `Fühler ${index}` }, household);
}
