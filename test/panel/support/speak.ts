import { languageFiles } from '../../../scripts/language-files.mjs';
import { useMessages } from '../../../src/panel/core/language.ts';

const FILES = languageFiles();

/** One part of the panel's texts, as it is built. */
export const builtPart = (part, language) =>
  JSON.parse(FILES.find(({ path }) => path.endsWith(`${part}.${language}.json`)).contents);

export function speak(language, parts = ['first', 'more']) {
  const sources = parts.map((part) => builtPart(part, language));
  useMessages(language, sources);
}
