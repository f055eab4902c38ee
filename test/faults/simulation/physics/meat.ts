import { OUTDOORS, towards } from './fire.ts';

const FRIDGE = 6;
const BOILING = 100;
const EVAPORATES_FROM = 40;
/** The core follows the outside with this share of the piece's time constant, and so coasts on after the pull. */
const LAG = 0.07;

/** One piece of food, as an outside and a core. Evaporation stalls a large one until it is dry or wrapped. */
export class Meat {
  /** `pit`, `cooler` or `table`. */
  place = 'pit';
  core = FRIDGE;
  isWrapped = false;
  #cut;
  #outside = FRIDGE;
  #water = 1;

  constructor(cut) {
    this.#cut = cut;
  }

  pass(air) {
    const { seconds, coolerSeconds } = this.#cut;
    if (this.place === 'pit') this.#outside = towards(this.#outside, air, seconds) - this.#evaporate();
    else this.#outside = towards(this.#outside, OUTDOORS, this.place === 'cooler' ? coolerSeconds : seconds);
    this.#outside = Math.min(this.#outside, BOILING);
    this.core = towards(this.core, this.#outside, LAG * seconds);
  }

  /** At the plateau it takes all the heat that a pit at its set point gives. */
  #evaporate() {
    const { stall, seconds } = this.#cut;
    if (!stall || this.isWrapped || this.#outside < EVAPORATES_FROM) return 0;
    const pace = ((this.#outside - EVAPORATES_FROM) / (stall.plateau - EVAPORATES_FROM)) ** 4;
    const share = pace * Math.min(3 * this.#water, 1);
    this.#water -= share / stall.seconds;
    return (share * stall.heatGap) / seconds;
  }
}
