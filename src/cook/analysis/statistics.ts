import { SECOND } from '../../common/clock.ts';
import { type Limits, TOLERANCE } from '../model/target.ts';

export interface Statistics {
  readonly readings: number;
  readonly minC: number;
  readonly maxC: number;
  /** Over time, since a probe that changes quickly is read more often. */
  readonly meanC: number;
  /** From the start of the cook to the first reading at the target, or in the range. */
  readonly secondsToTarget: number | null;
  /** `null` without a range. */
  readonly secondsInRange: number | null;
  /** The time with a temperature, so without gaps. */
  readonly secondsMeasured: number;
}

/** Sums up one probe's curve. A value holds until the next one; `null` ends it. */
export class StatisticsCollector {
  readonly #startedAt: number;
  readonly #limits: Limits | null;
  #readings = 0;
  #min = Infinity;
  #max = -Infinity;
  #degreeMs = 0;
  #measuredMs = 0;
  #onTargetMs = 0;
  #reachedAt: number | null = null;
  #lastAt = 0;
  #lastValue: number | null = null;

  constructor(startedAt: number, limits: Limits | null) {
    this.#startedAt = startedAt;
    this.#limits = limits;
  }

  add(at: number, value: number | null): void {
    if (this.#lastValue !== null) {
      const heldMs = Math.max(0, at - this.#lastAt);
      this.#measuredMs += heldMs;
      this.#degreeMs += heldMs * this.#lastValue;
      if (this.#isOnTarget(this.#lastValue)) this.#onTargetMs += heldMs;
    }
    this.#lastAt = at;
    this.#lastValue = value;
    if (value === null) return;
    this.#readings++;
    this.#min = Math.min(this.#min, value);
    this.#max = Math.max(this.#max, value);
    if (this.#reachedAt === null && this.#isOnTarget(value)) this.#reachedAt = at;
  }

  /** `null` for a probe that never gave a temperature. */
  result(): Statistics | null {
    if (this.#readings === 0) return null;
    const seconds = (ms: number): number => Math.round(ms / SECOND);
    const mean = this.#measuredMs > 0 ? this.#degreeMs / this.#measuredMs : (this.#min + this.#max) / 2;
    return {
      readings: this.#readings,
      minC: this.#min,
      maxC: this.#max,
      meanC: Math.round(mean * 100) / 100,
      secondsToTarget: this.#reachedAt === null ? null : seconds(Math.max(0, this.#reachedAt - this.#startedAt)),
      secondsInRange: this.#limits && this.#limits.low !== null ? seconds(this.#onTargetMs) : null,
      secondsMeasured: seconds(this.#measuredMs),
    };
  }

  #isOnTarget(value: number): boolean {
    if (!this.#limits) return false;
    const { low, high } = this.#limits;
    return low === null ? value >= high - TOLERANCE : value >= low - TOLERANCE && value <= high + TOLERANCE;
  }
}
