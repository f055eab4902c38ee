import { randomBytes } from 'node:crypto';
import smp from '@abandonware/bleno/lib/hci-socket/crypto.js';
import { addressBytes } from './advertising.ts';
import { bytes } from './hci.ts';

const CODE = { request: 1, response: 2, confirm: 3, random: 4, failed: 5, key: 6, keyId: 7 };
const FAILURE = { needsPasskey: 0x03, wrongConfirmation: 0x04 };
const IO = { display: 0, keyboard: 2, none: 3, keyboardAndDisplay: 4 };
const BONDING = 0x01;
const WITH_PASSKEY = 0x04;
const KEY_BYTES = 16;
const PUBLIC_ADDRESS = Buffer.of(0);

/** A device keeps its key while it is out of range. */
const keys = new WeakMap();

/** The device's side of LE legacy pairing: Just Works, or a fixed passkey. */
export class Pairing {
  encrypted = false;
  #slot;
  #centralAddress;
  #send;
  #temporaryKey = Buffer.alloc(KEY_BYTES);
  #random = randomBytes(KEY_BYTES);
  #request;
  #response;
  #confirmation;
  #shortTermKey;

  constructor(slot, centralAddress, send) {
    this.#slot = slot;
    this.#centralAddress = centralAddress;
    this.#send = send;
    this.#temporaryKey.writeUInt32LE(slot.peripheral.passkey ?? 0);
  }

  receive(packet) {
    const value = packet.subarray(1);
    if (packet[0] === CODE.request) {
      this.#respond(packet);
    } else if (packet[0] === CODE.confirm) {
      this.#confirmation = value;
      this.#send(bytes(CODE.confirm, this.#confirm(this.#random)));
    } else if (packet[0] === CODE.random) {
      if (!this.#confirm(value).equals(this.#confirmation)) return this.#fail(FAILURE.wrongConfirmation);
      this.#shortTermKey = smp.s1(this.#temporaryKey, this.#random, value);
      this.#send(bytes(CODE.random, this.#random));
    }
  }

  /** `report` hears whether the key is right, before any new key is handed over. */
  encrypt(key, report) {
    const { peripheral, bondLost } = this.#slot;
    const fresh = this.#shortTermKey?.equals(key) ?? false;
    this.encrypted = fresh || (!bondLost && (keys.get(peripheral)?.equals(key) ?? false));
    report(this.encrypted);
    if (!fresh) return;
    keys.set(peripheral, randomBytes(KEY_BYTES));
    this.#slot.bondLost = false;
    this.#slot.pairings++;
    this.#send(bytes(CODE.key, keys.get(peripheral)));
    this.#send(bytes(CODE.keyId, randomBytes(10)));
  }

  #respond(request) {
    const hasPasskey = this.#slot.peripheral.passkey !== undefined;
    if (hasPasskey && ![IO.keyboard, IO.keyboardAndDisplay].includes(request[1]))
      return this.#fail(FAILURE.needsPasskey);
    const [io, demands] = hasPasskey ? [IO.display, BONDING | WITH_PASSKEY] : [IO.none, BONDING];
    const [outOfBand, keysWanted, keysGiven] = [0, 0, 1];
    this.#request = request;
    this.#response = bytes(CODE.response, io, outOfBand, demands, KEY_BYTES, keysWanted, keysGiven);
    this.#send(this.#response);
  }

  #fail(reason) {
    this.#send(bytes(CODE.failed, reason));
  }

  #confirm(random) {
    const ends = [this.#centralAddress, this.#slot.peripheral.address];
    const addresses = ends.flatMap((address) => [PUBLIC_ADDRESS, addressBytes(address)]);
    return smp.c1(this.#temporaryKey, random, this.#response, this.#request, ...addresses);
  }
}
