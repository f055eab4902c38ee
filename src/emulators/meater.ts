import type { Clock } from '../common/clock.ts';
import { wordBytes } from '../devices/bytes.ts';
import { MEATER, MEATER_MODELS, type MeaterModel } from '../devices/meater.ts';
import type {
  AdvertisedData,
  Central,
  Peripheral,
  PeripheralCharacteristic,
  PeripheralSession,
} from '../radio/peripheral.ts';
import { modelCalled, type TimedEmulatorOptions } from './options.ts';
import type { SceneSource } from './scene.ts';
import { readOnlySession } from './session.ts';

const AMBIENT_OFFSET = 19;
/** In °C, how much warmer than the core each of the five inner sensors is. */
const INNER_SENSORS = [0.5, 0, 0.5, 2, 5];

/** A MEATER in the food of the scene's first socket, or else lying in the air. */
export class MeaterEmulator implements Peripheral {
  readonly address: string;
  readonly characteristics: readonly PeripheralCharacteristic[];
  readonly #model: MeaterModel;
  readonly #clock: Clock;
  readonly #scene: SceneSource;

  constructor({ address, scene, clock, model = 'meater_original' }: TimedEmulatorOptions) {
    this.address = address;
    this.#model = modelCalled(model, MEATER_MODELS);
    this.#clock = clock;
    this.#scene = scene;
    this.characteristics = [MEATER.temperature, MEATER.battery].map((uuid) => ({
      service: this.#model.service,
      uuid,
      properties: ['read', 'notify'],
    }));
  }

  advertise(): AdvertisedData {
    return { name: 'MEATER', serviceUuids: [this.#model.service] };
  }

  accept(central: Central): PeripheralSession {
    return readOnlySession(this.#clock, central, (uuid) => this.#valueOf(uuid), MEATER.temperature);
  }

  #valueOf(uuid: string): Buffer {
    const { probes, ambient = 20, battery = 100 } = this.#scene();
    const core = probes[0] ?? ambient;
    if (this.#model.id === 'meater_pro') {
      if (uuid === MEATER.battery) return Buffer.alloc(5);
      const sensors = [...INNER_SENSORS.map((warmer) => core + warmer), ambient];
      const sent = sensors.map((celsius) => Math.round(celsius * 32) - 8 * Math.sign(celsius));
      return wordBytes(sent, 'LE');
    }
    if (uuid === MEATER.battery) return wordBytes([Math.round(battery / 10)], 'LE');
    const aboveTip = Math.round((Math.max(0, ambient - core) * 16) / MEATER.ambientScale);
    return wordBytes([Math.max(0, Math.round(core * 16) - 8), aboveTip + AMBIENT_OFFSET, AMBIENT_OFFSET, 0], 'LE');
  }
}
