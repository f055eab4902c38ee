import { PassThrough, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { decode } from '../../src/cli/decode.ts';
import { hasShared, readSharedJson } from '../support/shared.ts';

async function printedFor(...lines) {
  const output = new PassThrough();
  const printed = text(output);
  await decode(Readable.from(lines.join('\n')), output);
  output.end();
  return (await printed).split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
}

const inputOf = ({ id, family, expect, source, ...frame }) => JSON.stringify(frame);

function expectRight({ family, values }, vector) {
  if (vector.expect.ignored) return expect(values, vector.id).toEqual({});
  expect(family, vector.id).toBe(vector.family);
  for (const [name, right] of Object.entries(vector.expect)) {
    if (typeof right !== 'number') expect(values[name], `${vector.id}: ${name}`).toEqual(right);
    else expect(Math.abs((values[name] ?? Number.NaN) - right), `${vector.id}: ${name}`).toBeLessThanOrEqual(0.06);
  }
}

describe.skipIf(!hasShared)('pitwatch decode, on captured frames', () => {
  const vectors = hasShared ? readSharedJson('vectors/thermometers.json') : [];

  it('gives the right values for each frame alone', async () => {
    expect(vectors.length).toBeGreaterThan(40);
    for (const vector of vectors) expectRight((await printedFor(inputOf(vector)))[0], vector);
  });

  it.each([
    ['in order', vectors],
    ['backwards', vectors.toReversed()],
  ])('gives the right values for all frames in one run, %s', async (_, ordered) => {
    const printed = await printedFor(...ordered.map(inputOf));
    expect(printed).toHaveLength(ordered.length);
    for (const [position, vector] of ordered.entries()) expectRight(printed[position], vector);
  });

  it('finds no temperature of a probe in the frames of beacons and room sensors', async () => {
    const printed = await printedFor(...readSharedJson('vectors/broadcasters.json').map(inputOf));
    expect(printed.filter(({ values }) => 'probe1' in values)).toEqual([]);
  });
});

describe('pitwatch decode', () => {
  const probe2 = { characteristic: '06EF0004-2E06-4B79-9E33-FCE2C42805EC', value: '5d 00 80' };

  it('prints the family, the values that the frame holds, and the topics', async () => {
    const [printed] = await printedFor(`\uFEFF${JSON.stringify(probe2)}\r`, '');
    const values = { probe2: 93, deviceUnit: 'C', unitAssumed: false };
    expect(printed).toEqual({ family: 'igrill', values, topics: {} });
  });

  it('reads a battery level whose sender is not known', async () => {
    const [printed] = await printedFor('{"characteristic":"2a19","value":"2a"}');
    expect(printed.values).toEqual({ battery: 42 });
  });

  it.each([
    ['{"value":', 'line 1: Is not JSON'],
    ['[]', 'line 1: Must be an object'],
    ['{"manufacturerData":"abc"}', 'line 1: manufacturerData: Must be pairs of hexadecimal digits'],
    ['{"kind":"gatt","value":"00"}', 'line 1: characteristic: Is missing'],
    ['{"rssi":"near"}', 'line 1: rssi: Must be a number'],
    ['{"serviceData":{"zz":"00"}}', 'line 1: serviceData: Must be a UUID'],
    ['{"bindKey":"00"}', 'line 1: bindKey: Must be 32 hexadecimal digits'],
  ])('names the fault in %s, fails, and reads on', async (line, complaint) => {
    const stderr = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    onTestFinished(() => {
      stderr.mockRestore();
      process.exitCode = undefined;
    });
    expect(await printedFor(line, JSON.stringify(probe2))).toMatchObject([{ values: { probe2: 93 } }]);
    expect(stderr).toHaveBeenCalledExactlyOnceWith(expect.stringContaining(complaint));
    expect(process.exitCode).toBe(1);
  });
});
