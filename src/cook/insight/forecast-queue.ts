import { type Evidence, type Forecast, forecast, type Sliced } from '../forecast/forecast.ts';
import { takeForecast, type Watched } from './watched.ts';

/** Makes forecasts one at a time, each in slices. */
export class ForecastQueue {
  readonly #evidenceOf: (watched: Watched) => Evidence | null;
  /** Longest waiting first. */
  readonly #waiting = new Set<Watched>();
  #making: { watched: Watched; evidence: Evidence; slices: Sliced<Forecast | null> } | null = null;

  /** `evidenceOf` gives `null` for a probe that needs no forecast when its turn comes. */
  constructor(evidenceOf: (watched: Watched) => Evidence | null) {
    this.#evidenceOf = evidenceOf;
  }

  get hasWork(): boolean {
    return this.#making !== null || this.#waiting.size > 0;
  }

  add(watched: Watched): void {
    this.#waiting.add(watched);
  }

  /** Drops all that is waiting or half made. */
  clear(): void {
    this.#making = null;
    this.#waiting.clear();
  }

  /** Does one slice. Gives the probe whose forecast that has finished. */
  work(now: number): Watched | null {
    if (!this.#making) {
      this.#begin(now);
      return null;
    }
    const { watched, evidence, slices } = this.#making;
    const { done, value } = slices.next();
    if (!done) return null;
    this.#making = null;
    takeForecast(watched, value, evidence, now);
    return watched;
  }

  #begin(now: number): void {
    for (const watched of this.#waiting) {
      this.#waiting.delete(watched);
      const evidence = this.#evidenceOf(watched);
      if (!evidence) continue;
      watched.madeAt = now;
      this.#making = { watched, evidence, slices: forecast(evidence) };
      return;
    }
  }
}
