import { addressBytes, clamp } from '../devices/bytes.ts';
import { GOVEE_MODELS, type GoveeModel, H5055 } from '../devices/govee.ts';
import type { AdvertisedData } from '../radio/peripheral.ts';
import { Broadcaster } from './broadcaster.ts';
import { type EmulatorOptions, modelCalled } from './options.ts';
import type { SceneSource } from './scene.ts';

const IBEACON = Buffer.from('L\x00\x02\x15INTELLI_ROCKS_HWPu\xf2\xff\x0c', 'latin1');

/** A Govee with no alarms set. It has no name, and sends its probes two at a time beside an iBeacon block. */
export class GoveeEmulator extends Broadcaster {
  readonly #model: GoveeModel;
  readonly #scene: SceneSource;
  #packets = 0;

  constructor({ address, scene, model = 'govee_h5182' }: EmulatorOptions) {
    super(address);
    this.#model = modelCalled(model, GOVEE_MODELS);
    this.#scene = scene;
  }

  advertise(): AdvertisedData {
    const { length, slots, service } = this.#model;
    const { probes, battery = 100 } = this.#scene();
    const turn = this.#packets++ % (this.#model.probes / slots.length);
    const percent = Math.round(battery);
    const header = this.#model === H5055 ? [0, percent, turn << 6] : [1, 0, 1, 1, 0x80 | percent, turn + 1];
    const frame = Buffer.alloc(length, 0xff);
    frame.set([...addressBytes(this.address).subarray(3), ...header]);
    for (const [position, [offset]] of slots.entries()) {
      const celsius = probes[turn * 2 + position] ?? null;
      if (celsius === null) continue;
      if (this.#model === H5055) frame.writeInt16LE(Math.round(celsius), offset);
      else frame.writeInt16BE(clamp(Math.round(celsius * 100), -0x8000, 0x7fff), offset);
    }
    return { serviceUuids: [service], manufacturerData: [frame, IBEACON] };
  }
}
