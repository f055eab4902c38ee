import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchProbes } from '../../src/panel/history/matching.ts';

const socketsAt = (readings) =>
  readings.map((celsius, place) => ({ address: 'A', probeIndex: place + 1, probe: { celsius, ambient: false } }));

function matched(seekers, readings) {
  const matches = matchProbes(seekers, socketsAt(readings));
  return seekers.map((seeker) => Number(matches.get(seeker)?.slice(2)) || null);
}

const CHICKEN_AND_PIT = [
  { kind: 'food', had: 'A#1' },
  { kind: 'pit', had: 'A#2' },
];

test.each([
  ['as last time', [5, 133], [1, 2]],
  ['swapped', [133, 5], [2, 1]],
  ['swapped, while the pit warms up', [70, 5], [2, 1]],
  ['swapped, and set up late', [133, 60], [2, 1]],
  ['as last time, with nothing lit', [20, 19], [1, 2]],
  ['moved to other sockets', [null, null, 120, 8], [4, 3]],
  ['only in the pit', [133], [null, 1]],
  ['only in the food, which is warm', [60], [1, null]],
])('with the probes %s, at %j, the food and the pit get %j', (_how, readings, expected) => {
  expect(matched(CHICKEN_AND_PIT, readings)).toEqual(expected);
});

test('no probe is given twice, none that is silent, and no food gets one that is above boiling', () => {
  const seeker = fc.record({ kind: fc.constantFrom('food', 'pit'), had: fc.nat(6).map((index) => `A#${index}`) });
  const readings = fc.array(fc.option(fc.integer({ min: -5, max: 250 })), { maxLength: 6 });
  const property = fc.property(fc.array(seeker, { maxLength: 6 }), readings, (seekers, all) => {
    const given = matched(seekers, all).flatMap((index, place) => (index ? [{ index, ...seekers[place] }] : []));
    expect(new Set(given.map(({ index }) => index)).size).toBe(given.length);
    expect(
      given.filter(({ index, kind }) => all[index - 1] === null || (kind === 'food' && all[index - 1] > 100)),
    ).toEqual([]);
  });
  fc.assert(property, { seed: 7 });
});
