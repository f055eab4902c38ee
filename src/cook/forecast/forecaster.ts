import { MINUTE, SECOND } from '../../common/clock.ts';
import { type Evidence, type Forecast, forecast, type Sliced } from './forecast.ts';
import { clamp } from './numbers.ts';
import { steadied } from './steady.ts';

interface Known {
  readonly forecast: Forecast | null;
  readonly evidence: Evidence;
  readonly madeAt: number;
  readonly goodForMs: number;
}

const GOOD_FOR_MS = { min: 10 * SECOND, max: 2 * MINUTE };

/** News of a wrap or of another plan is shown at once, without easing. */
const isSamePlan = (a: Evidence, b: Evidence): boolean =>
  a.wrappedAt === b.wrappedAt && a.targetCelsius === b.targetCelsius && a.stepCelsius === b.stepCelsius;

/** Keeps a forecast for each food, by id. They are made one at a time, each in slices. */
export class Forecaster {
  readonly #evidenceOf: (foodId: string) => Evidence | null;
  readonly #known = new Map<string, Known>();
  /** Longest waiting first. */
  readonly #waiting = new Set<string>();
  #making: { foodId: string; evidence: Evidence; madeAt: number; slices: Sliced<Forecast | null> } | null = null;

  /** `evidenceOf` gives `null` for a food that needs no forecast when its turn comes. */
  constructor(evidenceOf: (foodId: string) => Evidence | null) {
    this.#evidenceOf = evidenceOf;
  }

  get hasWork(): boolean {
    return this.#making !== null || this.#waiting.size > 0;
  }

  /** `null` until there is one for this pull temperature. */
  of(foodId: string, pullCelsius: number | null): Forecast | null {
    const known = this.#known.get(foodId);
    return known?.evidence.targetCelsius === pullCelsius ? known.forecast : null;
  }

  renewIfOld(foodId: string, now: number): void {
    const known = this.#known.get(foodId);
    const isOld = !known || Math.abs(now - known.madeAt) >= known.goodForMs;
    if (isOld && this.#making?.foodId !== foodId) this.#waiting.add(foodId);
  }

  /** Also drops one that is half made. */
  renew(foodId: string): void {
    if (this.#making?.foodId === foodId) this.#making = null;
    this.#waiting.add(foodId);
  }

  /** Does one slice. Gives the food whose forecast that has finished. */
  work(now: number): string | null {
    if (!this.#making) {
      this.#begin(now);
      return null;
    }
    const making = this.#making;
    // A slice that throws is not tried again.
    this.#making = null;
    const { foodId, evidence, madeAt, slices } = making;
    const { done, value: next } = slices.next();
    if (!done) {
      this.#making = making;
      return null;
    }
    const known = this.#known.get(foodId);
    const wentOnAt = evidence.food.points[0]?.at ?? now;
    const shown = known && isSamePlan(known.evidence, evidence) ? known.forecast : null;
    // Forecasts come more often near the start and near the finish.
    const wantedMs = Math.min(((next?.finishAt ?? now) - now) / 40, (now - wentOnAt) / 5);
    const goodForMs = clamp(wantedMs, GOOD_FOR_MS.min, GOOD_FOR_MS.max);
    this.#known.set(foodId, { forecast: next && steadied(shown, next, wentOnAt), evidence, madeAt, goodForMs });
    return foodId;
  }

  #begin(now: number): void {
    for (const foodId of this.#waiting) {
      this.#waiting.delete(foodId);
      const evidence = this.#evidenceOf(foodId);
      if (!evidence) {
        this.#known.delete(foodId);
        continue;
      }
      this.#making = { foodId, evidence, madeAt: now, slices: forecast(evidence) };
      return;
    }
  }
}
