import { wordBytes } from '../devices/bytes.ts';
import { TOGRILL, togrillFrame, togrillPayload } from '../devices/togrill.ts';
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

export interface TogrillOptions extends EmulatorOptions {
  readonly sockets?: number;
}

/** A ToGrill that speaks only when asked. It has an ambient sensor if the scene has. */
export class TogrillEmulator implements Peripheral {
  readonly address: string;
  readonly characteristics: readonly PeripheralCharacteristic[] = [
    { service: TOGRILL.service, uuid: TOGRILL.commands, properties: ['writeWithoutResponse'] },
    { service: TOGRILL.service, uuid: TOGRILL.replies, properties: ['notify'] },
  ];
  /** The payload of every alarm command, oldest first. */
  readonly alarms: Buffer[] = [];
  readonly #scene: SceneSource;
  readonly #sockets: number;

  constructor({ address, scene, sockets = 4 }: TogrillOptions) {
    this.address = address;
    this.#scene = scene;
    this.#sockets = sockets;
  }

  advertise(): AdvertisedData {
    const manufacturerData = [wordBytes([TOGRILL.companyId, 0], 'LE')];
    return { name: 'Pro-05', serviceUuids: [TOGRILL.service], manufacturerData };
  }

  accept(central: Central): PeripheralSession {
    return {
      read: refuse,
      write: (_uuid, value) => {
        const payload = togrillPayload(value);
        const reply = payload && this.#obey(payload);
        if (reply) central.notify(TOGRILL.replies, togrillFrame(reply));
      },
      close: () => {},
    };
  }

  #obey(payload: Buffer): Buffer | null {
    const scene = this.#scene();
    const { ambient = null, battery = 100 } = scene;
    switch (payload[0]) {
      case TOGRILL.type.status: {
        const flags = (this.#sockets << 4) | (ambient === null ? 0 : 0x80);
        return Buffer.of(TOGRILL.type.status, Math.round(battery), 1, 2, 0, flags, 5, 1);
      }
      case TOGRILL.type.temperatures: {
        const sockets = socketsOf({ probes: socketsOf(scene, this.#sockets) }, 6);
        return Buffer.of(TOGRILL.type.temperatures, ...wordBytes([...sockets, ambient].map(wordOf), 'BE'));
      }
      case TOGRILL.type.alarm:
        this.alarms.push(payload);
        return Buffer.of(TOGRILL.type.alarm, 1);
      default:
        return null;
    }
  }
}

const wordOf = (celsius: number | null): number =>
  celsius === null ? TOGRILL.nothing : Math.round(Math.abs(celsius) * 10) | (celsius < 0 ? TOGRILL.minus : 0);
