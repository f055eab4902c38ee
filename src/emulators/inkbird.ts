import type { Clock } from '../common/clock.ts';
import { fromCelsius } from '../common/temperature.ts';
import { BATTERY_LEVEL, BATTERY_SERVICE } from '../devices/battery-service.ts';
import { clamp, wordBytes } from '../devices/bytes.ts';
import { IDT_34C, INKBIRD, INKBIRD_MODELS, INT_11I, INT_11P, type InkbirdModel } from '../devices/inkbird.ts';
import type {
  AdvertisedData,
  Central,
  Peripheral,
  PeripheralCharacteristic,
  PeripheralSession,
} from '../radio/peripheral.ts';
import { modelCalled, type TimedEmulatorOptions } from './options.ts';
import { type SceneSource, socketsOf } from './scene.ts';
import { readOnlySession } from './session.ts';

const CASE_BATTERY_PERCENT = 100;

/** An Inkbird IDT, which streams its sockets, or an INT, which must be read. */
export class InkbirdEmulator implements Peripheral {
  readonly address: string;
  readonly characteristics: readonly PeripheralCharacteristic[];
  readonly #model: InkbirdModel;
  readonly #clock: Clock;
  readonly #scene: SceneSource;

  constructor({ address, scene, clock, model = IDT_34C.id }: TimedEmulatorOptions) {
    this.address = address;
    this.#model = modelCalled(model, INKBIRD_MODELS);
    this.#clock = clock;
    this.#scene = scene;
    const { service, characteristic, access } = this.#model;
    const battery: PeripheralCharacteristic = { service: BATTERY_SERVICE, uuid: BATTERY_LEVEL, properties: ['read'] };
    this.characteristics = [
      { service, uuid: characteristic, properties: [access] },
      ...(this.#model === INT_11P ? [] : [battery]),
    ];
  }

  advertise(): AdvertisedData {
    return { name: this.#model.name, serviceUuids: [this.#model.service] };
  }

  accept(central: Central): PeripheralSession {
    const { characteristic, access } = this.#model;
    const streamed = access === 'notify' ? characteristic : null;
    return readOnlySession(this.#clock, central, (uuid) => this.#valueOf(uuid), streamed);
  }

  #valueOf(uuid: string): Buffer {
    const scene = this.#scene();
    const battery = Math.round(scene.battery ?? 100);
    if (uuid === BATTERY_LEVEL)
      return Buffer.from(this.#model === INT_11I ? [CASE_BATTERY_PERCENT, battery] : [battery]);
    const sockets = socketsOf(scene, this.#model.probes);
    const fahrenheit = (steps: number, empty: number): Buffer =>
      wordBytes(
        sockets.map((celsius) => (celsius === null ? empty : Math.round(fromCelsius(celsius, 'F') * steps))),
        'LE',
      );
    if (this.#model === IDT_34C) return Buffer.concat([fahrenheit(10, INKBIRD.idtEmptySocket), Buffer.of(0x7f)]);
    if (this.#model === INT_11I) return fahrenheit(100, INKBIRD.intNoProbe);
    const byte = (celsius: number): number => clamp(Math.round(celsius), 0, 255);
    const [probe, ambient] = [byte(sockets[0] ?? scene.ambient ?? 20), byte(scene.ambient ?? 0)];
    return Buffer.of(INKBIRD.intHeader, probe, 0, ambient, battery, CASE_BATTERY_PERCENT << 1, 0);
  }
}
