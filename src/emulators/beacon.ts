import { ENVIRONMENTAL_SENSING } from '../devices/beacons/atc.ts';
import { reversed } from '../devices/beacons/beacon.ts';
import { BTHOME } from '../devices/beacons/bthome.ts';
import { MIBEACON } from '../devices/beacons/mibeacon.ts';
import { addressBytes, wordBytes } from '../devices/bytes.ts';
import type { AdvertisedData } from '../radio/peripheral.ts';
import { Broadcaster } from './broadcaster.ts';
import type { EmulatorOptions } from './options.ts';
import type { SceneSource } from './scene.ts';

const MILLIVOLTS = 3000;

const little = (...values: number[]): Buffer => wordBytes(values.map(Math.round), 'LE');
const big = (...values: number[]): Buffer => wordBytes(values.map(Math.round), 'BE');
const service = (uuid: string, ...bytes: number[]): AdvertisedData => ({
  serviceData: new Map([[uuid, Buffer.from(bytes)]]),
});

/** A room sensor that broadcasts in the clear, in the format that `model` names. */
export class BeaconEmulator extends Broadcaster {
  readonly #model: string;
  readonly #scene: SceneSource;
  #packets = 0;

  constructor({ address, scene, model = 'bthome' }: EmulatorOptions) {
    super(address);
    this.#model = model;
    this.#scene = scene;
  }

  advertise(): AdvertisedData {
    const { probes, humidity = 50, pressure = 1013, battery = 100 } = this.#scene();
    const celsius = probes[0] ?? 20;
    const address = addressBytes(this.address);
    const counter = this.#packets++ & 0xff;
    switch (this.#model) {
      case 'mibeacon': {
        const objects = [0x0d, 0x10, 4, ...little(celsius * 10, humidity * 10), 0x0a, 0x10, 1, battery];
        return service(MIBEACON, 0x40, 0x20, 0xaa, 0x01, counter, ...objects);
      }
      case 'pvvx': {
        const words = little(celsius * 100, humidity * 100, MILLIVOLTS);
        return service(ENVIRONMENTAL_SENSING, ...reversed(address), ...words, battery, counter, 0);
      }
      case 'atc1441': {
        const readings = [...big(celsius * 10), humidity, battery, ...big(MILLIVOLTS)];
        return service(ENVIRONMENTAL_SENSING, ...address, ...readings, counter);
      }
      case 'ruuvi': {
        const words = big(celsius * 200, humidity * 400, pressure * 100 - 50_000, 0, 0, 1000, (MILLIVOLTS - 1600) << 5);
        return { manufacturerData: [Buffer.of(0x99, 0x04, 5, ...words, 0, ...big(counter), ...address)] };
      }
      default: {
        const climate = [2, ...little(celsius * 100), 3, ...little(humidity * 100)];
        const pascals = [4, ...little(pressure * 100), (pressure * 100) >> 16];
        return service(BTHOME, 0x40, 0, counter, 1, battery, ...climate, ...pascals);
      }
    }
  }
}
