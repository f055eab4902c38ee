import fc from 'fast-check';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../support/folders.ts';
import { lines, readOne, samplesOf } from './support.ts';

const inUs = (at, options) => new Date(at).toLocaleString('en-US', { timeZone: 'UTC', ...options });
const TWO_DIGITS = Object.fromEntries(
  ['year', 'month', 'day', 'hour', 'minute', 'second'].map((part) => [part, '2-digit']),
);

/** Each writes readings in °C as its app does, with the probe under test first. */
const WRITERS = {
  inkbird: (rows) => [
    'Time\tTemperature\tUnit',
    ...rows.map(({ at, celsius }) => `${new Date(at).toISOString().slice(0, 19).replace('T', ' ')}\t${celsius}\t°C`),
  ],
  igrill: (rows) => [
    'Date & Time,Temperature',
    ...rows.map(({ at, celsius }) => `"${new Date(at).toLocaleString('en-GB', { timeZone: 'UTC' })}",${celsius}`),
  ],
  fireboard: (rows) => [
    'Time (UTC),Channel1,Channel2',
    ...rows.map(({ at, celsius }) => `${inUs(at, { ...TWO_DIGITS, hourCycle: 'h23' }).replace(',', '')},${celsius},`),
  ],
  heatermeter: (rows) => rows.map(({ at, celsius }) => `${at / 1000},110,${celsius},nan,nan,nan,40`),
  combustion: (rows) => [
    `Created: ${new Date(rows.at(-1).at).toISOString()}`,
    '',
    'Timestamp,SequenceNumber,T1,T8,VirtualCoreTemperature,VirtualAmbientTemperature',
    ...rows.map(({ at, celsius }, place) => `${(at - rows[0].at) / 1000},${place},7,8,${celsius},150`),
  ],
};

it.each(Object.keys(WRITERS))('any log in the format %s gives its readings at their times', async (format) => {
  const folder = temporaryFolder();
  const step = fc.record({ seconds: fc.integer({ min: 1, max: 3600 }), tenths: fc.integer({ min: 11, max: 3000 }) });
  const steps = fc.array(step, { minLength: 2, maxLength: 30 });
  const property = fc.asyncProperty(fc.integer({ min: 1.3e9, max: 1.77e9 }), steps, async (start, steps) => {
    let at = start * 1000;
    const rows = steps.map(({ seconds, tenths }) => {
      at += seconds * 1000;
      return { at, celsius: tenths / 10 };
    });
    const { imported } = await readOne(lines(...WRITERS[format](rows)), { unit: 'C' }, 'log.csv', folder);
    expect(imported.format).toBe(format);
    expect(samplesOf(imported).map(({ at, probes }) => ({ at, celsius: probes[0].celsius }))).toEqual(rows);
  });
  await fc.assert(property, { seed: 7, numRuns: 60 });
});
