import { encodeAdvertisement } from './advertising.ts';

/** The emulated devices in range of the virtual machine's adapters. `add` and `remove` are those of `VirtualRadio`. */
export class Air {
  controllers = [];
  #slots = new Map();

  /** Gives the device's placement, whose `rssi`, `hung` and `bondLost` can be changed to stage a fault. */
  add(peripheral, { rssi = -60, intervalMs = 200 } = {}) {
    this.remove(peripheral.address);
    const slot = { peripheral, rssi, hung: false, bondLost: false, pairings: 0, connection: null };
    slot.timer = setInterval(() => this.#advertise(slot), intervalMs);
    this.#slots.set(peripheral.address, slot);
    return slot;
  }

  remove(address) {
    const slot = this.#slots.get(address);
    this.#slots.delete(address);
    clearInterval(slot?.timer);
    slot?.connection?.fade();
  }

  clear() {
    for (const address of this.#slots.keys()) this.remove(address);
  }

  #advertise(slot) {
    if (slot.connection) return;
    const packets = encodeAdvertisement(slot.peripheral.advertise());
    for (const controller of this.controllers) controller.hear(slot, packets);
  }
}
