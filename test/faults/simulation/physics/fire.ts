import { MINUTE } from '../time.ts';

export const OUTDOORS = 18;
/** Time constants, in seconds. */
const [RELIGHTING, LID_OPEN, LID_SHUT, DRAUGHT] = [5 * MINUTE, 40, 70, 5 * MINUTE];
/** The share of its heat above the outdoors that an open pit keeps. */
const KEPT_WHEN_OPEN = 0.55;

/** One second of Newton's law of cooling. */
export const towards = (from, to, timeConstant) => from + (to - from) / timeConstant;

/** A pit: its fire, and the air at the grate. */
export class Fire {
  /** `burning`, `dying`, `running away`, or `shut down` by the cook. */
  state = 'burning';
  setPoint;
  /** What the air would be with the lid shut. */
  heat;
  air;
  #plan;
  #level;
  #heading;
  #openUntil = 0;
  #kept = 1;
  /** An open lid feeds the fire, which then overshoots. */
  #draught = 0;

  constructor(plan) {
    this.#plan = plan;
    this.setPoint = this.heat = this.air = this.#level = plan.setPoint;
    this.tend();
  }

  pass(second) {
    const { swing, swingSeconds, lids, drifts, failures, overshoot } = this.#plan;
    for (const { from, to } of lids) if (from === second) this.openLid(to);
    const failure = this.state === 'burning' && failures.find(({ at }) => at === second);
    if (failure) this.#head(failure.state, failure.rise ? this.setPoint + failure.rise : OUTDOORS, failure.seconds);

    const isOpen = second < this.#openUntil;
    this.#level = towards(this.#level, this.#heading.celsius, this.#heading.seconds);
    this.#kept = towards(this.#kept, isOpen ? KEPT_WHEN_OPEN : 1, isOpen ? LID_OPEN : LID_SHUT);
    this.#draught = towards(this.#draught, isOpen ? overshoot : 0, isOpen ? LID_OPEN : DRAUGHT);
    let unrest = swing * Math.sin((2 * Math.PI * second) / swingSeconds) + this.#draught;
    for (const { from, to, by } of drifts) {
      if (second > from && second < to) unrest += by * Math.sin((Math.PI * (second - from)) / (to - from));
    }
    const strength = Math.min((this.#level - OUTDOORS) / (this.setPoint - OUTDOORS), 1);
    this.heat = this.#level + unrest * strength ** 2;
    this.air = OUTDOORS + (this.heat - OUTDOORS) * this.#kept;
  }

  get hasFailed() {
    return this.state === 'dying' || this.state === 'running away';
  }

  openLid(until) {
    this.#openUntil = Math.max(this.#openUntil, until);
  }

  /** Relights it, chokes it, or turns it up. */
  tend(setPoint = this.setPoint) {
    this.setPoint = setPoint;
    this.#head('burning', setPoint, RELIGHTING);
  }

  shutDown() {
    this.#head('shut down', OUTDOORS, this.#plan.coolingSeconds);
  }

  #head(state, celsius, seconds) {
    this.state = state;
    this.#heading = { celsius, seconds };
  }
}
