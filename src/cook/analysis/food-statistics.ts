import { SECOND } from '../../common/clock.ts';
import { type Food, pullCelsius, pullOf } from '../model/food.ts';
import { type ProbeRef, sameProbe } from '../model/probe.ts';
import { HOTTEST_FOOD } from '../signal/air.ts';
import { ProbeGuard } from '../signal/probe-guard.ts';

export interface FoodStatistics {
  readonly foodId: string;
  readonly secondsOnHeat: number;
  readonly secondsToDone: number | null;
  readonly secondsHeld: number | null;
  readonly startC: number | null;
  readonly maxC: number | null;
  readonly lowestHeldC: number | null;
}

/** The guard needs no more than this to tell a probe that is out, and a long cook has ten times as many readings. */
const EVERY_MS = 10 * SECOND;

/** Sums up one food from the readings of the probes that it was on, without what they read while out of it. */
export class FoodStatisticsCollector {
  readonly #food: Food;
  readonly #endedAt: number;
  readonly #heldFrom: number | null;
  #first: { at: number; celsius: number } | null = null;
  #max: number | null = null;
  #lowestHeld: number | null = null;

  /** `until` is the end of the cook, or the present. */
  constructor(food: Food, until: number) {
    const hold = food.steps.find(({ action }) => action === 'hold');
    this.#food = food;
    this.#endedAt = Math.min(food.endedAt ?? until, until);
    this.#heldFrom = hold && food.offAt !== null && food.offAt < this.#endedAt ? food.offAt : null;
  }

  /** One for each time that the probe was in the food. Each takes all of the probe's readings, in order. */
  feedsOf(probe: ProbeRef): ((at: number, celsius: number | null) => void)[] {
    const pull = pullCelsius(this.#food);
    return this.#food.placements
      .filter((placed) => sameProbe(probe, placed))
      .map(({ from, to }) => {
        const guard = (pull ?? 0) <= HOTTEST_FOOD ? new ProbeGuard() : null;
        const until = Math.min(to ?? Infinity, this.#endedAt);
        let lastAt = -Infinity;
        return (at, celsius) => {
          if (celsius === null || at < from || at > until) return;
          if (at - lastAt < EVERY_MS && at >= lastAt && celsius <= (this.#max ?? -Infinity)) return;
          lastAt = at;
          if (guard?.judge(at, celsius, null, pull) !== 'doubtful') this.#add(at, celsius);
        };
      });
  }

  result(): FoodStatistics {
    const { id, startedAt, offAt } = this.#food;
    const pull = pullOf(this.#food);
    const doneAt = pull?.dueAt ?? pull?.doneAt ?? null;
    const seconds = (from: number, to: number): number => Math.max(0, Math.round((to - from) / SECOND));
    return {
      foodId: id,
      secondsOnHeat: seconds(startedAt, Math.min(offAt ?? Infinity, this.#endedAt)),
      secondsToDone: doneAt === null ? null : seconds(startedAt, doneAt),
      secondsHeld: this.#heldFrom === null ? null : seconds(this.#heldFrom, this.#endedAt),
      ...{ startC: this.#first?.celsius ?? null, maxC: this.#max, lowestHeldC: this.#lowestHeld },
    };
  }

  #add(at: number, celsius: number): void {
    if (!this.#first || at < this.#first.at) this.#first = { at, celsius };
    this.#max = Math.max(this.#max ?? celsius, celsius);
    if (this.#heldFrom !== null && at >= this.#heldFrom)
      this.#lowestHeld = Math.min(this.#lowestHeld ?? celsius, celsius);
  }
}
