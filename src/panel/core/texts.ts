export const LANGUAGES = ['en', 'de'] as const;
export type Language = (typeof LANGUAGES)[number];

/** `tag` is the language with the user's region, for numbers and dates. */
export const locale: { language: Language; tag: string } = { language: 'en', tag: 'en' };

/** The German is machine-made. `{name}` is a blank to fill. */
type Phrase = readonly [english: string, german: string];
type Blanks<Text> = Text extends `${string}{${infer Name}}${infer Rest}` ? Name | Blanks<Rest> : never;
type Filling<Name extends string> = [Name] extends [never] ? [] : [Record<Name, string | number>];

export interface Texts<Phrases extends Record<string, Phrase>> {
  <Key extends keyof Phrases>(key: Key, ...filling: Filling<Blanks<Phrases[Key][0]>>): string;
  /** For a key that comes from the server, which may know more than this page. */
  find(key: string, filling?: Record<string, string | number>): string | undefined;
}

/** Each file keeps its own texts, so that they load with it. */
export function texts<const Phrases extends Record<string, Phrase>>(phrases: Phrases): Texts<Phrases> {
  const byKey = new Map(Object.entries(phrases));
  const find = (key: string, filling: Record<string, string | number> = {}): string | undefined =>
    byKey.get(key)?.[locale.language === 'de' ? 1 : 0].replace(/\{(\w+)\}/g, (_, name) => String(filling[name] ?? ''));
  const say = (key: keyof Phrases, filling?: Record<string, string | number>): string =>
    find(String(key), filling) ?? '';
  return Object.assign(say, { find }) as Texts<Phrases>;
}

export const common = texts({
  cancel: ['Cancel', 'Abbrechen'],
  close: ['Close', 'Schließen'],
  save: ['Save', 'Speichern'],
  delete: ['Delete', 'Löschen'],
  name: ['Name', 'Name'],
  notes: ['Notes', 'Notizen'],
  loading: ['Loading…', 'Wird geladen …'],
  retry: ['Try again', 'Erneut versuchen'],
  yes: ['Yes', 'Ja'],
  no: ['No', 'Nein'],
});
