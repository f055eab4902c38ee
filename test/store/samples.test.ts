import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { snap, toCelsius } from '../../src/common/temperature.ts';
import { newCook } from '../../src/cook/model/cook.ts';
import { DecodedBlock, encodeBlock } from '../../src/store/block.ts';
import { openStore, sample, samplesOf } from './support.ts';

const value = fc.option(
  fc.oneof(
    fc.integer({ min: -2000, max: 9000 }).map((tenths) => tenths / 10),
    fc.integer({ min: -40, max: 700 }).map((fahrenheit) => snap(toCelsius(fahrenheit, 'F'))),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((any) => any + 0),
  ),
);
const anySample = fc.record({
  at: fc.integer({ min: 0, max: 2 ** 42 }),
  seq: fc.nat(),
  probes: fc
    .uniqueArray(fc.record({ index: fc.integer({ min: 1, max: 116 }), celsius: value }), {
      selector: ({ index }) => index,
    })
    .map((probes) => probes.sort((a, b) => a.index - b.index)),
  ...{ battery: value, propane: value, humidity: value, dewPoint: value, pressure: value },
  heating: fc.option(fc.record({ actual1: value, actual2: value, setpoint1: value, setpoint2: value })),
});

describe('a block', () => {
  test('gives back exactly what went in', () => {
    fc.assert(
      fc.property(fc.array(anySample, { minLength: 1 }), (samples) => {
        expect(new DecodedBlock(encodeBlock(samples)).samples()).toEqual(samples);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test('holds a slow curve in whole °F in under a byte a value', () => {
    const samples = Array.from({ length: 1024 }, (_, i) =>
      sample(i * 15_000 + (i % 7), [snap(toCelsius(Math.round(40 + i / 9), 'F')), 120, null, null], { seq: i + 1 }),
    );
    expect(encodeBlock(samples).length).toBeLessThan(4096);
  });

  test('that is cut short is an error, not fewer readings', () => {
    expect(() => new DecodedBlock(encodeBlock([sample(1, [20, 30], { seq: 1 })]).subarray(0, -1))).toThrow('cut short');
  });
});

describe('a track', () => {
  const recording = (count) => {
    const store = openStore();
    const cook = newCook(0);
    store.commit(() => store.cooks.save(cook));
    const append = (from, to) => {
      for (let i = from; i < to; i++)
        store.write(() => store.samples.append(cook.id, 'A', sample(i * 1000, [i / 10, null])));
    };
    append(0, count);
    return { store, id: cook.id, append };
  };
  const expected = (from, to) =>
    Array.from({ length: to - from }, (_, i) =>
      sample((from + i) * 1000, [(from + i) / 10, null], { seq: from + i + 1 }),
    );

  test.each([1, 1023, 1024, 1025, 2100])('of %i readings is the same before and after it is packed', (count) => {
    const { store, id } = recording(count);
    expect(samplesOf(store, id)).toEqual(expected(0, count));
    store.commit(() => store.samples.pack(id));
    expect(samplesOf(store, id)).toEqual(expected(0, count));
    expect(store.samples.extentOf(id)).toEqual({ probeValues: 2 * count, firstAt: 0, lastAt: (count - 1) * 1000 });
  });

  test('is read once and in order while it grows and is packed', () => {
    const { store, id, append } = recording(1000);
    const reader = store.samples.read(store.samples.tracksOf(id)[0]);
    const first = reader.next().value;
    append(1000, 2060);
    expect([first, ...reader].flat()).toEqual(expected(0, 2060));
  });

  test('gives a span with both its ends', () => {
    const { store, id } = recording(2100);
    const [track] = store.samples.tracksOf(id);
    expect([...store.samples.read(track, { from: 1_020_000, to: 2_050_000 })].flat()).toEqual(expected(1020, 2051));
  });

  test('goes with its cook', () => {
    const { store, id } = recording(5);
    store.commit(() => store.cooks.delete(id));
    expect(store.samples.newestAt()).toBeNull();
  });
});
