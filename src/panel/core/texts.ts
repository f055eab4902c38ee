import { Channel } from '../../common/channel.ts';
import type { Language } from '../../locales/languages.ts';
import type { Message, MessageKey, Values } from '../../locales/message.ts';
import type { Translate } from '../../locales/translator.ts';

/** `tag` is the language with the user's region, for dates. */
export const locale: { language: Language; tag: string } = { language: 'en', tag: 'en' };

/** The language has changed, or more of its texts have arrived. */
export const textChanges = new Channel<void>();

/** Set before anything is drawn. */
let translate: Translate;

export function setTranslator(translator: Translate): void {
  translate = translator;
  textChanges.emit();
}

export const t = (text: MessageKey | Message, values?: Values): string =>
  typeof text === 'string' ? translate(text, values) : translate(text);

export const hasText = (key: string): key is MessageKey => translate.has(key);

/** For a key made from one of the server's codes, which may have no text. */
export const lookUp = (key: string): string | undefined => (hasText(key) ? t(key) : undefined);
