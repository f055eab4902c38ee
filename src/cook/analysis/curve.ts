export const MIN_POINTS = 5;

/** One probe's curve. `null` breaks the line. */
export interface Curve {
  readonly times: number[];
  readonly values: (number | null)[];
}

interface Point {
  readonly at: number;
  readonly value: number | null;
}

interface Bucket {
  low: number;
  lowAt: number;
  high: number;
  highAt: number;
  /** The last break, since only that one can run on into the next buckets. */
  breakAt: number | null;
}

/** Reduces a curve of any length, in fixed memory, to at most `most` points that keep its ends, peaks and breaks. */
export class CurveReducer {
  readonly #from: number;
  readonly #bucketMs: number;
  readonly #most: number;
  readonly #buckets: (Bucket | undefined)[];
  /** Every point, for as long as they all fit. */
  readonly #head: Point[] = [];
  #lastAt = 0;
  #lastValue: number | null = null;

  constructor(from: number, to: number, most: number) {
    // Each bucket can give a low, a high and a break, and the two ends are added.
    const count = Math.floor((most - 2) / 3);
    this.#from = from;
    this.#bucketMs = (to - from + 1) / count;
    this.#most = most;
    this.#buckets = new Array(count);
  }

  add(at: number, value: number | null): void {
    if (value === null && this.#lastValue === null) return;
    this.#lastAt = at;
    this.#lastValue = value;
    if (this.#head.length <= this.#most) this.#head.push({ at, value });
    const place = Math.min(Math.max(Math.floor((at - this.#from) / this.#bucketMs), 0), this.#buckets.length - 1);
    this.#buckets[place] ??= { low: Infinity, lowAt: at, high: -Infinity, highAt: at, breakAt: null };
    const bucket = this.#buckets[place];
    if (value === null) {
      bucket.breakAt = at;
      return;
    }
    if (value < bucket.low) {
      bucket.low = value;
      bucket.lowAt = at;
    }
    if (value > bucket.high) {
      bucket.high = value;
      bucket.highAt = at;
    }
  }

  curve(): Curve {
    const points = this.#head.length <= this.#most ? this.#head : this.#reduced();
    // Of two points at one time, the break comes last.
    const sorted = points.toSorted((a, b) => a.at - b.at || Number(a.value === null) - Number(b.value === null));
    const kept = sorted.filter(
      ({ at, value }, place) => at !== sorted[place + 1]?.at || value !== sorted[place + 1]?.value,
    );
    return { times: kept.map(({ at }) => at), values: kept.map(({ value }) => value) };
  }

  #reduced(): Point[] {
    const points: Point[] = [...this.#head.slice(0, 1), { at: this.#lastAt, value: this.#lastValue }];
    for (const bucket of this.#buckets) {
      if (!bucket) continue;
      const { low, lowAt, high, highAt, breakAt } = bucket;
      if (low <= high) points.push({ at: lowAt, value: low }, { at: highAt, value: high });
      if (breakAt !== null) points.push({ at: breakAt, value: null });
    }
    return points;
  }
}
