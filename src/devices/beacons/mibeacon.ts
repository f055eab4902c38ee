// Xiaomi's MiBeacon. Sources are credited in docs/bridge.md.
import { withDecimals } from '../../common/decimals.ts';
import { fullUuid } from '../../radio/uuid.ts';
import { addressBytes } from '../bytes.ts';
import { addressText, type BeaconFormat, decrypt, type Leaf, reversed } from './beacon.ts';

export const MIBEACON = fullUuid('fe95');

const HAS = { encryption: 0x08, address: 0x10, capability: 0x20, objects: 0x40 };
const HAS_IO_CAPABILITY = 0x20;
const HEADER_BYTES = 5;
/** The extended counter and the tag. */
const TRAILER_BYTES = 7;
const FIRST_CCM_VERSION = 4;

type Layout = readonly [bytes: number, read: (data: Buffer, product: number) => Leaf[]];

const whole = (name: string, bytes = 1): Layout => [bytes, (data) => [[name, String(data.readUIntLE(0, bytes))]]];
const tenths = (name: string, value: number): Leaf => [name, withDecimals(value / 10, 1)];
const float = (name: string, decimals: number): Layout => [
  4,
  (data) => (Number.isFinite(data.readFloatLE()) ? [[name, withDecimals(data.readFloatLE(), decimals)]] : []),
];

/** Two motion sensors send one fixed number for "bright" where a third sends lux. */
const BRIGHT_BY_PRODUCT = new Map([
  [0x07f6, 100],
  [0x0a8d, 256],
]);
const SENDS_LUX = 0x0a83;

function motionWithLight(data: Buffer, product: number): Leaf[] {
  const [light, bright] = [data.readUIntLE(0, 3), BRIGHT_BY_PRODUCT.get(product)];
  const motion: Leaf = ['Motion', '1'];
  if (product === SENDS_LUX) return [['Illuminance', String(light)], motion];
  return bright === undefined ? [motion] : [['Light', light === bright ? '1' : '0'], motion];
}

const kettle = (data: Buffer): Leaf[] => [
  ['Switch', String(data[0])],
  ['Temperature', String(data[1])],
];
const wholeHumidity: Layout = [1, (data) => [['Humidity', withDecimals(data.readUInt8(), 1)]]];

const OBJECTS = new Map<number, Layout>([
  [0x0003, whole('Motion')],
  [0x000f, [3, motionWithLight]],
  [0x1004, [2, (data) => [tenths('Temperature', data.readInt16LE())]]],
  [0x1005, [2, kettle]],
  [0x1006, [2, (data) => [tenths('Humidity', data.readUInt16LE())]]],
  [0x1007, whole('Illuminance', 3)],
  [0x1008, whole('Moisture')],
  [0x1009, whole('Conductivity', 2)],
  [0x100a, whole('BatteryLevel')],
  [0x100d, [4, (data) => [tenths('Temperature', data.readInt16LE()), tenths('Humidity', data.readUInt16LE(2))]]],
  [0x1010, [2, (data) => [['Formaldehyde', withDecimals(data.readUInt16LE() / 100, 1)]]]],
  [0x1012, whole('Switch')],
  [0x1013, whole('Consumable')],
  [0x1014, whole('Moisture')],
  [0x1015, whole('Smoke')],
  [0x1018, whole('Light')],
  [0x1019, whole('DoorClosed')],
  [0x4801, float('Temperature', 1)],
  [0x4802, wholeHumidity],
  [0x4803, whole('BatteryLevel')],
  [0x4805, float('Illuminance', 0)],
  [0x4808, float('Humidity', 1)],
  [0x4c01, float('Temperature', 1)],
  [0x4c02, wholeHumidity],
  [0x4c03, whole('BatteryLevel')],
  [0x4c08, float('Humidity', 1)],
]);

function leavesOf(objects: Buffer, product: number): Leaf[] {
  const leaves: Leaf[] = [];
  for (let at = 0, end = 0; at + 3 <= objects.length; at = end) {
    end = at + 3 + objects.readUInt8(at + 2);
    if (end > objects.length) break;
    const data = objects.subarray(at + 3, end);
    const [bytes, read] = OBJECTS.get(objects.readUInt16LE(at)) ?? [];
    if (bytes && read && data.length >= bytes) leaves.push(...read(data, product));
  }
  return leaves;
}

function open(frame: Buffer, body: Buffer, sender: Buffer, key: Buffer | undefined): Buffer | null {
  if (frame.readUInt16LE() >> 12 < FIRST_CCM_VERSION || body.length <= TRAILER_BYTES) return null;
  return decrypt(key, {
    nonce: Buffer.concat([reversed(sender), frame.subarray(2, HEADER_BYTES), body.subarray(-TRAILER_BYTES, -4)]),
    ciphertext: body.subarray(0, -TRAILER_BYTES),
    tag: body.subarray(-4),
    associated: Buffer.of(0x11),
  });
}

export const mibeacon: BeaconFormat = {
  id: 'mibeacon',
  type: 'Xiaomi Mijia',
  read({ serviceData, address }, keys) {
    const frame = serviceData.get(MIBEACON);
    if (!frame || frame.length < HEADER_BYTES) return null;
    const control = frame.readUInt16LE();
    let at = HEADER_BYTES + (control & HAS.address ? 6 : 0);
    if (at > frame.length) return null;
    const sender = control & HAS.address ? reversed(frame.subarray(HEADER_BYTES, at)) : addressBytes(address);
    if (control & HAS.capability) at += (frame[at] ?? 0) & HAS_IO_CAPABILITY ? 3 : 1;
    const header: Leaf[] = [
      ['MACAddress', addressText(sender)],
      ['MessageCounter', String(frame[4])],
    ];
    if (!(control & HAS.objects)) return { leaves: header };
    const body = frame.subarray(at);
    const objects = control & HAS.encryption ? open(frame, body, sender, keys(addressText(sender))) : body;
    if (!objects) return { leaves: header, locked: true };
    return { leaves: [...header, ...leavesOf(objects, frame.readUInt16LE(2))], locked: false };
  },
};
