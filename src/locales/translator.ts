import { type MessageFormatElement, parse } from '@formatjs/icu-messageformat-parser';
import { type Formatters, formatToParts, IntlMessageFormat } from 'intl-messageformat';
import type { Message, MessageKey, Messages, Pattern, Value, Values } from './message.ts';

/** How one reader wants values written. */
export interface ValueFormats {
  temperature(celsius: number): string;
  time(at: number): string;
}

export interface Translate {
  (key: MessageKey, values?: Values): string;
  (message: Message): string;
  /** For a key that is put together at run time, or comes from a newer server. */
  has(key: string): key is MessageKey;
}

/** Made only when a message needs one: the first use of `Intl` loads 6 MiB of tables, which an idle server avoids. */
const FORMATTERS: Formatters = {
  getNumberFormat: (locales, options) => new Intl.NumberFormat(locales, options as Intl.NumberFormatOptions),
  getDateTimeFormat: (...args) => new Intl.DateTimeFormat(...args),
  getPluralRules: (...args) => new Intl.PluralRules(...args),
};

const parsedPatterns = new Map<string, MessageFormatElement[]>();

function elementsOf(pattern: Pattern): MessageFormatElement[] {
  if (typeof pattern !== 'string') return pattern;
  const parsed = parsedPatterns.get(pattern) ?? parse(pattern, { ignoreTag: true });
  parsedPatterns.set(pattern, parsed);
  return parsed;
}

function fill(pattern: Pattern, locale: string, values: Record<string, string | number>): string {
  // The panel has no parser, and gets such a text as it is.
  if (typeof pattern === 'string' && !/[{}]|''/.test(pattern)) return pattern;
  const parts = formatToParts<string>(elementsOf(pattern), locale, FORMATTERS, IntlMessageFormat.formats, values);
  return parts.map(({ value }) => value).join('');
}

const isPattern = (found: Messages | Pattern): found is Pattern => typeof found === 'string' || Array.isArray(found);

function patternOf(messages: Messages, key: string): Pattern | undefined {
  let found: Messages | Pattern = messages;
  for (const name of key.split('.')) found = (!isPattern(found) && Object.hasOwn(found, name) && found[name]) || '';
  // Weblate writes an empty text for one that nobody has translated.
  return isPattern(found) && found !== '' ? found : undefined;
}

/** Takes each text from the first of `sources` that has it. Never throws: a bad translation must not stop an alarm. */
export function createTranslator(locale: string, sources: readonly Messages[], formats: ValueFormats): Translate {
  function written(value: Value): string | number {
    if (typeof value !== 'object' || value === null) return value;
    if ('key' in value) return translate(value);
    if ('celsius' in value) return formats.temperature(value.celsius);
    if ('at' in value) return formats.time(value.at);
    const items = value.list.map((item) => String(written(item)));
    return items.length > 1 ? new Intl.ListFormat(locale).format(items) : (items[0] ?? '');
  }

  function translate(what: MessageKey | Message, given?: Values): string {
    const { key, values = {} } = typeof what === 'string' ? { key: what, values: given } : what;
    const filling = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, written(value)]));
    for (const messages of sources) {
      const pattern = patternOf(messages, key);
      try {
        if (pattern !== undefined) return fill(pattern, locale, filling);
      } catch {
        // The next source may have it right.
      }
    }
    return [key, ...Object.values(filling)].join(' ');
  }

  const has = (key: string): key is MessageKey => sources.some((messages) => patternOf(messages, key) !== undefined);
  return Object.assign(translate, { has });
}
