import type { Series } from '../signal/series.ts';

/** More than a whole-degree probe flickers, for longer than one misreading lasts. */
const PAST_PEAK = { celsius: 1.5, readings: 5 };

/** The peak of food that is cooling, else `null`. A probe that was pushed to a cooler spot does not count. */
export function passedPeak({ points, last }: Series): number | null {
  if (!last) return null;
  const start = Math.max(
    0,
    points.findLastIndex(({ moved }) => moved),
  );
  const earlier = points.slice(start, -PAST_PEAK.readings);
  const peak = earlier.reduce((highest, { celsius }) => Math.max(highest, celsius), -Infinity);
  const sincePeak = points.slice(start + earlier.findLastIndex(({ celsius }) => celsius === peak));
  const falling = sincePeak.every(({ celsius }) => celsius >= last.celsius && celsius <= peak);
  return falling && last.celsius <= peak - PAST_PEAK.celsius ? peak : null;
}
