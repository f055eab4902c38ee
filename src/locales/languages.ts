/** Each has a file of its name in this folder. English comes first: it stands in for any text that another lacks. */
export const LANGUAGES = ['en', 'de', 'nl', 'fr'] as const;
export type Language = (typeof LANGUAGES)[number];

/** The language of a tag such as `de-CH` or `fr_FR.UTF-8`, if Pitwatch speaks it. Swiss German has a code of its own. */
export function languageOf(tag: string): Language | undefined {
  const [code] = tag.toLowerCase().split(/[^a-z]/);
  return LANGUAGES.find((language) => language === (code === 'gsw' ? 'de' : code));
}
