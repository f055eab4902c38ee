import { type Food, type Placement, probesOf, pullCelsius } from '../model/food.ts';
import type { ProbeRef } from '../model/probe.ts';
import { HOTTEST_FOOD, WARMEST_ROOM } from './air.ts';
import { Series } from './series.ts';
import type { Move, Signal } from './signal.ts';
import type { Signals } from './signals.ts';

/** A probe that jumps down by this much is in another piece, whose future the past says nothing of. */
const OTHER_PIECE = 20;
/** A probe that jumps by this much before it has been warm was lying in the room. */
const INTO_FOOD = 5;

/** What the probes of one food say of it. Of two, the colder counts. */
export class FoodSignal {
  /** The food's temperatures, from whichever probes it was on. */
  readonly series = new Series();
  readonly placements: readonly Placement[];
  readonly probes: readonly { readonly probe: ProbeRef; readonly signal: Signal }[];
  /** Set for the one reading that follows a move of a probe. */
  move: Move | null = null;
  /** Sugar and oil get hotter than wet food can, so their probes are always believed. */
  readonly isGuarded: boolean;
  #hottest = -Infinity;
  #sources = 0;

  /** `elapsedAt` turns a time of day into the signals' time. */
  constructor(food: Food, signals: Signals, elapsedAt: (at: number) => number) {
    this.placements = food.placements;
    this.isGuarded = FoodSignal.isGuarded(food);
    this.probes = probesOf(food).map((probe) => ({ probe, signal: signals.of(probe) }));
    const lastCelsius = (placement: Placement): number => signals.of(placement).lastBelieved ?? Infinity;
    for (const placement of food.placements.toSorted((a, b) => a.from - b.from || lastCelsius(a) - lastCelsius(b))) {
      const { believed, all } = signals.of(placement);
      const from = Math.max(elapsedAt(placement.from) - 1, this.series.last?.at ?? -Infinity);
      const points = (this.isGuarded ? believed : all).between(from, elapsedAt(placement.to ?? Infinity));
      for (const [place, { at, celsius, moved }] of points.entries()) this.#add(at, celsius, moved || place === 0);
    }
  }

  static isGuarded(food: Food): boolean {
    return (pullCelsius(food) ?? 0) <= HOTTEST_FOOD;
  }

  /** `null` unless a probe is believed to be in the food. One that is in doubt holds its last value for now. */
  get celsius(): number | null {
    if (!this.probes.some(({ signal }) => this.#isInPlace(signal))) return null;
    return Math.min(...this.#values());
  }

  /** What a probe reads, believed or not. */
  get rawCelsius(): number | null {
    return this.celsius ?? this.probes.find(({ signal }) => signal.celsius !== null)?.signal.celsius ?? null;
  }

  get probeOut(): FoodSignal['probes'][number] | undefined {
    return this.isGuarded ? this.probes.find(({ signal }) => signal.state === 'out') : undefined;
  }

  /** A probe that is out reads like the room, and not like the pit. */
  get isProbeInRoom(): boolean {
    return (this.probeOut?.signal.celsius ?? Infinity) < WARMEST_ROOM;
  }

  /** Follows a reading of the device with this address, which its signals have already taken. */
  read(address: string, at: number): void {
    const { celsius } = this;
    const moved = this.probes.find(({ probe, signal }) => probe.address === address && signal.move !== null);
    this.move = this.isGuarded ? (moved?.signal.move ?? null) : null;
    if (celsius === null) return;
    const sources = this.#values().length;
    // When one of two probes comes or goes, the coldest reading jumps although the food has not.
    const hasOtherSource = this.#sources > 0 && sources !== this.#sources;
    if (hasOtherSource) this.move ??= { from: this.series.last?.celsius ?? celsius, unseenMs: 0, via: null };
    this.#sources = sources;
    this.#add(at, celsius, this.move !== null);
  }

  #isInPlace(signal: Signal): boolean {
    return this.isGuarded ? signal.state === 'in_place' : signal.celsius !== null;
  }

  #values(): number[] {
    return this.probes.flatMap(({ signal }) => {
      if (this.#isInPlace(signal)) return signal.celsius ?? [];
      return signal.state === 'doubted' ? (signal.lastBelieved ?? []) : [];
    });
  }

  #add(at: number, celsius: number, moved: boolean): void {
    const jump = celsius - (this.series.last?.celsius ?? celsius);
    if (moved && (jump < -OTHER_PIECE || (Math.abs(jump) > INTO_FOOD && this.#hottest < WARMEST_ROOM))) {
      this.series.clear();
      this.#hottest = celsius;
    }
    this.#hottest = Math.max(this.#hottest, celsius);
    this.series.add(at, celsius, moved);
  }
}
