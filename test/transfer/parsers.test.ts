import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { Refusal } from '../../src/common/errors.ts';
import { decodeText } from '../../src/common/text.ts';
import { readJsonLists } from '../../src/transfer/json-lists.ts';
import { cut } from '../../src/transfer/limits.ts';
import { numberIn, quantityIn } from '../../src/transfer/table/cells.ts';
import { dateTimeIn } from '../../src/transfer/table/date-time.ts';
import { splitUnit } from '../../src/transfer/table/headings.ts';
import { cleanFileName } from '../../src/transfer/upload-files.ts';
import { Zone } from '../../src/transfer/zone.ts';
import { temporaryFolder } from '../support/folders.ts';
import { lines, readOne } from './support.ts';

const SEEDED = { seed: 7 };

it('decodes text in every Unicode encoding, with a mark or without', () => {
  const encodings = fc.constantFrom(
    ['utf8', true],
    ['utf8', false],
    ['utf16le', true],
    ['utf16le', false],
    ['utf16be', true],
    ['utf16be', false],
    ['utf32le', true],
  );
  const property = fc.property(fc.string({ unit: 'grapheme', maxLength: 4 }), encodings, (word, [encoding, addBOM]) => {
    const text = `Time,Temperature of the ${word} (°F)`;
    expect(decodeText(iconv.encode(text, encoding, { addBOM }))).toBe(text);
  });
  fc.assert(property, SEEDED);
  expect(decodeText(Buffer.from([0x80, 0x20, 0xb0, 0x43]))).toBe('€ °C');
});

it('reads numbers as any of these languages writes them', () => {
  const property = fc.property(
    fc.integer({ min: -1e9, max: 1e9 }),
    fc.constantFrom('en', 'de', 'fr', 'de-CH', 'sv'),
    (hundredths, locale) => {
      expect(numberIn((hundredths / 100).toLocaleString(locale, { minimumFractionDigits: 2 }))).toBe(hundredths / 100);
    },
  );
  fc.assert(property, SEEDED);
  expect(['', '1,2,3', '0x10', 'Infinity', '1.234.5', '12 monkeys'].map((cell) => numberIn(cell))).toEqual(
    Array(6).fill(Number.NaN),
  );
});

it('reads times as any of these languages writes them', () => {
  const seconds = fc.integer({ min: 1e9, max: 2e9 });
  const locales = fc.constantFrom('en-US', 'en-GB', 'en-AU', 'en-CA', 'de', 'nl', 'fr', 'es', 'it', 'sv', 'da', 'nb');
  const property = fc.property(seconds, locales, fc.constantFrom('short', 'medium'), (seconds, locale, dateStyle) => {
    const text = new Date(seconds * 1000).toLocaleString(locale, { dateStyle, timeStyle: 'medium', timeZone: 'UTC' });
    const dateTime = dateTimeIn(text);
    expect(dateTime?.day?.[locale === 'en-US' ? 'mdy' : 'dmy'] + dateTime?.clock, text).toBe(seconds * 1000);
  });
  fc.assert(property, { ...SEEDED, numRuns: 300 });
  expect(['2023-02-30 10:00', '13/13/2020', '10:61', '13:00 PM', '12.5', 'Probe 1: 10:00'].map(dateTimeIn)).toEqual(
    Array(6).fill(null),
  );
});

it('reads the unit after a number and in a heading, however it is spelt', () => {
  const spelt = fc.constantFrom(
    ...['°C', 'ºc', '℃', 'deg C', 'Celsius', 'Grad C'].map((sign) => [sign, 'C']),
    ...['°F', 'Â°F', '℉', 'degF', 'degrees Fahrenheit', 'F'].map((sign) => [sign, 'F']),
  );
  const label = fc.stringMatching(/^[A-Z][a-zé]{2,8}( [1-9])?$/);
  const brackets = fc.constantFrom([' (', ')'], ['[', ']'], [' ', ''], ['_', '']);
  const property = fc.property(
    spelt,
    fc.integer({ min: -500, max: 5000 }),
    label,
    brackets,
    ([sign, unit], tenths, label, [open, close]) => {
      expect(quantityIn(`${tenths / 10} ${sign}`)).toEqual({ value: tenths / 10, unit, percent: false });
      expect(splitUnit(label + open + sign + close)).toEqual({ label, unit });
      expect(splitUnit(label)).toEqual({ label, unit: null });
    },
  );
  fc.assert(property, SEEDED);
});

it('reads any duration, and any offset from UTC', () => {
  const two = (number) => String(number).padStart(2, '0');
  const property = fc.property(fc.nat(99), fc.nat(59), fc.nat(59), fc.constantFrom('+', '-'), (h, m, s, sign) => {
    const spellings = [
      `${h}:${two(m)}:${two(s)}`,
      `${h}h ${m}m ${s}s`,
      `${h * 60 + m} min ${s} sec`,
      `${Math.floor(h / 24)} days ${two(h % 24)}:${two(m)}:${two(s)}`,
    ];
    for (const text of spellings)
      expect(dateTimeIn(text), text).toMatchObject({ day: null, clock: (h * 3600 + m * 60 + s) * 1000 });
    const zoned = `2024-07-14T10:00:${two(s)}${sign}${two(h % 15)}:${two(m)}`;
    const { day, clock, offset } = dateTimeIn(zoned);
    expect(day.dmy + clock - offset).toBe(Date.parse(zoned));
  });
  fc.assert(property, SEEDED);
});

