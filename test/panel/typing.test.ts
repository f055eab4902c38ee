import { afterEach, expect, test, vi } from 'vitest';
import { aimOf, draftOf } from '../../src/panel/cook/aim.ts';
import { nextTimeOfDay, parseTemperature } from '../../src/panel/core/parse.ts';

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['93', 'C', 93, 'C'],
  [' 93,5 ', 'C', 93.5, 'C'],
  ['203.', 'F', 203, 'F'],
  ['165 °F', 'C', 165, 'F'],
  ['74,5c', 'F', 74.5, 'C'],
  ['−18°', 'C', -18, 'C'],
])('"%s" with °%s selected is %d °%s', (text, selected, value, unit) => {
  expect(parseTemperature(text, selected)).toEqual({ value, unit });
});

test.each(['', 'F', 'warm', '1e3', '0x10', '9 3', '1,2,3', '93 K', 'Infinity'])('"%s" is no temperature', (text) => {
  expect(parseTemperature(text, 'C')).toBeNull();
});

const range = (low, high) => ({ mode: 'range', unit: 'C', value: '', low, high });

test('a unit typed after one end of a range holds for both', () => {
  expect(aimOf(range('225', '275 f'))).toMatchObject({ unit: 'F', low: 225, high: 275 });
  expect(aimOf(range('100 c', '275 f'))).toMatchObject({ unit: 'F', low: 212, high: 275 });
});

test.each([
  ['130', '110', 'high', /above the lower limit/],
  ['', '110', 'low', /Enter a temperature/],
  ['110', '1350', 'high', /-50 to 600 °C/],
])('the range "%s" to "%s" is refused at its %s end', (low, high, field, message) => {
  expect(() => aimOf(range(low, high))).toThrow(
    expect.objectContaining({ field, message: expect.stringMatching(message) }),
  );
});

test('a target is offered for editing as it was typed, or converted', () => {
  const target = { mode: 'fixed', unit: 'F', value: 165, low: null, high: null };
  expect(aimOf(draftOf(target))).toEqual(target);
  expect(draftOf(target, 'C').value).toBe('73.9');
});

test('a serving time is the next one on the clock, also on the night that the clocks change', () => {
  vi.stubEnv('TZ', 'Europe/Berlin');
  const evening = Date.parse('2026-03-28T22:00:00+01:00');
  expect(nextTimeOfDay('23:30', evening)).toBe(Date.parse('2026-03-28T23:30:00+01:00'));
  expect(nextTimeOfDay('18:00', evening)).toBe(Date.parse('2026-03-29T18:00:00+02:00'));
});
