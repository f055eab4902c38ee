import { parse, TYPE } from '@formatjs/icu-messageformat-parser';
import { describe, expect, test } from 'vitest';
import { messagesOf } from '../../src/locales/catalogue.ts';
import { LANGUAGES } from '../../src/locales/languages.ts';

const flat = (tree, prefix = '') =>
  Object.entries(tree).flatMap(([name, value]) =>
    typeof value === 'string' ? [[prefix + name, value]] : flat(value, `${prefix}${name}.`),
  );

/** Each placeholder, and each case that a `select` tells apart. */
function placeholders(elements) {
  return elements.flatMap(({ type, value, options = {} }) => {
    if (type === TYPE.literal || type === TYPE.pound) return [];
    const cases = type === TYPE.select ? Object.keys(options).map((option) => `${value}=${option}`) : [];
    return [value, ...cases, ...Object.values(options).flatMap((option) => placeholders(option.value))];
  });
}

const shapeOf = (language) =>
  Object.fromEntries(
    flat(messagesOf(language)).map(([key, text]) => [
      key,
      text === '' ? 'empty' : [...new Set(placeholders(parse(text, { ignoreTag: true })))].sort(),
    ]),
  );

describe.each(LANGUAGES.filter((language) => language !== 'en'))('%s', (language) => {
  test('has the keys and the placeholders of the English', () => {
    expect(shapeOf(language)).toEqual(shapeOf('en'));
  });
});
