import { expect, test } from 'vitest';
import { translatorFor } from '../../src/locales/catalogue.ts';
import { languageOf } from '../../src/locales/languages.ts';
import { msg } from '../../src/locales/message.ts';
import { createTranslator } from '../../src/locales/translator.ts';

const ENGLISH = { cook: { done: '{name} is done', probes: '{count, plural, one {# probe} other {# probes}}' } };
const FORMATS = { temperature: (celsius) => `${celsius} degrees`, time: (at) => `time ${at}` };
const french = (cook) => createTranslator('fr', [{ cook }, ENGLISH], FORMATS);
const t = french({ done: '{name} est prêt', probes: '{count, plural, one {# sonde} other {# sondes}}' });

test.each([
  ['is missing', {}],
  ['is empty', { done: '' }],
  ['cannot be parsed', { done: '{name est prêt' }],
  ['has a placeholder of its own', { done: '{nom} est prêt' }],
  ['is a section', { done: { title: 'Prêt' } }],
  ['is null', { done: null }],
])('a translation that %s gives way to the English', (_, cook) => {
  expect(french(cook)('cook.done', { name: 'Rôti' })).toBe('Rôti is done');
});

test('a missing value or an unknown key gives the key and what values there are', () => {
  expect(t('cook.done')).toBe('cook.done');
  expect(t('cook.done', { label: 'Rôti' })).toBe('cook.done Rôti');
  expect(t('cook.gone', { name: 'Rôti' })).toBe('cook.gone Rôti');
  expect(['cook.done', 'cook', 'cook.gone', 'constructor'].map(t.has)).toEqual([true, false, false, false]);
});

test.each([
  [msg('cook.probes', { count: 2 }), '2 sondes'],
  [msg('cook.probes', { count: 0 }), '0 sonde'],
  [{ celsius: 93 }, '93 degrees'],
  [{ at: 5 }, 'time 5'],
  [{ list: [] }, ''],
  [{ list: ['a'] }, 'a'],
  [{ list: ['a', { celsius: 93 }, msg('cook.probes', { count: 1 })] }, 'a, 93 degrees et 1 sonde'],
  ["{count} <b>'", "{count} <b>'"],
  [null, ''],
  [undefined, ''],
])('the value %j is written as "%s"', (name, written) => {
  expect(t(msg('cook.done', { name }))).toBe(`${written} est prêt`);
});

test.each([
  [{ language: 'de-CH', timeZone: 'Europe/Berlin' }, '62,5 °C', '19:05'],
  [{ language: 'en', unit: 'F', timeZone: 'America/Chicago' }, '144.5 °F', '12:05 PM'],
  [{ language: 'tlh', timeZone: 'UTC' }, '62.5 °C', '18:05'],
])('the server writes temperatures and times for %j', (reader, temperature, time) => {
  const write = (detail) => translatorFor(reader)('error.verbatim', { detail }).replace(/\s/g, ' ');
  expect(write({ celsius: 62.5 })).toContain(temperature);
  expect(write({ at: Date.parse('2026-03-01T18:05Z') })).toContain(time);
});

test('a language is found in a tag or a locale', () => {
  expect(['NL-be', 'fr_FR.UTF-8', 'gsw', 'fry', 'C'].map(languageOf)).toEqual(['nl', 'fr', 'de', undefined, undefined]);
});
