import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Refusal } from '../../src/common/errors.ts';
import { newCook } from '../../src/cook/model/cook.ts';
import { memberOf } from '../../src/transfer/builder.ts';
import { sample } from '../store/support.ts';
import { START, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';
import { readOne, samplesOf } from './support.ts';

const SEEDED = { seed: 7, numRuns: 60 };
const EXPORTS = {
  'pitwatch-json': 'v1/cooks/%/export',
  'pitwatch-csv': 'v1/cooks/%/export?format=csv',
  'original-json': 'sessions/%/export',
  'original-csv': 'sessions/%/export?format=csv',
};

const AWKWARD = [
  '=1+1',
  "'=",
  '-',
  '@',
  '"',
  ',',
  ';',
  '|',
  '\t',
  '\r\n',
  ' ',
  '<b>',
  '../',
  '12:30',
  '5',
  ' (°F)',
  'שלום',
  '\u202e',
  '🔥',
];
/** As the API stores it: trimmed, and never empty. */
const text = fc
  .array(fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: 'grapheme', maxLength: 3 })), { maxLength: 8 })
  .map((parts) => parts.join('').trim() || 'x');
const celsius = fc.integer({ min: -300, max: 4000 }).map((tenths) => tenths / 10);
const cooks = fc.record({
  name: text,
  notes: text,
  label: text,
  event: text,
  first: fc.tuple(celsius, celsius),
  later: fc.array(fc.tuple(fc.option(celsius), fc.option(celsius)), { maxLength: 6 }),
});

/** Stores a cook, and gives what `path` downloads of it. */
async function exported({ operations, rest }, { name, notes, label, event, first, later }, path) {
  const samples = [first, ...later].map((probes, place) => sample(START + place * 5000, probes, { seq: place + 1 }));
  const members = [memberOf('A', START, { probeNames: { 1: label } })];
  const cook = newCook(START, { name, notes, members, endedAt: START + 60_000 });
  const marks = [{ id: 'a', at: START + 1, kind: 'note', text: event, probe: null }];
  operations.history.insert([{ cook, marks, gaps: [], alerts: [], tracks: [{ address: 'A', samples }] }]);
  return { samples, ...(await rest.get(`/api/${path.replace('%', cook.id)}`)) };
}

it.each(Object.entries(EXPORTS))('any cook comes back from %s with its readings and words', async (format, path) => {
  const [app, folder] = [await startTestApp(), temporaryFolder()];
  const property = fc.asyncProperty(cooks, async (cook) => {
    const { text, samples } = await exported(app, cook, path);
    const { imported, probes, codes } = await readOne(text, {}, 'file', folder);
    const readings = (samples) => samples.map(({ at, probes }) => ({ at, probes }));
    expect([imported.format, codes]).toEqual([format, []]);
    expect(readings(samplesOf(imported))).toEqual(readings(samples));
    expect(probes[0].label).toBe(cook.label);
    if (format !== 'original-csv') expect(imported.cook).toMatchObject({ name: cook.name, notes: cook.notes });
    if (format.startsWith('pitwatch')) expect(imported.marks).toMatchObject([{ text: cook.event }]);
  });
  await fc.assert(property, SEEDED);
});

it("users' text is no formula in a CSV cell, and no path or second header in the file's name", async () => {
  const app = await startTestApp();
  const property = fc.asyncProperty(cooks, async (cook) => {
    const { text, headers } = await exported(app, cook, EXPORTS['pitwatch-csv']);
    const cells = parse(text, { bom: true }).flat();
    expect(cells.filter((cell) => /^[=+\-@\t\r]/.test(cell) && !/^-[\d.]+$/.test(cell))).toEqual([]);
    const [, plain, encoded = ''] = /^attachment; filename="([ !#-~]+)"(?:; filename\*=UTF-8''([\w%.!~-]+))?$/.exec(
      headers.get('content-disposition'),
    );
    expect(plain + decodeURIComponent(encoded)).toMatch(/^[^\\/\p{Cc}]+\.csv$/u);
  });
  await fc.assert(property, SEEDED);
});

it.each(['pitwatch-json', 'original-json'])('%s with any one value changed is stored or refused', async (format) => {
  const [app, folder] = [await startTestApp(), temporaryFolder()];
  const cook = { name: 'Ribs', notes: 'Oak', label: 'Rack', event: 'Sauce', first: [20, 110], later: [[21, null]] };
  const { text } = await exported(app, cook, EXPORTS[format]);
  let values = 0;
  JSON.parse(text, () => values++);
  const odd = fc.constantFrom(undefined, -1, 0.5, 1e300, 2 ** 40, '0001-01-01T00:00:00Z', '9999-01-01T00:00:00Z');
  const property = fc.asyncProperty(
    fc.nat(values - 2),
    fc.oneof(odd, fc.jsonValue({ maxDepth: 1 })),
    async (place, other) => {
      let passed = 0;
      const changed = JSON.stringify(JSON.parse(text, (_key, value) => (passed++ === place ? other : value)));
      const read = await readOne(changed, {}, 'file', folder).catch((error) => error);
      if (read instanceof Error) return void expect(read).toBeInstanceOf(Refusal);
      expect(read.durationSeconds).toBeGreaterThanOrEqual(0);
      expect(read.probes.filter(({ minC, maxC }) => !(minC > -70_000 && maxC < 70_000))).toEqual([]);
      const id = `changed-${app.operations.history.count()}`;
      app.operations.history.insert([{ ...read.imported, cook: { ...read.imported.cook, id } }]);
      for (const view of ['', '/series', '/export'])
        expect((await app.rest.get(`/api/v1/cooks/${id}${view}`)).status).toBe(200);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 300 });
});
