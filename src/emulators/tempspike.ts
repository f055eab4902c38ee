import { fromCelsius } from '../common/temperature.ts';
import { addressBytes, wordBytes } from '../devices/bytes.ts';
import type { Model } from '../devices/model.ts';
import { batteryPercent, TEMPSPIKE, TEMPSPIKE_MODELS } from '../devices/thermopro/tempspike.ts';
import type { AdvertisedData } from '../radio/peripheral.ts';
import { Broadcaster } from './broadcaster.ts';
import { type EmulatorOptions, modelCalled } from './options.ts';
import { type SceneSource, socketsOf } from './scene.ts';

/** A TempSpike booster. The probes that are out of the charger take turns, one to a packet. */
export class TempSpikeEmulator extends Broadcaster {
  readonly #model: Model;
  readonly #scene: SceneSource;
  #packets = 0;

  constructor({ address, scene, model = 'thermopro_tp962' }: EmulatorOptions) {
    super(address);
    this.#model = modelCalled(model, TEMPSPIKE_MODELS);
    this.#scene = scene;
  }

  advertise(): AdvertisedData {
    const frames = socketsOf(this.#scene(), this.#model.probes).flatMap((celsius, position) =>
      celsius === null ? [] : [Buffer.concat([Buffer.of(position), this.#body(celsius)])],
    );
    const frame = frames[this.#packets++ % frames.length];
    return {
      name: `${this.#model.name.slice(-5)}R`,
      serviceUuids: [TEMPSPIKE.service],
      manufacturerData: frame ? [frame] : [],
    };
  }

  #body(celsius: number): Buffer {
    const { ambient = 20, battery = 100 } = this.#scene();
    let millivolts = 1800;
    while (batteryPercent(millivolts) < Math.min(battery, 100)) millivolts += 1;
    if (this.#model.id !== 'thermopro_tp972') {
      const sent = (value: number): number => Math.round(value) + TEMPSPIKE.celsiusOffset;
      return wordBytes([sent(celsius), millivolts, sent(ambient)], 'LE');
    }
    const sent = (value: number): number => fromCelsius(value, 'F') + TEMPSPIKE.fahrenheitOffset;
    const sensor = Buffer.alloc(4);
    sensor.writeFloatLE(sent(celsius));
    const head = wordBytes([Math.round(sent(ambient)), millivolts], 'LE');
    return Buffer.concat([head, sensor, sensor, sensor, addressBytes(this.address).reverse()]);
  }
}
