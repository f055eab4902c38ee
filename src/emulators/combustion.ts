import { addressBytes, clamp } from '../devices/bytes.ts';
import { COMBUSTION } from '../devices/combustion.ts';
import type { AdvertisedData } from '../radio/peripheral.ts';
import { Broadcaster } from './broadcaster.ts';
import type { EmulatorOptions } from './options.ts';
import type { SceneSource } from './scene.ts';

export interface CombustionOptions extends EmulatorOptions {
  /** Default: the last four bytes of the address. */
  readonly serial?: number;
  /** Relays the probe with that serial number, as a booster or a display does. */
  readonly repeater?: boolean;
}

/** How far each sensor is from the core's temperature towards the air's. The tip has gone just past the core. */
const WARMTH = [0.01, 0, 0.01, 0.05, 0.15, 0.5, 0.85, 1];
/** Core T2, surface T5, ambient T8. */
const CHOSEN_SENSORS = (1 << 1) | (1 << 4) | (3 << 6);
const LOW_BATTERY_PERCENT = 10;

/** A Combustion probe whose core is the scene's first socket. With that empty it is in its charger, and silent. */
export class CombustionEmulator extends Broadcaster {
  readonly #scene: SceneSource;
  readonly #serial: number;
  readonly #product: number;

  constructor({ address, scene, serial = addressBytes(address).readUInt32BE(2), repeater }: CombustionOptions) {
    super(address);
    this.#scene = scene;
    this.#serial = serial;
    this.#product = repeater ? COMBUSTION.product.repeater : COMBUSTION.product.probe;
  }

  advertise(): AdvertisedData {
    const { probes, ambient = 20, battery = 100 } = this.#scene();
    const core = probes[0] ?? null;
    if (core === null) return {};
    const packed = WARMTH.reduceRight((bits, warmth) => {
      const steps = Math.round((core + (ambient - core) * warmth + 20) * 20);
      return (bits << 13n) | BigInt(clamp(steps, 0, 0x1fff));
    }, 0n);
    const frame = Buffer.alloc(COMBUSTION.frameLength);
    frame.writeUInt16LE(COMBUSTION.companyId);
    frame[2] = this.#product;
    frame.writeUInt32LE(this.#serial, 3);
    frame.set(Buffer.from(packed.toString(16).padStart(26, '0'), 'hex').reverse(), 7);
    frame[21] = CHOSEN_SENSORS | (battery <= LOW_BATTERY_PERCENT ? 1 : 0);
    return { manufacturerData: [frame] };
  }
}
