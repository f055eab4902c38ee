import { hostRoot } from './host.ts';
import { Stored } from './stored.ts';
import { LANGUAGES, locale } from './texts.ts';

export const chosenLanguage = new Stored('language');

/** The user's choice here, else their language in Home Assistant, else the browser's. */
export function chooseLanguage(): void {
  const first = chosenLanguage.value || hostRoot()?.lang;
  const wishes = first ? [first] : navigator.languages;
  const language = wishes.flatMap((wish) => LANGUAGES.filter((known) => wish.startsWith(known)))[0] ?? 'en';
  locale.language = language;
  locale.tag = navigator.languages.find((tag) => tag.startsWith(language) && /^\w\w-\w\w$/.test(tag)) ?? language;
  document.documentElement.lang = language;
}
