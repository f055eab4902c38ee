import { SECOND } from '../../common/clock.ts';
import { type Language, languageOf } from '../../locales/languages.ts';
import type { Messages } from '../../locales/message.ts';
import { createTranslator } from '../../locales/translator.ts';
import { clockTime, degrees } from './format.ts';
import { hostRoot } from './host.ts';
import { Stored } from './stored.ts';
import { locale, setTranslator, t } from './texts.ts';

/** `scripts/language-files.mjs` says which texts are in which. */
type Part = 'first' | 'more';

const TIMEOUT_MS = 20 * SECOND;

export const chosenLanguage = new Stored('language');

const fetched = new Map<string, Promise<Messages>>();
let hasMore = false;
/** Counts the changes of language, so that a slow answer cannot undo a later choice. */
let changes = 0;

/** The user's choice here, else their language in Home Assistant, else the browser's. */
function preferredLanguage(choice: string | null): Language {
  const first = choice || hostRoot()?.lang;
  return (first ? [first] : navigator.languages).map(languageOf).find(Boolean) ?? 'en';
}

async function fetchJson(path: string): Promise<Messages> {
  const limit = new AbortController();
  const timer = setTimeout(() => limit.abort(), TIMEOUT_MS);
  try {
    const response = await fetch(path, { signal: limit.signal });
    if (!response.ok) throw new Error(`${path}: HTTP ${response.status}`);
    return await response.json();
  } catch (error) {
    fetched.delete(path);
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

function fetchPart(language: Language, part: Part): Promise<Messages> {
  const path = `static/${part}.${language}.json`;
  const messages = fetched.get(path) ?? fetchJson(path);
  fetched.set(path, messages);
  return messages;
}

const fetchWhole = (language: Language): Promise<Messages[]> =>
  Promise.all([fetchPart(language, 'first'), fetchPart(language, 'more')]).catch(() => {
    throw new Error(t('panel.error.offline'));
  });

export function useMessages(language: Language, sources: readonly Messages[], tag: string = language): void {
  Object.assign(locale, { language, tag });
  setTranslator(createTranslator(tag, sources, { temperature: degrees, time: clockTime }));
}

function show(language: Language, parts: readonly Messages[]): void {
  const regional = navigator.languages.find((tag) => tag.startsWith(language) && /^\w\w-\w\w$/.test(tag));
  document.documentElement.lang = language;
  hasMore = parts.length > 1;
  useMessages(language, parts, regional);
}

export async function loadFirstTexts(): Promise<void> {
  const language = preferredLanguage(chosenLanguage.value);
  show(language, [await fetchPart(language, 'first')]);
}

/** Fetches the texts that the first load leaves out. */
export async function loadMoreTexts(): Promise<void> {
  if (hasMore) return;
  const { language } = locale;
  const parts = await fetchWhole(language);
  if (!hasMore) show(language, parts);
}

/** Every `import()` goes through this, so that no view is drawn before its texts are there. */
export const withTexts = async <Module>(module: Promise<Module>): Promise<Module> =>
  (await Promise.all([module, loadMoreTexts()]))[0];

/** `null` is automatic. The page is not reloaded, since the browser would then silence it until the next tap. */
export async function changeLanguage(choice: string | null): Promise<void> {
  const change = ++changes;
  const language = preferredLanguage(choice);
  const parts = await fetchWhole(language);
  if (change !== changes) return;
  chosenLanguage.value = choice;
  show(language, parts);
}

/** In that language, as "Français". */
export function languageName(language: Language): string {
  const name = new Intl.DisplayNames(language, { type: 'language' }).of(language) ?? language;
  return name.charAt(0).toLocaleUpperCase(language) + name.slice(1);
}
