import { describe, expect, test } from 'vitest';
import { ALERT_TYPES } from '../../src/cook/alerts/types.ts';
import { alertWording } from '../../src/cook/alerts/wording.ts';
import { TARGET_DEFAULTS } from '../../src/cook/model/target.ts';
import { alertNotification } from '../../src/home-assistant/push/notification.ts';
import { translatorFor } from '../../src/locales/catalogue.ts';
import { ENGLISH as CATALOGUE } from '../../src/locales/english.ts';
import { LANGUAGES } from '../../src/locales/languages.ts';

const ENGLISH = { unit: 'F', language: 'en-GB' };
const RAISED_AT = Date.parse('2026-07-04T14:07:00Z');
const fixed = { ...TARGET_DEFAULTS, unit: 'F', value: 203 };
const range = { ...TARGET_DEFAULTS, mode: 'range', unit: 'F', low: 225, high: 275 };
const DETAILS = { low: 60, minutes: 20, step: { id: 'a', action: 'custom', text: 'Add wood' } };
/** They are about no food and no device. */
const WITHOUT_SUBJECT = ['all_done', 'cook_ended', 'storage_failing', 'storage_damaged', 'cook_lost'];

const alert = (type, details = {}) => ({
  ...{ foodId: null, pitId: null, timerId: null, details: {} },
  ...{ type, subtype: null, address: 'A', deviceName: 'Smoker', probeIndex: 2, label: 'Pork' },
  ...{ target: type === 'pit_low' ? range : fixed, celsius: 95, percent: 10, raisedAt: RAISED_AT, ...details },
});

function alertWords(raised, household, current) {
  const { title, body } = alertWording(raised, current);
  const t = translatorFor({ timeZone: 'UTC', ...household });
  return { title: t(title), message: t(body) };
}

/** A German instruction begins with its object and ends in an infinitive, which has no number. */
const NAME_AS_SUBJECT = /^(Pork|Smoker) (?!.*(en|ln)$)/;

const worded = (wording, more = {}) => alert('step_due', { details: { ...DETAILS, wording }, ...more });

/** Every way in which this wording can be filled. */
const variantsOf = (wording, language) =>
  [fixed, range].flatMap((target) =>
    [{}, { subtype: 'high' }, { label: null }, { label: null, probeIndex: null }].flatMap((details) =>
      [undefined, { celsius: null }, { celsius: 50, foods: ['Pork', 'Pork belly'], finishAt: RAISED_AT }].map(
        (current) => alertWords(worded(wording, { target, ...details }), { unit: 'C', language }, current),
      ),
    ),
  );

test('every type of alert has a wording', () => {
  expect(ALERT_TYPES.filter((type) => !(type in CATALOGUE.alert.text))).toEqual([]);
});

describe.each(Object.keys(CATALOGUE.alert.text))('%s', (wording) => {
  test('is a whole text of its own in each language, which names its subject', () => {
    const words = LANGUAGES.map((language) => alertWords(worded(wording), { unit: 'C', language }));
    // The title of a custom step is the user's own text.
    if (wording !== 'step_custom') expect(new Set(words.map(({ title }) => title)).size).toBe(LANGUAGES.length);
    expect(new Set(words.map(({ message }) => message)).size).toBe(LANGUAGES.length);
    for (const { title, message } of WITHOUT_SUBJECT.includes(wording) ? [] : words)
      expect(`${title} ${message}`).toMatch(/Pork|Smoker/);
    for (const { title, message } of LANGUAGES.flatMap((language) => variantsOf(wording, language))) {
      expect(`${title} ${message}`).not.toMatch(/undefined|null|NaN|[{}]|(^|[ (])\?|alert\./);
    }
  });

  test('never begins its message with a name, which the apps could take for a command', () => {
    for (const { message } of LANGUAGES.flatMap((language) => variantsOf(wording, language))) {
      expect(message).not.toMatch(/^(Pork|Smoker|\S+ 2 \(Smoker)/);
    }
  });

  test('gives no verb to a name, which may be plural', () => {
    for (const language of LANGUAGES) {
      for (const target of [fixed, range]) {
        expect(alertWords(worded(wording, { target }), { language }).title).not.toMatch(NAME_AS_SUBJECT);
      }
    }
  });
});

test('a range is a pit, not a food', () => {
  expect(
    alertWords(alert('target_exceeded', { target: range, label: 'Pit', celsius: 150 }), ENGLISH, { celsius: 150 }),
  ).toEqual({
    title: 'Pit: too hot',
    message: 'It is at 302 °F. The upper limit is 275 °F. Check the fire.',
  });
});

test('a pit that is heating up is told from one near the top of its range', () => {
  const title = (subtype) => alertWords(alert('target_approaching', { target: range, subtype }), ENGLISH).title;
  expect([title(null), title('high')]).toEqual(['Pork: nearly in range', 'Pork: nearly too hot']);
});

test('a probe with no label is named with its thermometer, and one with no reading says so', () => {
  expect(
    alertWords(
      alert('target_reached', { label: null, celsius: null }),
      { unit: 'C', language: 'fi' },
      { celsius: null },
    ),
  ).toEqual({
    title: 'Probe 2 (Smoker): done',
    message: 'There is no reading now. The target is 95 °C. Take it off the heat.',
  });
});

test('markup in a name does not reach a phone as markup', () => {
  const words = alertWords(alert('device_lost', { deviceName: '<b>x', probeIndex: null, label: null }), ENGLISH, {
    celsius: null,
    foods: ['<i>'],
  });
  const { title, message } = alertNotification('id', 'urgent', words, { household: ENGLISH, snoozeMinutes: 10 });
  expect([title, message]).toEqual(['‹b›x: signal lost', 'No readings arrive, so nothing is watching ‹i›.']);
});

test('an alert that is read later says when its reading was taken', () => {
  expect(alertWords(alert('target_reached'), ENGLISH).message).toBe(
    'At 2:07 PM it read 203 °F. The target is 203 °F. Take it off the heat.',
  );
});

test('a finish time is given to five minutes', () => {
  expect(
    alertWords(alert('stall_ended'), { unit: 'C', language: 'de' }, { celsius: 75.5, finishAt: RAISED_AT }).message,
  ).toBe('Aktuell sind es 75,5 °C. Voraussichtlich fertig gegen 14:05.');
});

test('"it is at" is the latest reading, while what an alert found stays as it was', () => {
  const later = { celsius: 50 };
  expect(alertWords(alert('target_reached'), ENGLISH, later).message).toContain('It is at 122 °F');
  expect(alertWords(alert('rest_peak'), ENGLISH, later).title).toBe('Pork: peaked at 203 °F');
});
