import { randomBytes } from 'node:crypto';
import { fromCelsius, type Unit } from '../common/temperature.ts';
import { BATTERY_LEVEL, BATTERY_SERVICE } from '../devices/battery-service.ts';
import { IGRILL, IGRILL_MODELS, type IgrillModel } from '../devices/igrill/protocol.ts';
import type {
  AdvertisedData,
  Central,
  Peripheral,
  PeripheralCharacteristic,
  PeripheralSession,
} from '../radio/peripheral.ts';
import { type Property, RadioError } from '../radio/radio.ts';
import { type EmulatorOptions, modelCalled } from './options.ts';
import type { SceneSource } from './scene.ts';

export interface IgrillOptions extends EmulatorOptions {
  readonly name?: string;
}

/** An iGrill that demands a bond and the handshake before it gives a temperature. */
export class IgrillEmulator implements Peripheral {
  readonly address: string;
  readonly characteristics: readonly PeripheralCharacteristic[];
  /** What the display is set to, and so what the probes are sent in. */
  unit: Unit = 'C';
  /** As captured from a V202, whose first byte said "°F" while it sent °C. Writing that byte sets the unit. */
  configuration: Buffer = Buffer.of(0, 10, 0, 0, 2);
  /** Whether an empty socket is answered with ATT 0x0e instead of -2000. Both have been seen. */
  refusesEmptySockets = false;
  /** Bytes to serve for a characteristic instead of what the scene gives, as a captured frame. */
  readonly frames = new Map<string, Buffer>();
  /** The last value written to each characteristic. */
  readonly written = new Map<string, Buffer>();
  readonly #model: IgrillModel;
  readonly #name: string;
  readonly #scene: SceneSource;
  readonly #sockets: string[];
  readonly #notified = new Map<string, Buffer>();
  #authenticated: Central | null = null;

  constructor({ address, scene, model = 'igrill_v2', name }: IgrillOptions) {
    const found = modelCalled(model, IGRILL_MODELS);
    this.address = address;
    this.#model = found;
    this.#name = name ?? found.name.replaceAll(' ', '_');
    this.#scene = scene;
    this.#sockets = Array.from({ length: found.probes }, (_, i) => IGRILL.probe(i + 1));
    this.characteristics = characteristicsOf(found);
  }

  advertise(): AdvertisedData {
    return { name: this.#name, serviceUuids: [this.#model.service] };
  }

  accept(central: Central): PeripheralSession {
    let challenge: Buffer | null = null;
    return {
      read: (uuid) => {
        if (uuid === IGRILL.deviceChallenge) return challenge ?? Buffer.alloc(16);
        const open = uuid === BATTERY_LEVEL || uuid === IGRILL.firmware;
        if (!open && this.#authenticated !== central) throw new RadioError('failed', 'read not permitted');
        const value = this.#valueOf(uuid);
        if (this.refusesEmptySockets && this.#sockets.includes(uuid) && value.readInt16LE() === IGRILL.nothing) {
          throw new RadioError('unlikely', 'ATT error: 0x0e');
        }
        return value;
      },
      write: (uuid, value) => {
        this.written.set(uuid, value);
        if (uuid === IGRILL.configuration) this.#configure(value);
        if (uuid === IGRILL.challenge) challenge = value.equals(Buffer.alloc(16)) ? randomBytes(16) : null;
        if (uuid !== IGRILL.response) return;
        if (!challenge?.equals(value)) throw new RadioError('failed', 'wrong response');
        this.#authenticated = central;
      },
      close: () => {
        if (this.#authenticated === central) this.#authenticated = null;
        this.#notified.clear();
      },
    };
  }

  /** Notifies each value that has changed since the last call. A steady probe stays silent, as on the real one. */
  notifyChanges(): void {
    const central = this.#authenticated;
    if (!central) return;
    for (const { uuid } of this.characteristics.filter(({ properties }) => properties.includes('notify'))) {
      const value = this.#valueOf(uuid);
      if (!this.#notified.get(uuid)?.equals(value)) central.notify(uuid, value);
      this.#notified.set(uuid, value);
    }
  }

  #configure(value: Buffer): void {
    this.configuration = value;
    this.unit = value[IGRILL.configurationAt.unit] === 1 ? 'C' : 'F';
  }

  #valueOf(uuid: string): Buffer {
    const frame = this.frames.get(uuid);
    if (frame) return frame;
    const { probes, ambient = null, battery = 100, propane = 0 } = this.#scene();
    if (this.#sockets.includes(uuid)) return this.#sample(probes[this.#sockets.indexOf(uuid)] ?? null);
    switch (uuid) {
      case IGRILL.ambient:
        return this.#sample(ambient);
      case BATTERY_LEVEL:
        return Buffer.of(Math.round(battery));
      case IGRILL.propane:
        return Buffer.of(Math.round(propane / 25), 0, 0);
      case IGRILL.heating: {
        const degrees = String(Math.round(fromCelsius(ambient ?? 20, this.unit))).padStart(4);
        return Buffer.from(degrees.repeat(4));
      }
      case IGRILL.firmware:
        return Buffer.from('1.5\0');
      case IGRILL.configuration:
        return this.configuration;
      default:
        return this.written.get(uuid) ?? Buffer.alloc(4);
    }
  }

  #sample(celsius: number | null): Buffer {
    const value = Buffer.of(0, 0, this.unit === 'C' ? IGRILL.celsiusBit : 0);
    value.writeInt16LE(celsius === null ? IGRILL.nothing : Math.round(fromCelsius(celsius, this.unit)));
    return value;
  }
}

function characteristicsOf({ service, probes, extras = [] }: IgrillModel): PeripheralCharacteristic[] {
  const guarded = (service: string, uuid: string, ...properties: Property[]): PeripheralCharacteristic => ({
    service,
    uuid,
    properties,
    needsBond: true,
  });
  const ifItHas = (extra: string, service: string, uuid: string): PeripheralCharacteristic[] =>
    extras.includes(extra) ? [guarded(service, uuid, 'read', 'notify')] : [];
  return [
    { service: BATTERY_SERVICE, uuid: BATTERY_LEVEL, properties: ['read', 'notify'] },
    guarded(IGRILL.authService, IGRILL.firmware, 'read'),
    guarded(IGRILL.authService, IGRILL.challenge, 'write'),
    guarded(IGRILL.authService, IGRILL.deviceChallenge, 'read'),
    guarded(IGRILL.authService, IGRILL.response, 'write'),
    guarded(service, IGRILL.configuration, 'read', 'write'),
    ...Array.from({ length: probes }, (_, i) => [
      guarded(service, IGRILL.probe(i + 1), 'read', 'notify'),
      guarded(service, IGRILL.threshold(i + 1), 'read', 'write'),
    ]).flat(),
    ...ifItHas('ambient', service, IGRILL.ambient),
    ...ifItHas('propane', IGRILL.propaneService, IGRILL.propane),
    ...ifItHas('heating', IGRILL.heatingService, IGRILL.heating),
  ];
}
