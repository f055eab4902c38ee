import { existsSync, readdirSync, readFileSync } from 'node:fs';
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

/** Read on first use. The build puts the files beside the bundle, so the same address serves there. */
export function messagesOf(language: Language): Messages {
  try {
    if (!loaded.has(language)) {
      const parts = new URL('./parts/', import.meta.url);
      const names = existsSync(parts) ? readdirSync(parts).filter((name) => name.endsWith(`.${language}.json`)) : [];
      const files = [new URL(`./${language}.json`, import.meta.url), ...names.map((name) => new URL(name, parts))];
      loaded.set(language, Object.assign({}, ...files.map((file) => JSON.parse(readFileSync(file, 'utf8')))));
    }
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
