import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CurveReducer, MIN_POINTS } from '../../src/cook/analysis/curve.ts';
import { notingGaps } from '../../src/cook/analysis/gaps.ts';

test('a reduced curve is short enough, invents nothing, keeps its extremes, and draws no line across a long hole', () => {
  const run = fc.tuple(
    fc.boolean(),
    fc.array(fc.integer({ min: -20, max: 300 }), { minLength: 1, maxLength: 60, size: 'max' }),
  );
  fc.assert(
    fc.property(fc.array(run, { minLength: 1 }), fc.integer({ min: MIN_POINTS, max: 90 }), (runs, most) => {
      const given = [20, ...runs.flatMap(([hole, values]) => (hole ? values.map(() => null) : values))];
      const reducer = new CurveReducer(0, given.length - 1, most);
      for (const [at, value] of given.entries()) reducer.add(at, value);
      const { times, values } = reducer.curve();

      expect(times.length).toBeLessThanOrEqual(most);
      expect(times).toEqual([...new Set(times)].sort((a, b) => a - b));
      expect(values).toEqual(times.map((at) => given[at]));
      const numbers = given.filter((value) => value !== null);
      expect(values).toEqual(expect.arrayContaining([Math.min(...numbers), Math.max(...numbers)]));
      const bucket = given.length / Math.floor((most - 2) / 3);
      for (let place = 1; place < times.length; place++) {
        if (values[place - 1] === null) continue;
        const hidden = given
          .slice(times[place - 1], times[place])
          .map((value) => (value === null ? '_' : 'x'))
          .join('');
        expect(hidden).not.toContain('_'.repeat(Math.ceil(bucket)));
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['a pause in a quick log', [0, 15, 30, 900, 915], [[30, 900]]],
  ['none in an hourly log', [0, 3600, 7200, 10_800], []],
  ['none for a missed reading', [0, 1, 2, 60, 61], []],
  [
    'only at first where a log slows down',
    [0, 10, 610, 1210, 1810, 2410],
    [
      [10, 610],
      [610, 1210],
    ],
  ],
])('gaps of a log made elsewhere: %s', (_name, seconds, expected) => {
  const gaps = [];
  expect([
    ...notingGaps(
      'A',
      seconds.map((second) => ({ at: second * 1000 })),
      gaps,
    ),
  ]).toHaveLength(seconds.length);
  expect(gaps.map(({ from, to }) => [from / 1000, to / 1000])).toEqual(expected);
});
