import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Thinner } from '../../src/cook/analysis/thinning.ts';
import { TARGET_DEFAULTS } from '../../src/cook/model/target.ts';
import { sample } from '../store/support.ts';

function thin(samples, gaps = [], targets = []) {
  const thinner = new Thinner(gaps, targets);
  return [...samples.flatMap((sample) => thinner.add(sample)), ...thinner.finish()];
}

const everySecond = (count, celsiusAt) =>
  Array.from({ length: count }, (_, second) => sample(second * 1000, [celsiusAt(second)], { battery: 90 }));
const secondsOf = (samples) => samples.map(({ at }) => at / 1000);

it('keeps the ends of every five minutes, a spike, a dip, and both sides of an unplugging', () => {
  const odd = { 40: 99, 70: 2, 400: null, 401: null, 402: null };
  expect(secondsOf(thin(everySecond(600, (second) => (second in odd ? odd[second] : 50))))).toEqual([
    0, 40, 70, 299, 300, 399, 400, 402, 403, 599,
  ]);
});

it('keeps both sides of a gap, and the reading that first reached the target', () => {
  const samples = everySecond(300, (second) => second).filter(({ at }) => at <= 100_000 || at >= 230_000);
  const target = { ...TARGET_DEFAULTS, address: 'A', probeIndex: 1, value: 63 };
  expect(secondsOf(thin(samples, [{ address: 'A', from: 100_000, to: 230_000 }], [target]))).toEqual([
    0, 63, 100, 230, 299,
  ]);
});

it('keeps whole samples in order, with every extreme, and changes nothing the second time', () => {
  const value = fc.option(fc.integer({ min: 0, max: 100 }), { nil: null, freq: 30 });
  const step = fc.tuple(fc.nat(20_000), fc.array(value, { maxLength: 3 }), value, value);
  const gap = fc.tuple(fc.nat(1e6), fc.nat(1e5)).map(([from, length]) => ({ address: 'A', from, to: from + length }));
  const property = fc.property(
    fc.array(step, { maxLength: 200, size: 'max' }),
    fc.array(gap, { maxLength: 2 }),
    (steps, gaps) => {
      let at = 0;
      const samples = steps.map(([pause, probes, battery, propane]) => {
        at += pause;
        return sample(at, probes, { battery, propane });
      });
      const targets = [{ ...TARGET_DEFAULTS, address: 'A', probeIndex: 2, value: 80 }];
      const kept = thin(samples, gaps, targets);
      expect(kept).toEqual(samples.filter((sample) => kept.includes(sample)));
      for (const measure of [
        (sample) => sample.battery,
        (sample) => sample.propane,
        (sample) => sample.probes[2]?.celsius,
      ]) {
        const [all, few] = [samples, kept].map((list) => list.map(measure).filter(Number.isFinite));
        expect([Math.min(...few), Math.max(...few), few[0], few.at(-1)]).toEqual([
          Math.min(...all),
          Math.max(...all),
          all[0],
          all.at(-1),
        ]);
      }
      expect(thin(kept, gaps, targets)).toEqual(kept);
    },
  );
  fc.assert(property, { seed: 8 });
});
