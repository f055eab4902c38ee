import fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { Refusal } from '../../src/common/errors.ts';
import { decodeText } from '../../src/common/text.ts';
import { readJsonLists } from '../../src/transfer/json-lists.ts';
import { filesOfForm } from '../../src/transfer/multipart.ts';
import { chunksOf, fileSource } from '../../src/transfer/source.ts';
import { numberIn } from '../../src/transfer/table/cells.ts';
import { stampIn } from '../../src/transfer/table/stamps.ts';
import { temporaryFolder } from '../support/folders.ts';
import { writeFiles } from './support.ts';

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
    const stamp = stampIn(text);
    expect(stamp?.day?.[locale === 'en-US' ? 'mdy' : 'dmy'] + stamp?.clock, text).toBe(seconds * 1000);
  });
  fc.assert(property, { ...SEEDED, numRuns: 300 });
  expect(['2023-02-30 10:00', '13/13/2020', '10:61', '13:00 PM', '12.5', 'Probe 1: 10:00'].map(stampIn)).toEqual(
    Array(6).fill(null),
  );
});

it('reads JSON in pieces as JSON.parse reads it whole', () => {
  const value = fc.jsonValue({ maxDepth: 3 });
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

it('finds the files of a form, wherever its boundaries fall, and refuses one that is cut short', async () => {
  const folder = temporaryFolder();
  const size = fc.oneof(fc.nat(20), fc.integer({ min: 65_536 - 300, max: 65_536 }));
  const file = fc.record({
    name: fc.constantFrom('a.csv', 'Côte "1"; 🔥.csv'),
    size,
    fill: fc.constantFrom('\r\n--', 'x', '\0\xff'),
  });
  const property = fc.asyncProperty(fc.array(file, { minLength: 1, maxLength: 3 }), async (files) => {
    const form = new FormData();
    form.append('comment', 'no file');
    for (const { name, size, fill } of files) form.append('file', new Blob([Buffer.alloc(size, fill)]), name);
    const response = new Response(form);
    const body = fileSource(writeFiles({ body: Buffer.from(await response.arrayBuffer()) }, folder)[0]);
    const type = response.headers.get('content-type');
    expect(
      filesOfForm(body, type).map((found) => [found.name, Buffer.concat([...chunksOf(found)]).toString('hex')]),
    ).toEqual(files.map(({ name, size, fill }) => [name, Buffer.alloc(size, fill).toString('hex')]));
    expect(() => filesOfForm({ ...body, end: body.end - 9 }, type)).toThrow(/cut short/);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 60 });
});
