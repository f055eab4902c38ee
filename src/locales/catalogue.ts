import { readFileSync } from 'node:fs';
import { fromCelsius, type Unit } from '../common/temperature.ts';
import { ENGLISH } from './english.ts';
import { type Language, languageOf } from './languages.ts';
import type { Messages } from './message.ts';
import { createTranslator, type Translate } from './translator.ts';

/** Whom the server words a text for. */
export interface Reader {
  /** As `de` or `en-GB`. A language that Pitwatch lacks gets English. */
  readonly language: string;
  readonly unit?: Unit;
  readonly timeZone?: string | undefined;
}

const loaded = new Map<Language, Messages>([['en', ENGLISH]]);

/** The build puts the files beside the bundle, so the same address serves there. */
export const readLanguageFile = (language: Language): Messages =>
  JSON.parse(readFileSync(new URL(`./${language}.json`, import.meta.url), 'utf8'));

/** Read on first use, and kept. */
export function messagesOf(language: Language): Messages {
  try {
    if (!loaded.has(language)) loaded.set(language, readLanguageFile(language));
  } catch {
    // With a failing disk, an alarm in English is better than none.
  }
  return loaded.get(language) ?? {};
}

/** Where people use °F they use AM and PM too. */
function timeOfDay(at: number, { unit, timeZone }: Reader): string {
  const style = { hour: 'numeric', minute: '2-digit', hourCycle: unit === 'F' ? 'h12' : 'h23' } as const;
  try {
    return new Date(at).toLocaleTimeString('en-US', { ...style, timeZone });
  } catch {
    // A zone that is newer than this Node.
    return new Date(at).toLocaleTimeString('en-US', { ...style, timeZoneName: 'short' });
  }
}

export function translatorFor(reader: Reader): Translate {
  const { unit = 'C' } = reader;
  const language = languageOf(reader.language) ?? 'en';
  const translate = createTranslator(language, [messagesOf(language), ENGLISH], {
    temperature: (celsius): string => {
      const digits = String(Math.round(fromCelsius(celsius, unit) * 10) / 10);
      return `${digits.replace('.', translate('format.decimalMark'))} °${unit}`;
    },
    time: (at) => timeOfDay(at, reader),
  });
  return translate;
}

/** For logs, and for the API's fields that hold plain English. */
export const english: Translate = translatorFor({ language: 'en' });
