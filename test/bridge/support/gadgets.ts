import { createCipheriv } from 'node:crypto';
import { fullUuid } from '../../../src/radio/uuid.ts';

export const BATTERY = fullUuid('2a19');
const RELAY_SERVICE = 'c0de0000-5b1e-4e3a-9d55-0123456789ab';
export const RELAY = 'c0de0001-5b1e-4e3a-9d55-0123456789ab';
const SECRET = 'c0de0002-5b1e-4e3a-9d55-0123456789ab';
export const GAS = fullUuid('ff01');

export const hex = (text) => Buffer.from(text, 'hex');

export const DEFINITIONS = {
  services: { definitions: { [RELAY_SERVICE]: { name: 'Relay Service' } } },
  characteristics: {
    definitions: {
      [RELAY]: { name: 'State', types: ['boolean'] },
      [SECRET]: { name: 'Secret', types: ['utf8s'] },
      [GAS]: { name: 'Millivolts', types: ['uint32'] },
    },
  },
};

/** A relay with a battery, and a gas sensor that never notifies. With a passkey it also has a value that needs a bond. */
export class Relay {
  characteristics = [
    { service: fullUuid('180f'), uuid: BATTERY, properties: ['read', 'notify'] },
    { service: RELAY_SERVICE, uuid: RELAY, properties: ['read', 'write'] },
    { service: fullUuid('00ff'), uuid: GAS, properties: ['read'] },
  ];
  values = { [BATTERY]: hex('5a'), [RELAY]: hex('00'), [GAS]: hex('d2040000'), [SECRET]: Buffer.from('open sesame') };
  advertised = { name: 'Relay' };
  reads = [];
  writes = [];
  connections = 0;
  central = null;

  constructor(address = 'A0:E6:F8:50:72:53', passkey = undefined) {
    this.address = address;
    this.passkey = passkey;
    const mac = address.toLowerCase();
    this.topics = {
      connected: `${mac}/Connected`,
      owner: `${mac}/Owner`,
      battery: `${mac}/BatteryService/BatteryLevel`,
      state: `${mac}/Relay Service/State`,
      secret: `${mac}/Relay Service/Secret`,
      gas: `${mac}/${fullUuid('00ff')}/Millivolts`,
    };
    if (passkey === undefined) return;
    this.characteristics.splice(2, 0, { service: RELAY_SERVICE, uuid: SECRET, properties: ['read'], needsBond: true });
  }

  advertise() {
    return this.advertised;
  }

  accept(central) {
    this.central = central;
    this.connections++;
    return {
      read: (uuid) => {
        this.reads.push(uuid);
        return this.values[uuid];
      },
      write: (uuid, value) => {
        this.writes.push(value.toString('hex'));
        this.values[uuid] = value;
      },
      close: () => {
        if (this.central === central) this.central = null;
      },
    };
  }
}

export const serviceData = (uuid, data) => new Map([[fullUuid(uuid), hex(data)]]);

export const packet = (address, fields = {}) => ({
  address,
  name: null,
  rssi: -60,
  serviceUuids: [],
  manufacturerData: [],
  serviceData: new Map(),
  ...fields,
});

/** Gives the ciphertext and the tag, in hex. */
export function seal(key, nonce, plain, associated?) {
  const cipher = createCipheriv('aes-128-ccm', hex(key), hex(nonce), { authTagLength: 4 });
  if (associated) cipher.setAAD(hex(associated), { plaintextLength: plain.length / 2 });
  const sealed = Buffer.concat([cipher.update(hex(plain)), cipher.final()]);
  return [sealed.toString('hex'), cipher.getAuthTag().toString('hex')];
}

export function sealedBthome(key, address, counter, objects) {
  const count = Buffer.from(Uint32Array.of(counter).buffer).toString('hex');
  const [ciphertext, tag] = seal(key, `${address.replaceAll(':', '')}d2fc41${count}`, objects);
  return `41${ciphertext}${count}${tag}`;
}

export const nthAddress = (n) =>
  `5E:00:00:${n
    .toString(16)
    .padStart(6, '0')
    .replace(/..(?=.)/g, '$&:')}`.toUpperCase();
