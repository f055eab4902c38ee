import { expect, test } from 'vitest';
import { LANGUAGES } from '../../src/locales/languages.ts';
import { placeholdersOf, textsOf } from './support.ts';

const shapeOf = (language) =>
  Object.fromEntries(textsOf(language).map(([key, text]) => [key, text === '' ? 'empty' : placeholdersOf(text)]));

test.each(LANGUAGES.filter((language) => language !== 'en'))(
  '%s has the keys and the placeholders of the English',
  (language) => {
    expect(shapeOf(language)).toEqual(shapeOf('en'));
  },
);
