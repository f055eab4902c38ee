import { varint } from './framing.ts';

const PROPERTY_BITS = { read: 0x02, writeWithoutResponse: 0x04, write: 0x08, notify: 0x10, indicate: 0x20 };
const CLIENT_CONFIGURATION = '00002902-0000-1000-8000-00805f9b34fb';

const isShort = (uuid) => /^0000.{4}-0000-1000-8000-00805f9b34fb$/.test(uuid);
const digitsOf = (uuid) => (isShort(uuid) ? uuid.slice(4, 8) : uuid.replaceAll('-', ''));

/** An advertisement as it is on the air. */
export function packetOf({ name, serviceUuids, manufacturerData, serviceData }) {
  const structure = (type, body) => [body.length + 1, type, ...body];
  const bytesOf = (uuid) => Buffer.from(digitsOf(uuid), 'hex').reverse();
  return Uint8Array.from([
    ...serviceUuids.flatMap((uuid) => structure(isShort(uuid) ? 0x02 : 0x06, bytesOf(uuid))),
    ...manufacturerData.flatMap((entry) => structure(0xff, entry)),
    ...[...serviceData].flatMap(([uuid, data]) => structure(isShort(uuid) ? 0x16 : 0x21, [...bytesOf(uuid), ...data])),
    ...(name ? structure(0x09, Buffer.from(name)) : []),
  ]);
}

/** Gives each characteristic a handle, and the next one to its client configuration. */
export const attributesOf = (characteristics) =>
  characteristics.map((characteristic, position) => ({ characteristic, handle: 10 + 3 * position }));

// The library's classes cannot write 64-bit numbers, and would pack them, which the firmware does not.
const number = (field, value) => [field << 3, ...varint(value)];
const nested = (field, bytes) => [(field << 3) | 2, ...varint(bytes.length), ...bytes];

/** The bytes of one `BluetoothGATTGetServicesResponse` for each service. */
export function serviceResponses(address, attributes, shortUuids) {
  const named = (uuid, shortField, handle) => {
    const halves = uuid.replaceAll('-', '').match(/.{16}/g);
    const long = halves.flatMap((half) => number(1, `0x${half}`));
    return [...(shortUuids && isShort(uuid) ? number(shortField, `0x${digitsOf(uuid)}`) : long), ...number(2, handle)];
  };
  const described = ({ characteristic: { uuid, properties }, handle }) => {
    const bits = properties.reduce((sum, property) => sum | PROPERTY_BITS[property], 0);
    const sends = bits & (PROPERTY_BITS.notify | PROPERTY_BITS.indicate);
    const descriptors = sends ? nested(4, named(CLIENT_CONFIGURATION, 3, handle + 1)) : [];
    return nested(3, [...named(uuid, 5, handle), ...number(3, bits), ...descriptors]);
  };
  return [...new Set(attributes.map(({ characteristic }) => characteristic.service))].map((service) => {
    const own = attributes.filter(({ characteristic }) => characteristic.service === service);
    const body = [...named(service, 4, own[0].handle - 1), ...own.flatMap(described)];
    return Uint8Array.from([...number(1, address), ...nested(2, body)]);
  });
}
