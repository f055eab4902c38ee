import { MINUTE } from '../../common/clock.ts';
import { QUANTITIES } from '../../fleet/types.ts';
import type { Gap, Sample } from '../model/cook.ts';
import type { Food } from '../model/food.ts';
import { limitsOf, type Target, TOLERANCE } from '../model/target.ts';

const STRETCH_MS = 5 * MINUTE;

/** `undefined`: the sample does not have it at all. */
type Measure = (sample: Sample) => number | null | undefined;

const probeMeasure =
  (index: number): Measure =>
  ({ probes }) =>
    probes.find((probe) => probe.index === index)?.celsius;

const OTHER_MEASURES: readonly Measure[] = [
  ...QUANTITIES.map((quantity) => (sample: Sample) => sample[quantity]),
  ...(['actual1', 'actual2', 'setpoint1', 'setpoint2'] as const).map(
    (field) => (sample: Sample) => sample.heating?.[field],
  ),
];

/** The first and last, the lowest and highest, and both sides of every change between a value and none. */
function landmarks(samples: readonly Sample[], measure: Measure): Sample[] {
  const present = samples.filter((sample) => measure(sample) !== undefined);
  const values = present.map((sample) => measure(sample) ?? null);
  const numbers = values.filter((value) => value !== null);
  const extremes = [Math.min, Math.max].map((pick) =>
    values.indexOf(numbers.reduce((a, b) => pick(a, b), numbers[0] ?? 0)),
  );
  const isEdge = (place: number): boolean =>
    [values[place - 1], values[place + 1]].some(
      (other) => other === undefined || (other === null) !== (values[place] === null),
    );
  return present.filter((_, place) => isEdge(place) || extremes.includes(place));
}

/**
 * Thins what one device recorded to the landmarks of every five minutes. Samples are kept whole, so a temperature
 * keeps the battery and propane of its own moment. Thinning what has been thinned changes nothing.
 */
export class Thinner {
  /** Gaps, and the moments between which a food's statistics are taken. */
  readonly #breaks: readonly Pick<Gap, 'from' | 'to'>[];
  /** Fixed targets, until the sample that first reaches each has been kept. */
  #unreached: { readonly measure: Measure; readonly celsius: number }[];
  #stretch: Sample[] = [];

  constructor(gaps: readonly Gap[], targets: readonly Target[], foods: readonly Food[] = []) {
    const moments = foods
      .flatMap(({ offAt, endedAt, placements }) => [
        offAt,
        endedAt,
        ...placements.flatMap(({ from, to }) => [from, to]),
      ])
      .filter((at) => at !== null);
    this.#breaks = [...gaps, ...moments.map((at) => ({ from: at, to: at }))];
    this.#unreached = targets.flatMap((target) => {
      const limits = limitsOf(target);
      return limits?.low === null ? { measure: probeMeasure(target.probeIndex), celsius: limits.high - TOLERANCE } : [];
    });
  }

  /** Gives the samples to keep of each stretch, once it is over. */
  add(sample: Sample): Sample[] {
    const last = this.#stretch.at(-1);
    const kept = last && this.#areApart(last.at, sample.at) ? this.finish() : [];
    this.#stretch.push(sample);
    return kept;
  }

  finish(): Sample[] {
    const stretch = this.#stretch;
    this.#stretch = [];
    const indexes = new Set(stretch.flatMap(({ probes }) => probes.map(({ index }) => index)));
    const measures = [...OTHER_MEASURES, ...[...indexes].map(probeMeasure)];
    const kept = new Set(measures.flatMap((measure) => landmarks(stretch, measure)));
    this.#unreached = this.#unreached.filter(({ measure, celsius }) => {
      const reached = stretch.find((sample) => (measure(sample) ?? -Infinity) >= celsius);
      if (reached) kept.add(reached);
      return !reached;
    });
    return stretch.filter((sample) => kept.has(sample));
  }

  /** A break ends a stretch too, so that the samples on both its sides stay. */
  #areApart(before: number, after: number): boolean {
    if (Math.floor(before / STRETCH_MS) !== Math.floor(after / STRETCH_MS)) return true;
    return this.#breaks.some(
      ({ from, to }) => before <= from !== after <= from || (to !== null && before < to !== after < to),
    );
  }
}
