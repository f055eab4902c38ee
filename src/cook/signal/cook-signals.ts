import type { Cook } from '../model/cook.ts';
import type { Food } from '../model/food.ts';
import type { ProbeRef } from '../model/probe.ts';
import { FoodSignal } from './food-signal.ts';
import { HistoryLoader, type Placing } from './history-loader.ts';
import type { Signal } from './signal.ts';
import { type ProbeReadings, Signals } from './signals.ts';

/** The signals of a running cook's probes and foods, which a restart builds again from the store. */
export class CookSignals {
  readonly #elapsedAt: (timeOfDay: number) => number;
  readonly #ofFoods = new Map<string, FoodSignal>();
  #signals = new Signals();
  /** Each takes the place of `#signals` when it is whole. */
  #loaders: { latest: HistoryLoader | null; all: HistoryLoader } | null = null;

  constructor(elapsedAt: (timeOfDay: number) => number) {
    this.#elapsedAt = elapsedAt;
  }

  get isLoading(): boolean {
    return this.#loaders !== null;
  }

  of(probe: ProbeRef): Signal {
    return this.#signals.of(probe);
  }

  on(address: string): ReadonlyMap<number, Signal> {
    return this.#signals.on(address);
  }

  ofFood(food: Food): FoodSignal {
    const known = this.#ofFoods.get(food.id);
    if (known?.placements === food.placements && known.isGuarded === FoodSignal.isGuarded(food)) return known;
    const signal = new FoodSignal(food, this.#signals, this.#elapsedAt);
    this.#ofFoods.set(food.id, signal);
    return signal;
  }

  /** Frees the series of foods that are gone, or have no probe any more. */
  keepOnly(foods: readonly Food[]): void {
    for (const id of this.#ofFoods.keys()) if (!foods.some((food) => food.id === id)) this.#ofFoods.delete(id);
  }

  /** Changes the live signals, and later those that are being loaded. */
  change(cook: Cook, change: (signals: Signals) => void): void {
    this.loadLatest(cook);
    this.#loaders?.all.queue(change);
    change(this.#signals);
  }

  /** Readings from before the cook was set up. */
  addEarlier(cook: Cook, readings: readonly ProbeReadings[]): void {
    this.change(cook, (signals) => {
      for (const reading of this.#inElapsedTime(readings)) signals.record(cook, reading);
    });
  }

  /** The `latest` minutes come first, since a live reading needs them to tell a pulled probe from a finish. */
  load(latest: Iterable<ProbeReadings>, all: Iterable<ProbeReadings>, placings: readonly Placing[]): void {
    const loaderOf = (readings: Iterable<ProbeReadings>): HistoryLoader =>
      new HistoryLoader(this.#inElapsedTime(readings), placings);
    this.#loaders = { latest: loaderOf(latest), all: loaderOf(all) };
  }

  loadLatest(cook: Cook): void {
    while (this.#loaders?.latest) this.loadSlice(cook);
  }

  loadSlice(cook: Cook): void {
    if (!this.#loaders) return;
    const { latest, all } = this.#loaders;
    const whole = (latest ?? all).readSlice(cook);
    if (!whole) return;
    this.#signals = whole;
    this.#ofFoods.clear();
    this.#loaders = latest && { latest: null, all };
  }

  *#inElapsedTime(readings: Iterable<ProbeReadings>): Generator<ProbeReadings> {
    for (const { address, at, probes } of readings) yield { address, at: this.#elapsedAt(at), probes };
  }
}
