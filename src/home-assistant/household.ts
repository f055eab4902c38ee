import { fromCelsius, type Unit } from '../common/temperature.ts';
import { ambientIndex, defaultProbeName, isAmbient } from '../devices/measurement.ts';

export interface Household {
  readonly unit: Unit;
  /** As `de` or `en-GB`. */
  readonly language: string;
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

/** The name of a probe that the user has not named. */
export function probeName(index: number, household: Household): string {
  const ambient = index === ambientIndex() ? 'Umgebung' : `Umgebung ${index - ambientIndex(0)}`;
  return say({ en: defaultProbeName(index), de: isAmbient(index) ? ambient : `Fühler ${index}` }, household);
}
