import { SECOND } from '../../common/clock.ts';
import { mean, type Point, type Series } from '../signal/series.ts';

/** A stretch of the cook so far, and the reading at its end. */
export interface Step {
  readonly seconds: number;
  /** `null` inside a gap. */
  readonly celsius: number | null;
  /** Of that reading, from the probe's noise. */
  readonly variance: number;
  readonly pit: number | null;
  readonly moved: boolean;
  /** The food was wrapped in this stretch. */
  readonly wrapped: boolean;
}

/** A sear and a brisket get the same number, so the work is bounded and neither is trusted more for its length. */
const STEPS = 32;
/** The last step is halved this often, since the latest readings say most. */
const HALVINGS = 3;

/**
 * Drops the time that the food waited with its probe in. A core starts to rise sooner than it then takes to gain ten
 * degrees, so a longer flat start was not spent in the pit.
 */
export function sinceFoodWentOn(points: readonly Point[]): readonly Point[] {
  let coldest = Infinity;
  for (const { celsius } of points) coldest = Math.min(coldest, celsius);
  const lastCold = points.findLast(({ celsius }) => celsius <= coldest + 1);
  if (!lastCold) return points;
  const warm = points.find(({ at, celsius }) => at > lastCold.at && celsius >= coldest + 10);
  if (!warm) return points;
  const from = lastCold.at - (warm.at - lastCold.at);
  return points.slice(points.findIndex(({ at }) => at >= from));
}

/** Averages the readings after the first into a few dozen, each from one position of the probe. */
function thin(points: readonly Point[], startedAt: number, endedAt: number): (Point & { readings: number })[] {
  if (endedAt <= startedAt) return [];
  const width = (endedAt - startedAt) / STEPS;
  const slotOf = (at: number): number => {
    const age = (endedAt - at) / width;
    return age >= 1 ? Math.floor(age) : Math.max(-HALVINGS, Math.floor(Math.log2(age)));
  };
  const groups = new Map<number, { points: Point[]; moved: boolean }>();
  for (const point of points.slice(1)) {
    const slot = slotOf(point.at);
    const group = groups.get(slot);
    if (group && !point.moved) group.points.push(point);
    else groups.set(slot, { points: [point], moved: point.moved });
  }
  return [...groups.values()].map(({ points, moved }) => ({
    at: mean(points, 'at'),
    celsius: mean(points),
    moved,
    readings: points.length,
  }));
}

/** How much the latest readings scatter. A smooth curve zigzags at few of its points, however it bends. */
function noiseVariance(points: readonly Point[]): number {
  const latest = points.slice(-40);
  let sum = 0;
  for (const [position, { celsius, moved }] of latest.entries()) {
    const [before, after] = [latest[position - 1], latest[position + 1]];
    if (!before || !after || moved || after.moved) continue;
    sum += Math.max(0, (celsius - before.celsius) * (celsius - after.celsius));
  }
  return sum / latest.length;
}

export function stepsOf(
  points: readonly Point[],
  pit: { readonly series: Series; readonly usual: number } | null,
  wrappedAt: number | null,
): Step[] {
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last) return [];
  const longest = (1.5 * (last.at - first.at)) / STEPS;
  const steps: Step[] = [];
  const noise = noiseVariance(points);
  let before = first;
  let wrapDue = wrappedAt ?? Infinity;
  for (const point of thin(points, first.at, last.at)) {
    const parts = Math.ceil((point.at - before.at) / longest);
    const ms = (point.at - before.at) / parts;
    for (let part = 1; part <= parts; part++) {
      const to = before.at + part * ms;
      const measured = pit && pitDuring(pit.series, to - ms, to, before.at);
      // Food that gains heat from a colder pit is in a pit that the probe is not in.
      const believed = measured !== null && (measured > before.celsius || point.celsius <= before.celsius);
      steps.push({
        seconds: ms / SECOND,
        celsius: part === parts ? point.celsius : null,
        variance: noise / point.readings,
        pit: believed ? measured : (pit?.usual ?? null),
        moved: point.moved,
        wrapped: wrapDue <= to,
      });
      if (wrapDue <= to) wrapDue = Infinity;
    }
    before = point;
  }
  // Wrapped since the last reading.
  if (wrapDue < Infinity)
    steps.push({ seconds: 0, celsius: null, variance: 0, pit: null, moved: false, wrapped: true });
  return steps;
}

/** A reading of the pit holds for as long as the food's does. */
function pitDuring(pit: Series, from: number, to: number, foodReadAt: number): number | null {
  const points = pit.between(from, to);
  if (points.length > 0) return mean(points);
  const earlier = pit.asOf(from);
  return earlier && earlier.at >= foodReadAt - 2 * (to - from) ? earlier.celsius : null;
}
