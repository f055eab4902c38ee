import { readLanguageFile } from './catalogue.ts';
import { LANGUAGES, type Language } from './languages.ts';

type Names = Readonly<Partial<Record<string, string>>>;

/** Not through `messagesOf`, which would keep every language's whole catalogue in memory for these few names. */
function readNames(language: Language): Names {
  try {
    return (readLanguageFile(language).preset ?? {}) as Names;
  } catch {
    // Without the file, presets keep their English names.
    return {};
  }
}

let byLanguage: (readonly [language: string, names: Names])[] | undefined;

/** A built-in preset's name in each language but English that has one. */
export function presetTranslations(id: string): Record<string, string> {
  byLanguage ??= LANGUAGES.filter((language) => language !== 'en').map((language) => [language, readNames(language)]);
  return Object.fromEntries(byLanguage.flatMap(([language, names]) => (names[id] ? [[language, names[id]]] : [])));
}
