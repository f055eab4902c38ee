import type { AlertJson } from '../../api/views/alert.ts';
import type { StateJson } from '../../api/views/state.ts';
import type { Message, Value } from '../../locales/message.ts';
import { loadMoreTexts } from './language.ts';
import { isolated, shortName } from './short-name.ts';
import { hasText, t } from './texts.ts';

export type HealthJson = StateJson['health']['bluetooth'];

function isLoaded(value: Value): boolean {
  if (typeof value !== 'object' || value === null) return true;
  if ('key' in value) return hasText(value.key) && Object.values(value.values ?? {}).every(isLoaded);
  return !('list' in value) || value.list.every(isLoaded);
}

/** Translates with `protect` applied to every string among the values, however deep: any of them can be a name. */
function translated(message: Message, protect: (text: string) => string): string {
  const safeValue = (value: Value): Value => {
    if (typeof value === 'string') return protect(value);
    if (typeof value !== 'object' || value === null) return value;
    if ('key' in value) return safeMessage(value);
    return 'list' in value ? { list: value.list.map(safeValue) } : value;
  };
  const safeMessage = ({ key, values = {} }: Message): Message => ({
    key,
    values: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, safeValue(value)])),
  });
  return t(safeMessage(message));
}

/** A message from the server. While a text of it is not loaded, the server's `english` stands in for it. */
export function serverText(message: Message | null | undefined, english: string): string {
  // Its values are not shortened, since the end of a path or of a cause can be what the user needs.
  if (message && isLoaded(message)) return translated(message, isolated);
  if (message) loadMoreTexts().catch(() => {});
  return english;
}

export const healthText = ({ text, message, fixText, fix }: HealthJson): { message: string; fix?: string } => ({
  message: serverText(text, message),
  fix: fix && serverText(fixText, fix),
});

/** The texts of alerts are all in the first load. */
export const alertText = ({ title, body }: AlertJson): { title: string; body: string } => ({
  title: translated(title, shortName),
  body: translated(body, shortName),
});
