import type { MessageFormatElement } from '@formatjs/icu-messageformat-parser';
import type { ENGLISH } from './english.ts';

type Paths<Tree> = {
  [Name in keyof Tree & string]: Tree[Name] extends string ? Name : `${Name}.${Paths<Tree[Name]>}`;
}[keyof Tree & string];

/** The dotted path of a text in `en.json`. */
export type MessageKey = Paths<typeof ENGLISH>;

/** What fills a placeholder. Temperatures, times and lists stay data until the reader's unit and language are known. */
export type Value =
  | string
  | number
  | Message
  | { readonly celsius: number }
  /** A time of day, in epoch milliseconds. */
  | { readonly at: number }
  /** Read as "a, b and c". */
  | { readonly list: readonly Value[] };

export type Values = Readonly<Record<string, Value>>;

/** A text in no language yet. It is plain JSON, so the API can pass it on to a reader who has another language. */
export interface Message {
  readonly key: MessageKey;
  readonly values?: Values;
}

export const msg = (key: MessageKey, values?: Values): Message => (values ? { key, values } : { key });

/** An ICU message, as text or parsed by the build. */
export type Pattern = string | MessageFormatElement[];

/** The content of one language's file. */
export interface Messages {
  readonly [name: string]: Pattern | Messages;
}
