// iBeacon and Eddystone. Sources are credited in docs/bridge.md.
import { withDecimals } from '../../common/decimals.ts';
import { fullUuid } from '../../radio/uuid.ts';
import { type BeaconFormat, type BeaconFrame, type Leaf, manufacturerEntry } from './beacon.ts';

const EDDYSTONE = fullUuid('feaa');
const FRAME = { uid: 0x00, url: 0x10, telemetry: 0x20 };
/** Eddystone states its power at 0 m, and iBeacon at 1 m. */
const FIRST_METRE_DB = 41;
const SCHEMES = ['http://www.', 'https://www.', 'http://', 'https://'];
const DOMAINS = ['.com', '.org', '.edu', '.net', '.info', '.biz', '.gov'];
const ABBREVIATIONS = [...DOMAINS.map((domain) => `${domain}/`), ...DOMAINS];

const distance = (powerAtOneMetre: number, rssi: number | null): Leaf[] =>
  rssi === null ? [] : [['Distance', withDecimals(10 ** ((powerAtOneMetre - rssi) / 20), 2)]];

export const ibeacon: BeaconFormat = {
  id: 'ibeacon',
  type: 'iBeacon',
  read(advertisement) {
    const data = manufacturerEntry(advertisement, '4c000215', (length) => length >= 25);
    if (!data) return null;
    return {
      leaves: [
        ['UUID', fullUuid(data.toString('hex', 4, 20))],
        ['Major', String(data.readUInt16BE(20))],
        ['Minor', String(data.readUInt16BE(22))],
        ...distance(data.readInt8(24), advertisement.rssi),
      ],
    };
  },
};

function urlOf(data: Buffer): string {
  const spell = (byte: number): string =>
    ABBREVIATIONS[byte] ?? (byte >= 33 && byte <= 126 ? String.fromCharCode(byte) : '');
  return (SCHEMES[data.readUInt8(2)] ?? '') + [...data.subarray(3)].map(spell).join('');
}

function telemetry(data: Buffer): BeaconFrame {
  if (data[1] !== 0) return { leaves: [] };
  return {
    leaves: [
      ['Voltage', String(data.readUInt16BE(2))],
      ['Temperature', withDecimals(data.readInt16BE(4) / 256, 2)],
      ['Count', String(data.readUInt32BE(6))],
      ['Uptime', String(data.readUInt32BE(10))],
    ],
    units: { Voltage: 'mV' },
  };
}

export const eddystone: BeaconFormat = {
  id: 'eddystone',
  type: 'Eddystone',
  read({ serviceData, rssi }) {
    const data = serviceData.get(EDDYSTONE);
    if (!data || data.length < 3) return null;
    if (data[0] === FRAME.telemetry) return data.length === 14 ? telemetry(data) : null;
    const range = distance(data.readInt8(1) - FIRST_METRE_DB, rssi);
    if (data[0] === FRAME.url) return { leaves: [...range, ['URL', urlOf(data)]] };
    if (data[0] !== FRAME.uid || (data.length !== 18 && data.length !== 20)) return null;
    return {
      leaves: [...range, ['Namespace', data.toString('hex', 2, 12)], ['Instance', data.toString('hex', 12, 18)]],
    };
  },
};
