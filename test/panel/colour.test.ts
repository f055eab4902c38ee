import fc from 'fast-check';
import { expect, test } from 'vitest';
import { contrast, readableOn } from '../../src/panel/core/colour.ts';

test('contrast is that of WCAG', () => {
  expect(contrast([0, 0, 0], [255, 255, 255])).toBeCloseTo(21);
  expect(contrast([255, 255, 255], [118, 118, 118])).toBeCloseTo(4.54, 2);
});

test("any theme's colour is made readable on any background, and one that is readable stays", () => {
  const colour = fc.tuple(fc.nat(255), fc.nat(255), fc.nat(255));
  fc.assert(
    fc.property(colour, colour, (paper, ink) => contrast(readableOn(paper, ink), paper) >= 4.5),
    { seed: 7 },
  );
  expect(readableOn([255, 255, 255], [0, 60, 120])).toEqual([0, 60, 120]);
});
