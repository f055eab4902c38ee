import { GattServer } from './gatt-server.ts';
import { bytes, STATUS, uint16 } from './hci.ts';
import { Pairing } from './pairing.ts';

const ATT_CHANNEL = 4;
const PAIRING_CHANNEL = 6;

/** An emulated device's end of one link. */
export class Connection {
  centralAddress;
  pairing;
  #slot;
  #controller;
  #gatt;
  #unread = Buffer.alloc(0);

  constructor(slot, centralAddress, controller) {
    this.centralAddress = centralAddress;
    this.#slot = slot;
    this.#controller = controller;
    slot.connection = this;
    this.pairing = new Pairing(slot, centralAddress, (data) => this.#send(PAIRING_CHANNEL, data));
    this.#gatt = new GattServer(slot.peripheral, {
      send: (data) => this.#send(ATT_CHANNEL, data),
      encrypted: () => this.pairing.encrypted,
      // A device that hangs up on a command answers it first.
      disconnect: () => queueMicrotask(() => this.end(STATUS.endedByPeer)),
    });
  }

  receive(fragment) {
    const frame = Buffer.concat([this.#unread, fragment]);
    const whole = frame.length >= 4 + frame.readUInt16LE();
    this.#unread = whole ? Buffer.alloc(0) : frame;
    if (!whole || this.#slot.hung) return;
    if (frame.readUInt16LE(2) === ATT_CHANNEL) this.#gatt.receive(frame.subarray(4));
    else if (frame.readUInt16LE(2) === PAIRING_CHANNEL) this.pairing.receive(frame.subarray(4));
  }

  /** Ends as a link does when its device goes out of range. */
  fade() {
    this.end(STATUS.timeout);
  }

  end(reason) {
    if (this.#slot.connection !== this) return;
    this.#slot.connection = null;
    this.#gatt.close();
    this.#controller.ended(reason);
  }

  #send(channel, data) {
    if (this.#slot.connection !== this || this.#slot.hung) return;
    this.#controller.send(bytes(uint16(data.length), uint16(channel), data));
  }
}
