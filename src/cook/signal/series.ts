import { HOUR, SECOND } from '../../common/clock.ts';

export interface Point {
  readonly at: number;
  readonly celsius: number;
  /** The probe was put somewhere else just before, so the step from the point before is not the food's doing. */
  readonly moved: boolean;
}

const BIN_MS = 10 * SECOND;
/** Taken to lie between two readings when the clock was set back. Too long for a fall over it to pass for a lid's. */
const UNKNOWN_PAUSE_MS = 90 * SECOND;
const KEPT_MS = 36 * HOUR;

/** The temperatures of one probe, averaged over ten seconds, so that a fast device costs no more than a slow one. */
export class Series {
  #points: Point[] = [];
  #readingsInBin = 0;

  get points(): readonly Point[] {
    return this.#points;
  }

  get last(): Point | undefined {
    return this.#points.at(-1);
  }

  add(at: number, celsius: number, moved = false): void {
    if (this.last && this.last.at > at) this.moveBack(this.last.at - at + UNKNOWN_PAUSE_MS);
    const { last } = this;
    if (last && !moved && Math.floor(last.at / BIN_MS) === Math.floor(at / BIN_MS)) {
      const share = 1 / ++this.#readingsInBin;
      this.#points[this.#points.length - 1] = {
        at: last.at + (at - last.at) * share,
        celsius: last.celsius + (celsius - last.celsius) * share,
        moved: last.moved,
      };
      return;
    }
    this.#readingsInBin = 1;
    this.#points.push({ at, celsius, moved });
    if (at - (this.#points[0]?.at ?? at) > KEPT_MS + HOUR) this.#points = this.between(at - KEPT_MS, at);
  }

  clear(): void {
    this.#points = [];
  }

  /** The points after `from`, up to and including `to`. */
  between(from: number, to: number): Point[] {
    return this.#points.slice(this.#countUpTo(from), this.#countUpTo(to));
  }

  /** The last point at or before a time. */
  asOf(at: number): Point | undefined {
    return this.#points[this.#countUpTo(at) - 1];
  }

  /** The clock was set back. Dropping the points that now lie ahead would join two far ends, and look like a leap. */
  moveBack(ms: number): void {
    this.#points = this.#points.map((point) => ({ ...point, at: point.at - ms }));
  }

  /** The probe was calibrated. */
  raise(by: number): void {
    this.#points = this.#points.map((point) => ({ ...point, celsius: point.celsius + by }));
  }

  #countUpTo(at: number): number {
    let [low, high] = [0, this.#points.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#points[middle]?.at ?? Infinity) <= at) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

export function mean(points: readonly Point[], field: 'at' | 'celsius' = 'celsius'): number {
  let sum = 0;
  for (const point of points) sum += field === 'at' ? point.at : point.celsius;
  return sum / points.length;
}

/** `NaN` for no points, which makes every comparison false. */
export function quantile(points: readonly Point[], share: number): number {
  const sorted = new Float64Array(points.map(({ celsius }) => celsius)).sort();
  const position = (sorted.length - 1) * share;
  const [below = NaN, above = NaN] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below + (above - below) * (position % 1);
}

export const median = (points: readonly Point[]): number => quantile(points, 0.5);

/** The least-squares slope in °C an hour, with each move of the probe taken out. `null` if there is none. */
export function slope(points: readonly Point[]): number | null {
  let [covariance, variance, start] = [0, 0, 0];
  for (let end = 1; end <= points.length; end++) {
    if (end < points.length && !points[end]?.moved) continue;
    const run = points.slice(start, end);
    const [meanAt, meanCelsius] = [mean(run, 'at'), mean(run)];
    for (const { at, celsius } of run) {
      covariance += (at - meanAt) * (celsius - meanCelsius);
      variance += (at - meanAt) ** 2;
    }
    start = end;
  }
  return variance > 0 ? (covariance / variance) * HOUR : null;
}

/** The points of the last `ms` before the last one, which is always among them. */
export const latest = (series: Series, ms: number): Point[] => series.between((series.last?.at ?? 0) - ms, Infinity);
