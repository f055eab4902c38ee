import { SECOND } from '../../../src/common/clock.ts';
import { during } from './time.ts';

/** Real ones send every second or so, mostly the same numbers. That would take most of a run's time. */
export const SENDS_EVERY = 10;

/** The emulator of one station, with the faults of its link. */
export class Thermometer {
  #station;
  #emulator;
  #shown;
  #isHung = false;
  #radio = null;
  #placement;

  constructor(station, clock, unit) {
    const { Emulator, mac, model, hasPlugs } = station.device;
    const scene = () => {
      const { food, pit, battery, propane } = this.#shown;
      return hasPlugs ? { probes: [food, pit], battery, propane } : { probes: [food], ambient: pit, battery };
    };
    const slowed = {
      now: () => clock.now(),
      elapsed: () => clock.elapsed(),
      after: (ms, action) => clock.after(Math.max(ms, SENDS_EVERY * SECOND), action),
    };
    this.#station = station;
    this.#shown = station.shown;
    this.#emulator = new Emulator({ address: mac, model, scene, clock: slowed });
    // An iGrill sends whole degrees of the unit on its display.
    if ('unit' in this.#emulator) this.#emulator.unit = unit;
    const advertise = this.#emulator.advertise.bind(this.#emulator);
    // One that hangs still takes a connection, but has no news in its advertisements either.
    this.#emulator.advertise = () => (this.#isHung ? {} : advertise());
  }

  stage(radio, second) {
    const { device, shown, isOff } = this.#station;
    const hasChanged = shown !== this.#shown;
    this.#shown = shown;
    this.#isHung = during(device.hangs, second);
    if (isOff || during(device.linkLosses, second)) {
      radio.remove(device.mac);
      this.#radio = null;
      return;
    }
    if (radio !== this.#radio) this.#placement = radio.add(this.#emulator, { intervalMs: SENDS_EVERY * SECOND });
    this.#radio = radio;
    this.#placement.hung = this.#isHung;
    if (hasChanged) this.#emulator.notifyChanges?.();
  }
}
