import { clamp } from './numbers.ts';
import {
  type Build,
  closes,
  evaporationAt,
  Food,
  GAIN_MEMORY,
  ROOM,
  STALL_FROM,
  VAPOUR_GROWTH,
  WRAP_LEAK,
} from './physics.ts';
import type { Step } from './steps.ts';

/** Of one averaged reading. Covers a probe that counts in whole degrees. */
const READING_VARIANCE = 0.25 ** 2;
const MOVED_VARIANCE = 10 ** 2;
const WETNESS_VARIANCE = 0.35 ** 2;
const GAIN_VARIANCE = 0.2 ** 2;
/** What the model leaves out, as the variance that each heating time adds. */
const DRIFT = {
  wetness: 0.25 ** 2,
  // Many cooks wrap without saying so.
  wetnessInStall: 0.7 ** 2,
  core: 1,
};

export interface Guess extends Build {
  /** The pit, where no probe measures it. */
  readonly unmeasuredPit: number;
  /** The share by which the pit at the food is further above the room than at its probe. */
  readonly pitError: number;
  /** At the start; 0 for food in a bag. */
  readonly wetness: number;
  readonly logPrior: number;
}

/**
 * One guess at the food, kept on the readings by an extended Kalman filter and scored by how little they surprise it.
 * The covariances are named by initials: outer, core, wetness, gain.
 */
export class Candidate {
  readonly guess: Guess;
  readonly food: Food;
  logWeight = 0;
  #oo = 0;
  #oc = 0;
  #ow = 0;
  #og = 0;
  #cc = READING_VARIANCE;
  #cw = 0;
  #cg = 0;
  #ww = 0;
  #wg = 0;
  #gg = GAIN_VARIANCE;

  constructor(guess: Guess, firstCelsius: number) {
    this.guess = guess;
    this.logWeight = guess.logPrior;
    // Food that is warm at the first reading has been on for a while.
    const headStart = clamp((firstCelsius - ROOM) / 4, 0, 4);
    this.food = new Food(guess);
    this.food.core = firstCelsius;
    this.food.outer = firstCelsius + headStart;
    this.food.wetness = guess.wetness;
    this.#oo = (4 + headStart) ** 2;
    this.#ww = this.sealed ? 0 : WETNESS_VARIANCE;
  }

  get sealed(): boolean {
    return this.guess.wetness === 0;
  }

  pitFor(measured: number | null): number {
    return measured === null ? this.guess.unmeasuredPit : measured + (measured - ROOM) * this.guess.pitError;
  }

  follow(step: Step): void {
    if (step.wrapped) this.#wrap();
    this.#predict(step.seconds, this.pitFor(step.pit));
    if (step.celsius !== null) this.#correct(step.celsius, step);
  }

  #wrap(): void {
    this.#ww = this.#ww * WRAP_LEAK ** 2 + (this.food.wetness * WRAP_LEAK * 0.5) ** 2;
    this.#ow *= WRAP_LEAK;
    this.#cw *= WRAP_LEAK;
    this.#wg *= WRAP_LEAK;
    this.food.wetness *= WRAP_LEAK;
  }

  #predict(seconds: number, pit: number): void {
    const { food, guess } = this;
    const time = seconds / guess.heatingSeconds;
    const evaporation = evaporationAt(food.outer);
    const stiffness = 1 + food.gain + VAPOUR_GROWTH * food.wetness * evaporation;
    const closed = closes(stiffness * time);

    // How the outer layer after the step depends on itself, on wetness and on gain.
    const byOuter = 1 - closed;
    const byWetness = (-evaporation * closed) / stiffness;
    const byGain = ((pit - food.outer) * closed) / stiffness;
    const oo = byOuter * this.#oo + byWetness * this.#ow + byGain * this.#og;
    this.#oc = byOuter * this.#oc + byWetness * this.#cw + byGain * this.#cg;
    this.#ow = byOuter * this.#ow + byWetness * this.#ww + byGain * this.#wg;
    this.#og = byOuter * this.#og + byWetness * this.#wg + byGain * this.#gg;
    this.#oo = byOuter * oo + byWetness * this.#ow + byGain * this.#og;

    const follows = closes(seconds / guess.lagSeconds);
    const stays = 1 - follows;
    this.#cc = stays * stays * this.#cc + 2 * stays * follows * this.#oc + follows * follows * this.#oo;
    this.#oc = stays * this.#oc + follows * this.#oo;
    this.#cw = stays * this.#cw + follows * this.#ow;
    this.#cg = stays * this.#cg + follows * this.#og;

    food.heat(seconds, pit);

    const kept = 1 - closes(time / GAIN_MEMORY);
    food.gain *= kept;
    this.#og *= kept;
    this.#cg *= kept;
    this.#wg *= kept;
    this.#gg = kept * kept * this.#gg + (1 - kept * kept) * GAIN_VARIANCE;
    if (this.sealed) return;
    this.#ww += (food.core < STALL_FROM ? DRIFT.wetness : DRIFT.wetnessInStall) * time;
    this.#cc += DRIFT.core * time;
  }

  #correct(celsius: number, { moved, variance: noise }: Step): void {
    const { food } = this;
    if (moved) {
      this.#oo += MOVED_VARIANCE * 1.1;
      this.#oc += MOVED_VARIANCE;
      this.#cc += MOVED_VARIANCE;
    }
    const surprise = celsius - food.core;
    const variance = this.#cc + READING_VARIANCE + noise;
    // Student's t with four degrees of freedom: its long tails keep one odd reading from ruling a candidate out.
    const misfit = 1 + (surprise * surprise) / (variance * 4);
    if (!moved) this.logWeight -= Math.log(variance * misfit * (misfit * misfit) ** 2) / 2;

    const oc = this.#oc;
    const cc = this.#cc;
    const cw = this.#cw;
    const cg = this.#cg;
    const pull = surprise / variance;
    food.outer += oc * pull;
    food.core += cc * pull;
    food.wetness = clamp(food.wetness + cw * pull, 0, 4);
    food.gain = clamp(food.gain + cg * pull, -0.8, 2);
    this.#oo -= (oc * oc) / variance;
    this.#oc -= (oc * cc) / variance;
    this.#ow -= (oc * cw) / variance;
    this.#og -= (oc * cg) / variance;
    this.#cc -= (cc * cc) / variance;
    this.#cw -= (cc * cw) / variance;
    this.#cg -= (cc * cg) / variance;
    this.#ww -= (cw * cw) / variance;
    this.#wg -= (cw * cg) / variance;
    this.#gg -= (cg * cg) / variance;
  }
}
