import type { Unit } from '../common/temperature.ts';
import { wordBytes } from '../devices/bytes.ts';
import { TP25, TP25_MODEL, toDigits, tp25Frame } from '../devices/thermopro/tp25.ts';
import type {
  AdvertisedData,
  Central,
  Peripheral,
  PeripheralCharacteristic,
  PeripheralSession,
} from '../radio/peripheral.ts';
import type { EmulatorOptions } from './options.ts';
import { type SceneSource, socketsOf } from './scene.ts';
import { refuse } from './session.ts';

/** A TP25 that stays silent until it is greeted, and pads its notifications with junk. */
export class Tp25Emulator implements Peripheral {
  readonly address: string;
  readonly characteristics: readonly PeripheralCharacteristic[] = [
    { service: TP25.service, uuid: TP25.commands, properties: ['write'] },
    { service: TP25.service, uuid: TP25.replies, properties: ['notify'] },
  ];
  displayUnit: Unit = 'C';
  /** Every command taken, oldest first, but for requests for a report. */
  readonly commands: Buffer[] = [];
  readonly #scene: SceneSource;

  constructor({ address, scene }: EmulatorOptions) {
    this.address = address;
    this.#scene = scene;
  }

  advertise(): AdvertisedData {
    return { name: 'Thermopro' };
  }

  accept(central: Central): PeripheralSession {
    let greeted = false;
    return {
      read: refuse,
      write: (_uuid, value) => {
        greeted ||= value.equals(TP25.greeting);
        const [type = 0, , ...data] = value.subarray(0, -1);
        if (!greeted || !tp25Frame(type, ...data).equals(value)) return;
        if (type === TP25.type.displayUnit) this.displayUnit = data[0] === TP25.unit.F ? 'F' : 'C';
        if (type === TP25.type.report) central.notify(TP25.replies, this.#report());
        else this.commands.push(value);
      },
      close: () => {},
    };
  }

  #report(): Buffer {
    const scene = this.#scene();
    const sockets = [...socketsOf(scene, TP25_MODEL.probes), null, null];
    const digits = sockets.map((celsius) => (celsius === null ? TP25.nothing : toDigits(celsius)));
    const head = [Math.round(scene.battery ?? 100), TP25.unit[this.displayUnit], 0];
    return Buffer.concat([tp25Frame(TP25.type.report, ...head, ...wordBytes(digits, 'BE')), Buffer.of(0x01, 0x40)]);
  }
}
