import { EventEmitter } from 'node:events';
import Characteristic from '@abandonware/bleno/lib/characteristic.js';
import Gatt from '@abandonware/bleno/lib/hci-socket/gatt.js';
import { RadioError } from '../../../../src/radio/radio.ts';
import { shortUuid } from './advertising.ts';

const SUCCESS = 0x00;
const ATT_ERRORS = { not_bonded: 0x05, unlikely: 0x0e };
const APPLICATION_ERROR = 0x80;

function answer(callback, work) {
  try {
    callback(SUCCESS, work());
  } catch (error) {
    if (!(error instanceof RadioError)) throw error;
    callback(ATT_ERRORS[error.code] ?? APPLICATION_ERROR);
  }
}

/** Serves a `Peripheral` over one link, through bleno's attribute server. */
export class GattServer {
  #gatt = new Gatt();
  #session;
  #subscribers = new Map();

  constructor(peripheral, { send, encrypted, disconnect }) {
    const { characteristics } = peripheral;
    // bleno reads the name here, and would otherwise give this machine's. BlueZ prefers it to the advertised one.
    process.env.BLENO_DEVICE_NAME = peripheral.advertise().name ?? peripheral.address;
    this.#gatt.setServices(
      [...new Set(characteristics.map(({ service }) => service))].map((uuid) => ({
        uuid: shortUuid(uuid),
        characteristics: characteristics.filter(({ service }) => service === uuid).map((each) => this.#serve(each)),
      })),
    );
    const stream = Object.assign(new EventEmitter(), { write: (_channel, data) => send(data) });
    this.#gatt.setAclStream(Object.defineProperty(stream, 'encrypted', { get: encrypted }));
    this.#session = peripheral.accept({ notify: (uuid, value) => this.#subscribers.get(uuid)?.(value), disconnect });
  }

  receive(request) {
    this.#gatt.handleRequest(request);
  }

  close() {
    this.#session.close();
  }

  #serve({ uuid, properties, needsBond }) {
    return new Characteristic({
      uuid: shortUuid(uuid),
      properties,
      secure: needsBond ? properties : [],
      onReadRequest: (offset, callback) => answer(callback, () => this.#session.read(uuid).subarray(offset)),
      onWriteRequest: (value, _offset, _withoutResponse, callback) =>
        answer(callback, () => this.#session.write(uuid, Buffer.from(value))),
      onSubscribe: (_size, notify) => this.#subscribers.set(uuid, notify),
      onUnsubscribe: () => this.#subscribers.delete(uuid),
    });
  }
}
