import { expect, test } from 'vitest';
import { ALERT_TYPES } from '../../src/cook/alert.ts';
import { TARGET_DEFAULTS } from '../../src/cook/target.ts';
import { alertWords } from '../../src/home-assistant/alert-wording.ts';
import { alertNotification } from '../../src/home-assistant/push/notification.ts';

const ENGLISH = { unit: 'F', language: 'en-GB' };
const GERMAN = { unit: 'C', language: 'de' };
const fixed = { ...TARGET_DEFAULTS, unit: 'F', value: 203 };
const range = { ...TARGET_DEFAULTS, mode: 'range', unit: 'F', low: 225, high: 275 };
const alert = (type, details = {}) => ({
  ...{ type, subtype: null, address: 'A', deviceName: 'Smoker', probeIndex: 2, label: 'Pork' },
  ...{ target: type === 'pit_low' ? range : fixed, celsius: 95, percent: 10, ...details },
});

test.each(ALERT_TYPES)('%s is a whole text in both languages, which names its subject', (type) => {
  const [english, german] = [ENGLISH, GERMAN].map((household) => alertWords(alert(type), household));
  expect(german.title).not.toBe(english.title);
  for (const { title, message } of [english, german]) {
    expect(`${title} ${message}`).toMatch(/Pork|Smoker/);
    expect(`${title} ${message}`).not.toMatch(/undefined|null|NaN|\?/);
    expect(message).not.toMatch(/^(Pork|Smoker)/);
  }
});

test.each(ALERT_TYPES)('%s gives no verb to a name, which may be plural', (type) => {
  for (const household of [ENGLISH, GERMAN]) {
    for (const target of [fixed, range]) {
      expect(alertWords(alert(type, { target }), household).title).not.toMatch(/^(Pork|Smoker) (?!jetzt)/);
    }
  }
});

test('a range is a pit, not a food', () => {
  expect(alertWords(alert('target_exceeded', { target: range, label: 'Pit', celsius: 150 }), ENGLISH)).toEqual({
    title: 'Pit: too hot',
    message: 'It is at 302 °F. The range is 225 °F to 275 °F.',
  });
});

test('a pit that is heating up is told from one near the top of its range', () => {
  const title = (subtype) => alertWords(alert('target_approaching', { target: range, subtype }), ENGLISH).title;
  expect([title(null), title('high')]).toEqual(['Pork: nearly in range', 'Pork: nearly too hot']);
});

test('a probe with no label is named with its thermometer, and one with no reading says so', () => {
  expect(alertWords(alert('target_reached', { label: null, celsius: null }), { unit: 'C', language: 'fr' })).toEqual({
    title: 'Probe 2 (Smoker): done',
    message: 'There is no reading now. The target is 95 °C.',
  });
});

test('markup in a name does not reach a phone as markup', () => {
  const words = alertWords(alert('device_lost', { deviceName: '<b>x', probeIndex: null, label: null }), ENGLISH, {
    foods: ['<i>'],
  });
  const { title, message } = alertNotification('id', 'urgent', words, { household: ENGLISH, snoozeMinutes: 10 });
  expect([title, message]).toEqual(['‹b›x: signal lost', 'No readings arrive, so nothing is watching ‹i›.']);
});

test('"it is at" is the latest reading, while what an alert found stays as it was', () => {
  const later = { celsius: 50 };
  expect(alertWords(alert('target_reached'), ENGLISH, later).message).toContain('It is at 122 °F');
  expect(alertWords(alert('rest_peak'), ENGLISH, later).title).toBe('Pork: peaked at 203 °F');
});
