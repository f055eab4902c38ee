import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { nextTimeOfDay, parseNumber, parseRoute, parseTemperature } from '../../src/panel/core/parse.ts';
import { speak } from './support/speak.ts';

const SEEDED = { seed: 7 };

beforeEach(() => speak('en'));
afterEach(() => void vi.unstubAllEnvs());

test('any temperature is read as it was typed, and a stray letter makes it none', () => {
  const typing = fc.record({
    hundredths: fc.integer({ min: -9999, max: 99_999 }),
    language: fc.constantFrom('en', 'de', 'sv'),
    gap: fc.constantFrom('', ' ', '°', ' º '),
    letter: fc.constantFrom('', 'c', 'C', 'f', 'F'),
    stray: fc.constantFrom('x', 'e', 'K', '/'),
    index: fc.nat(9),
  });
  const property = fc.property(typing, ({ hundredths, language, gap, letter, stray, index }) => {
    const digits = (hundredths / 100).toLocaleString(language);
    const text = digits + gap + letter;
    expect(parseNumber(` ${digits} `)).toBe(hundredths / 100);
    expect(parseTemperature(text, 'F')).toEqual({ value: hundredths / 100, unit: letter.toUpperCase() || 'F' });
    expect(parseTemperature(text.slice(0, index) + stray + text.slice(index), 'F')).toBeNull();
  });
  fc.assert(property, SEEDED);
});

test('any serving time is within the next day, and shows as it was typed', () => {
  vi.stubEnv('TZ', 'Asia/Kolkata');
  const property = fc.property(fc.integer({ min: 1.7e12, max: 1.9e12 }), fc.nat(1439), (now, minute) => {
    const text = new Date(minute * 60_000).toISOString().slice(11, 16);
    const at = nextTimeOfDay(text, now);
    expect(new Date(at).toTimeString().slice(0, 8)).toBe(`${text}:00`);
    expect(at > now && at <= now + 86_400_000).toBe(true);
  });
  fc.assert(property, SEEDED);
});

test('any address comes back from a link, and a damaged link leads to its list', () => {
  const property = fc.property(fc.string({ unit: 'binary', minLength: 1 }), (address) => {
    const connection = `#/devices/${encodeURIComponent(address)}`;
    expect(parseRoute(connection)).toEqual({ path: 'devices', detail: address });
    expect(parseRoute(`${connection}%`)).toEqual({ path: 'devices', detail: null });
  });
  fc.assert(property, SEEDED);
});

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

test('a serving time is the next one on the clock, also on the night that the clocks change', () => {
  vi.stubEnv('TZ', 'Europe/Berlin');
  const evening = Date.parse('2026-03-28T22:00:00+01:00');
  expect(nextTimeOfDay('23:30', evening)).toBe(Date.parse('2026-03-28T23:30:00+01:00'));
  expect(nextTimeOfDay('18:00', evening)).toBe(Date.parse('2026-03-29T18:00:00+02:00'));
});
