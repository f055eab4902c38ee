import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../src/common/clock.ts';
import { continued, fitted, spliced, trendOf, valueAt } from '../../src/panel/chart/curve.ts';

/** From values by minute. */
const curve = (points) => ({
  times: Object.keys(points).map((minute) => Number(minute) * MINUTE),
  values: Object.values(points),
});

test('a curve is read on its line, and has no value in a gap or beyond its ends', () => {
  const broken = curve({ 1: 10, 3: 30, 4: null, 10: 50 });
  const read = [0, 2, 3.5, 7, 10, 20].map((minute) => valueAt(broken, minute * MINUTE));
  expect(read).toEqual([null, 20, 30, null, 50, null]);
});

test('detail replaces only the stretch that it covers', () => {
  const overview = curve({ 0: 1, 10: 2, 20: 3, 30: 4 });
  expect(spliced(overview, curve({ 10: 2, 15: null, 22: 9 }))).toEqual(curve({ 0: 1, 10: 2, 15: null, 22: 9, 30: 4 }));
  expect(spliced(overview, curve({}))).toEqual(overview);
});

test("the server's record closes a break that only the page had, and keeps its own", () => {
  const heard = curve({ 1: 10, 2: null, 5: 14 });
  expect(continued(curve({ 0: 9, 1: 10 }), heard)).toEqual(curve({ 0: 9, 1: 10, 5: 14 }));
  expect(continued(curve({ 1: 10, 3: null }), heard)).toEqual(curve({ 1: 10, 3: null, 5: 14 }));
});

test('the trend is of the last minutes, and does not reach across a gap', () => {
  expect(trendOf(curve({ 0: 90, 30: 20, 32: 21, 34: 22, 36: 23 }))).toBeCloseTo(30);
  expect(trendOf(curve({ 0: 20, 1: null, 2: 80, 3: 79 }))).toBeCloseTo(-60);
  for (const points of [{}, { 0: 20 }, { 0: 20, 1: 21, 2: null }, { 0: 20, 1: null, 2: 80 }]) {
    expect(trendOf(curve(points))).toBeNull();
  }
});

test('a zoom stays inside the cook, and is never shorter than a minute', () => {
  const whole = { from: 0, to: 4 * HOUR };
  expect(fitted({ from: -HOUR, to: HOUR }, whole)).toEqual({ from: 0, to: 2 * HOUR });
  expect(fitted({ from: HOUR, to: HOUR }, whole)).toEqual({ from: HOUR - MINUTE / 2, to: HOUR + MINUTE / 2 });
  expect(fitted({ from: -HOUR, to: 9 * HOUR }, whole)).toBeNull();
});
