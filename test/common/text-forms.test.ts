import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLine } from '../../src/common/csv.ts';
import { parseTimestamp, timestamp } from '../../src/common/timestamp.ts';
import { capturedLogs } from '../support/logs.ts';

const seeded = { seed: 1, numRuns: 500 };

test('a timestamp has six digits and a numeric offset, and reads back', () => {
  fc.assert(
    fc.property(fc.integer({ min: -(2 ** 40), max: 2 ** 43 }), (at) => {
      expect(timestamp(at)).toBe(new Date(at).toISOString().replace('Z', '000+00:00'));
      expect(parseTimestamp(timestamp(at))).toBe(at);
    }),
    seeded,
  );
});

test.each([
  ['2026-03-01 18:04:05', '2026-03-01T18:04:05.000Z'],
  ['2026-03-01T18:04+02', '2026-03-01T16:04:00.000Z'],
  ['2026-03-01t18:04:05.1-0530', '2026-03-01T23:34:05.100Z'],
  ['2026-03-01', '2026-03-01T00:00:00.000Z'],
])('%s is %s', (text, iso) => expect(parseTimestamp(text)).toBe(Date.parse(iso)));

test('no text makes the timestamp reader throw', () => {
  const nearly = fc.stringMatching(/^\d{4}-\d\d-\d\d([T ]\d\d:\d\d(:\d\d)?(Z|[+-]\d{2,4})?)?$/);
  fc.assert(
    fc.property(fc.oneof(fc.string(), nearly), (text) => Number.isInteger(parseTimestamp(text) ?? 0)),
    seeded,
  );
});

test('any text is one CSV cell that no spreadsheet runs', () => {
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'=+-@\t\r\n", a1é') }), (text) => {
      const [[cell, number]] = parse(csvLine([text, -5]), { record_delimiter: '\r\n' });
      expect(cell).not.toMatch(/^[=+\-@\t\r]/);
      expect([cell.replace(/^'/, ''), number]).toEqual([text, '-5']);
    }),
    seeded,
  );
});

test('a name cannot forge a log line', () => {
  const logs = capturedLogs();
  logs.of('ble').info('Found Kettle\n2026-01-01 ERROR alert: fire');
  expect(logs.lines).toEqual([
    expect.stringMatching(/^\S+ \S+ INFO {2}ble: Found Kettle 2026-01-01 ERROR alert: fire\n$/),
  ]);
});