it('follows a local clock through any night on which it is changed', () => {
  const changes = fc.constantFrom(
    ['Europe/Berlin', '2024-10-27T01:00Z'],
    ['Europe/Berlin', '2024-03-31T01:00Z'],
    ['America/Chicago', '2024-11-03T07:00Z'],
    ['Australia/Lord_Howe', '2024-04-06T15:00Z'],
  );
  const minutes = fc.array(fc.integer({ min: 1, max: 25 }), { minLength: 20, maxLength: 40 });
  const property = fc.property(changes, minutes, ([timeZone, change], minutes) => {
    const zone = new Zone(timeZone);
    let previous = Date.parse(change) - 2 * 3_600_000;
    for (const step of minutes) {
      const at = previous + step * 60_000;
      const local = Date.parse(`${new Date(at).toLocaleString('sv', { timeZone })}Z`);
      expect([zone.toLocal(at), zone.toInstant(local, previous)]).toEqual([local, at]);
      previous = at;
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 40 });
});

it("takes any day from a file's name or from above its table, and runs on past midnight", async () => {
  const folder = temporaryFolder();
  const property = fc.asyncProperty(
    fc.integer({ min: 11_000, max: 20_000 }),
    fc.constantFrom('', '-', '_', '.'),
    async (days, sign) => {
      const day = new Date(days * 86_400_000).toISOString().slice(0, 10);
      const table = lines('Time,Meat (C)', '23:00,10', '00:30,60');
      const expected = { startedAt: expect.stringContaining(`${day}T23:00`), durationSeconds: 5400 };
      expect(await readOne(table, {}, `ribs 2 ${day.replaceAll('-', sign)}.csv`, folder)).toMatchObject(expected);
      expect(await readOne(`Date: ${day}\n${table}`, {}, 'log.csv', folder)).toMatchObject(expected);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 30 });
});

it("leaves no path in an upload's name, and no half character in a text that is cut", () => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom('/', '\\', '\n', '🔥'), fc.string({ unit: 'binary', maxLength: 1 })),
  });
  const property = fc.property(text, fc.nat(8), (text, length) => {
    expect(cleanFileName(text)).toMatch(/^[^\\/\p{Cc}]+$/u);
    const kept = cut(text, length);
    expect(kept.isWellFormed() && text.startsWith(kept)).toBe(true);
    expect(Math.min(length, text.length) - kept.length).toBeOneOf([0, 1]);
  });
  fc.assert(property, SEEDED);
});

it('reads JSON in pieces as JSON.parse reads it whole', () => {
  const value = fc.jsonValue({ maxDepth: 3, stringUnit: 'binary' });
  const document = fc.record({
    before: value,
    samples: fc.array(value),
    inner: fc.record({ samples: fc.array(value) }),
    after: value,
  });
  const property = fc.property(document, fc.integer({ min: 1, max: 40 }), fc.nat(2), (json, size, indent) => {
    const text = JSON.stringify(json, null, indent);
    const entries = [];
    const rest = readJsonLists(text.match(new RegExp(`.{1,${size}}`, 'gs')), ['samples'], (_name, entry) =>
      entries.push(entry),
    );
    expect({ ...(rest as object), samples: entries }).toEqual(JSON.parse(text));
    expect(() => readJsonLists([text.slice(0, -size)], ['samples'], () => {})).toThrow(Refusal);
  });
  fc.assert(property, SEEDED);
});

it.each([
  ['a missing comma', '{"seq": 2} {"seq": 3}]}', '{"seq": 3}]}'],
  ['a word without quotes', '{"seq": two}]}', ': two}]}'],
  ['a comma before the end', '{"seq": 2},]}', ']}'],
  ['more after the end', '{"seq": 2}]} {}', '} {}'],
])('names the line and the place of %s in JSON', (_fault, last, near) => {
  const chunks = ['{"name": "Côte 🔥",\n"samples": [\n', `{"é\\u00e9\\n": "🔥🔥"},\n${last}`];
  expect(() => readJsonLists(chunks, ['samples'], () => {})).toThrow(`line 4: is not valid JSON, near "${near}"`);
});

it('reads JSON lists of any length, but holds at most 8 MB of anything else', () => {
  const megabyte = 'x'.repeat(1e6);
  const read = (open, repeated, close) => {
    let entries = 0;
    readJsonLists([open, ...Array(9).fill(repeated), close], ['samples'], () => entries++);
    return entries;
  };
  expect(read('{"samples": [', `"${megabyte}",`, '0]}')).toBe(10);
  expect(() => read('{"other": [', `"${megabyte}",`, '0]}')).toThrow(/not a cook/);
  expect(() => read('{"samples": ["', megabyte, '"]}')).toThrow(/not a cook/);
});
