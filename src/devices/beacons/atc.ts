// The two custom firmwares of Xiaomi's room thermometers. Sources are credited in docs/bridge.md.
import { withDecimals } from '../../common/decimals.ts';
import { fullUuid } from '../../radio/uuid.ts';
import { addressBytes } from '../bytes.ts';
import { addressText, type BeaconFormat, type BeaconFrame, decrypt, type Leaf, reversed } from './beacon.ts';

export const ENVIRONMENTAL_SENSING = fullUuid('181a');

/** The length, type and UUID of the structure that carries an encrypted frame. */
const ENCRYPTED_HEADER = Buffer.from('0e161a18', 'hex');

const header = (sender: Buffer, counter: number): Leaf[] => [
  ['MACAddress', addressText(sender)],
  ['MessageCounter', String(counter)],
];

const climate = (data: Buffer): Leaf[] => [
  ['Temperature', withDecimals(data.readInt16LE(0) / 100, 2)],
  ['Humidity', withDecimals(data.readUInt16LE(2) / 100, 2)],
];

function encrypted(data: Buffer, sender: Buffer, key: Buffer | undefined): BeaconFrame {
  const leaves = header(sender, data.readUInt8(0));
  const plain = decrypt(key, {
    nonce: Buffer.concat([reversed(sender), ENCRYPTED_HEADER, data.subarray(0, 1)]),
    ciphertext: data.subarray(1, 7),
    tag: data.subarray(7),
    associated: Buffer.of(0x11),
  });
  if (!plain) return { leaves, locked: true };
  return { leaves: [...leaves, ...climate(plain), ['BatteryLevel', String(plain[4])]], locked: false };
}

export const pvvx: BeaconFormat = {
  id: 'pvvx',
  type: 'PVVX',
  read({ serviceData, address }, keys) {
    const data = serviceData.get(ENVIRONMENTAL_SENSING);
    if (data?.length === 11) return encrypted(data, addressBytes(address), keys(address));
    if (!data || data.length < 15) return null;
    return {
      leaves: [
        ...header(reversed(data.subarray(0, 6)), data.readUInt8(13)),
        ...climate(data.subarray(6)),
        ['BatteryLevel', String(data[12])],
        ['BatteryVolts', withDecimals(data.readUInt16LE(10) / 1000, 3)],
      ],
    };
  },
};

export const atc1441: BeaconFormat = {
  id: 'atc1441',
  type: 'ATC1441',
  read({ serviceData }) {
    const data = serviceData.get(ENVIRONMENTAL_SENSING);
    if (data?.length !== 13) return null;
    return {
      leaves: [
        ...header(data.subarray(0, 6), data.readUInt8(12)),
        ['Temperature', withDecimals(data.readInt16BE(6) / 10, 1)],
        ['Humidity', String(data[8])],
        ['BatteryLevel', String(data[9])],
        ['BatteryVolts', withDecimals(data.readUInt16BE(10) / 1000, 3)],
      ],
    };
  },
};
