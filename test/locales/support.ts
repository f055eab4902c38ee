import { parse, TYPE } from '@formatjs/icu-messageformat-parser';
import { messagesOf } from '../../src/locales/catalogue.ts';

const flat = (tree, prefix = '') =>
  Object.entries(tree).flatMap(([name, value]) =>
    typeof value === 'string' ? [[prefix + name, value]] : flat(value, `${prefix}${name}.`),
  );

/** Each key of a language, with its text. */
export const textsOf = (language) => flat(messagesOf(language));

const placeholdersIn = (elements) =>
  elements.flatMap(({ type, value, options = {} }) => {
    if (type === TYPE.literal || type === TYPE.pound) return [];
    const cases = type === TYPE.select ? Object.keys(options).map((option) => `${value}=${option}`) : [];
    return [value, ...cases, ...Object.values(options).flatMap((option) => placeholdersIn(option.value))];
  });

/** Each placeholder, and as `name=case` each case that a `select` tells apart. */
export const placeholdersOf = (text) => [...new Set(placeholdersIn(parse(text, { ignoreTag: true })))].sort();
