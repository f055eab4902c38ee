import { SECOND } from '../../../src/common/clock.ts';
import { during } from './time.ts';

const ADVERTISING_MS = 3 * SECOND;

/** The emulator of one planned device, with its faults. */
export class Thermometer {
  #device;
  #emulator;
  #truth;
  #isHung = false;
  #radio = null;
  #placement;

  constructor(device, clock) {
    const { Emulator, mac, model, hasPlugs } = device;
    const scene = () => {
      const { food, pit, battery, propane } = this.#truth;
      return hasPlugs ? { probes: [food, pit], battery, propane } : { probes: [food], ambient: pit, battery };
    };
    this.#device = device;
    this.#truth = device.truthAt(0);
    this.#emulator = new Emulator({ address: mac, model, scene, clock });
    const advertise = this.#emulator.advertise.bind(this.#emulator);
    // One that hangs still takes a connection, but has no news in its advertisements either.
    this.#emulator.advertise = () => (this.#isHung ? {} : advertise());
  }

  stage(radio, second) {
    const { mac, linkLosses, hangs, truthAt } = this.#device;
    const before = this.#truth;
    this.#truth = truthAt(second);
    this.#isHung = during(hangs, second);
    if (during(linkLosses, second)) {
      radio.remove(mac);
      this.#radio = null;
      return;
    }
    if (radio !== this.#radio) this.#placement = radio.add(this.#emulator, { intervalMs: ADVERTISING_MS });
    this.#radio = radio;
    this.#placement.hung = this.#isHung;
    if (Object.keys(before).some((name) => before[name] !== this.#truth[name])) this.#emulator.notifyChanges?.();
  }
}
