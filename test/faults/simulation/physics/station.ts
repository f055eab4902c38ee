import { during } from '../time.ts';
import { OUTDOORS, towards } from './fire.ts';
import { Meat } from './meat.ts';

/** The time constant of a probe's tip, in seconds. */
const TIP = 10;
const tenths = (celsius) => Math.round(celsius * 10) / 10;

/** One thermometer, and the pieces of food that its probe is in, one after another. */
export class Station {
  device;
  piece = -1;
  meat;
  /** Where the food probe is: `food`, `grate`, `ground`, in the cook's `hand`, or `unplugged`. */
  probe = 'food';
  isFrozen = false;
  isOff = false;
  /** What the thermometer reports. */
  shown;
  #tip = OUTDOORS;

  constructor(device, air) {
    this.device = device;
    this.nextPiece();
    this.#tip = this.meat.core;
    this.#show(0, air);
  }

  get cut() {
    return this.device.pieces[this.piece];
  }

  get isDone() {
    return this.meat.core >= this.cut.target - 1;
  }

  /** The step before the pull, while it is due and has not been done. */
  get dueStep() {
    const { step } = this.cut;
    return step && !this.hasStepped && this.meat.core >= step.celsius - 1 ? step : null;
  }

  nextPiece() {
    this.piece++;
    this.meat = new Meat(this.cut);
    this.probe = 'food';
    this.hasStepped = false;
  }

  pass(second, air) {
    const { mishaps, refreshSeconds, unplugged } = this.device;
    this.meat.pass(air);
    const mishap = this.meat.place === 'pit' && this.probe === 'food' && mishaps.find(({ at }) => at === second);
    if (mishap?.what === 'freezes') this.isFrozen = true;
    else if (mishap) this.probe = mishap.what;
    this.#tip = towards(this.#tip, { food: this.meat.core, grate: air }[this.probe] ?? OUTDOORS, TIP);
    this.isUnplugged = this.probe === 'unplugged' || during(unplugged, second);
    if (this.isFrozen) return;
    if (second % refreshSeconds === 0 || this.isUnplugged !== (this.shown.food === null)) this.#show(second, air);
  }

  #show(second, air) {
    const { hasPitProbe, hasPlugs, readsAirAboveFood, flatAt, propaneAt } = this.device;
    // The far end of a wireless probe goes where the food goes.
    const isInPit = this.probe === 'grate' || (this.probe === 'food' && this.meat.place === 'pit');
    const away = this.probe === 'food' && this.meat.place === 'cooler' ? this.meat.core - 5 : OUTDOORS;
    const around = hasPlugs || isInPit ? air : away;
    this.shown = {
      food: this.isUnplugged ? null : tenths(this.#tip),
      pit: hasPitProbe ? tenths(readsAirAboveFood ? Math.max(around, this.#tip) : around) : null,
      battery: second >= flatAt ? 10 : 80,
      propane: propaneAt(second),
    };
  }
}
