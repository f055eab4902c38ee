import type { Advertisement } from '../../radio/radio.ts';
import { shortUuid } from '../../radio/uuid.ts';

const TYPE = { name: 0x09, manufacturerData: 0xff };
/** By the bytes in the UUID. */
const LIST_TYPES = new Map([
  [2, 0x03],
  [16, 0x07],
]);
const serviceDataType = (uuid: Buffer): number => (uuid.length === 2 ? 0x16 : 0x21);
const MAX_BODY_BYTES = 254;

const uuidBytes = (uuid: string): Buffer => Buffer.from(shortUuid(uuid) ?? uuid.replaceAll('-', ''), 'hex').reverse();

function structure(type: number, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts).subarray(0, MAX_BODY_BYTES);
  return body.length === 0 ? body : Buffer.concat([Buffer.of(body.length + 1, type), body]);
}

/** The packet as upper-case hex. Radios hand over only its fields, so it has no flags and an order of its own. */
export function rawAdvertisement({ name, serviceUuids, serviceData, manufacturerData }: Advertisement): string {
  const uuids = serviceUuids.map(uuidBytes);
  return Buffer.concat([
    ...[...LIST_TYPES].map(([bytes, type]) => structure(type, ...uuids.filter(({ length }) => length === bytes))),
    ...[...serviceData].map(([uuid, data]) => structure(serviceDataType(uuidBytes(uuid)), uuidBytes(uuid), data)),
    ...manufacturerData.map((entry) => structure(TYPE.manufacturerData, entry)),
    structure(TYPE.name, Buffer.from(name ?? '')),
  ])
    .toString('hex')
    .toUpperCase();
}
