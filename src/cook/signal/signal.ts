import { HOUR, MINUTE } from '../../common/clock.ts';
import { HOTTEST_FOOD, WARMEST_ROOM } from './air.ts';
import { ProbeGuard } from './probe-guard.ts';
import { latest, Series, slope } from './series.ts';

/** `doubted`: it does not read like the food just now. `out`: that has lasted. `absent`: it gives no temperature. */
export type SignalState = 'in_place' | 'doubted' | 'out' | 'absent';

/** A probe is believed again, in what may be another place. */
export interface Move {
  /** The last temperature that was believed before. */
  readonly from: number;
  /** How long it went without a reading before it jumped. */
  readonly unseenMs: number;
  /** The coldest that it read in between. `null` if it leapt straight back into food that was done. */
  readonly via: number | null;
}

/** Cold food gains this much soon, wherever in it the probe is. */
const WARMING = 1.5;
/** A probe that has not, while its food should have gained this much, lies on the ground. */
const LEFT_BEHIND = { by: 8, afterMs: 3 * MINUTE };

/** All that one probe has read in this cook, and how far that can be believed. */
export class Signal {
  readonly all = new Series();
  /** Without what it read while out of the food. */
  readonly believed = new Series();
  /** `null` while the socket is empty or the device is lost. */
  celsius: number | null = null;
  /** Since when a device that answers has called the socket empty. Losing the link does not start this again. */
  emptySince: number | null = null;
  /** When its value last differed from the one before. */
  changedAt = 0;
  /** Set for the one reading that ends a doubt. */
  move: Move | null = null;
  #guard = new ProbeGuard();
  #lastCelsius: number | null = null;
  /** It fell to a room's temperature from food that was little warmer, and climbing by `perMs`. */
  #fall: { at: number; coldest: number; perMs: number } | null = null;

  get state(): SignalState {
    if (this.celsius === null) return 'absent';
    if (this.#guard.doubtedSince === null) return this.#isStranded() ? 'out' : 'in_place';
    return this.#guard.seemsOut ? 'out' : 'doubted';
  }

  get lastBelieved(): number | null {
    return this.#guard.lastBelieved?.celsius ?? null;
  }

  /** `pit` is what the air around it reads, and `pull` the temperature at which its food is done. */
  add(at: number, celsius: number, pit: number | null, pull: number | null): void {
    if (celsius !== this.#lastCelsius) this.changedAt = at;
    this.celsius = celsius;
    this.#lastCelsius = celsius;
    this.emptySince = null;
    this.all.add(at, celsius);
    const [from, unseenMs] = [this.lastBelieved, this.#guard.unseenMs];
    const judgement = this.#guard.judge(at, celsius, pit, pull);
    this.move = judgement === 'moved' ? { from: from ?? celsius, unseenMs, via: this.#guard.cameFrom } : null;
    if (judgement === 'doubtful') return;
    this.#followFall(at, celsius);
    this.believed.add(at, celsius, judgement === 'moved');
  }

  addEmpty(at: number): void {
    this.lose();
    this.emptySince ??= at;
  }

  lose(): void {
    this.celsius = null;
    this.move = null;
  }

  /**
   * Whoever gives a probe to a food is looking at it, so a doubt ends. With `pull`, a probe that is hotter than food
   * can be is still taken to lie in the pit.
   */
  beginFood(at: number, pull: number | null): void {
    const { celsius, state } = this;
    this.#fall = null;
    if (!this.all.last || (state === 'in_place' && ((celsius ?? 0) <= HOTTEST_FOOD || pull === null))) return;
    this.#guard = new ProbeGuard();
    if (celsius !== null && this.#guard.judge(at, celsius, null, pull) !== 'doubtful')
      this.believed.add(at, celsius, true);
  }

  /** The past moves with a calibration, which would otherwise look like sudden heating or cooling. */
  calibrate(by: number): void {
    this.all.raise(by);
    this.believed.raise(by);
    this.#guard.raise(by);
    if (this.celsius !== null) this.celsius += by;
    if (this.#lastCelsius !== null) this.#lastCelsius += by;
  }

  #followFall(at: number, celsius: number): void {
    if (this.move) {
      const perMs = (slope(latest(this.believed, 10 * MINUTE)) ?? 0) / HOUR;
      const hasFallen = celsius < this.move.from && celsius < WARMEST_ROOM && perMs > 0;
      this.#fall = hasFallen ? { at, coldest: celsius, perMs } : null;
    } else if (this.#fall && celsius >= this.#fall.coldest + WARMING) this.#fall = null;
    else if (this.#fall) this.#fall.coldest = Math.min(this.#fall.coldest, celsius);
  }

  #isStranded(): boolean {
    if (!this.#fall) return false;
    const ms = (this.all.last?.at ?? 0) - this.#fall.at;
    return ms >= LEFT_BEHIND.afterMs && ms * this.#fall.perMs >= LEFT_BEHIND.by;
  }
}
