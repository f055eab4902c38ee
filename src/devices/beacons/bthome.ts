// BTHome v2. Sources are credited in docs/bridge.md.
import { fullUuid } from '../../radio/uuid.ts';
import { addressBytes } from '../bytes.ts';
import {
  addressText,
  type BeaconFormat,
  type BeaconFrame,
  decrypt,
  type Leaf,
  plainNumber,
  reversed,
} from './beacon.ts';
import { BINARIES, BUTTON_EVENTS, DIMMER_EVENTS, NUMBERS } from './bthome-objects.ts';

export const BTHOME = fullUuid('fcd2');

const HAS = { encryption: 0x01, address: 0x02 };
const ID = { button: 0x3a, dimmer: 0x3c, text: 0x53, raw: 0x54 };
/** The counter and the tag. */
const TRAILER_BYTES = 8;
const LOCKED: BeaconFrame = { leaves: [], locked: true };

/** One without a payload is not published, but takes its place in the numbering. */
type Value = readonly [leaf: string, payload: string | undefined, unit?: string | undefined];
type Layout = readonly [bytes: number, read: (data: Buffer) => Value[]];

function dimmer(data: Buffer): Value[] {
  const event = DIMMER_EVENTS.get(data.readUInt8());
  return [
    ['Dimmer', event],
    ['DimmerSteps', event && String(data[1])],
  ];
}

function layoutOf(id: number, firstByte: number): Layout | null {
  if (id === ID.button) return [1, () => [['Button', BUTTON_EVENTS.get(firstByte)]]];
  if (id === ID.dimmer) return [2, dimmer];
  if (id === ID.text) return [1 + firstByte, (data) => [['Text', data.toString('utf8', 1)]]];
  if (id === ID.raw) return [1 + firstByte, (data) => [['Raw', data.toString('hex', 1)]]];
  const binary = BINARIES.get(id);
  if (binary) return [1, () => [[binary, firstByte ? '1' : '0']]];
  const [leaf, format, factor = 1, unit] = NUMBERS.get(id) ?? [];
  if (!leaf || !format) return null;
  const bytes = Number(format.slice(1)) / 8;
  const integer = (data: Buffer): number => (format[0] === 's' ? data.readIntLE(0, bytes) : data.readUIntLE(0, bytes));
  return [bytes, (data) => [[leaf, plainNumber(integer(data) * factor), unit]]];
}

/** Objects carry no length, so one that is unknown hides all that follow it. */
function* valuesOf(objects: Buffer): Generator<Value> {
  for (let at = 0; at + 2 <= objects.length; ) {
    const [bytes, read] = layoutOf(objects.readUInt8(at), objects.readUInt8(at + 1)) ?? [];
    if (!bytes || !read || at + 1 + bytes > objects.length) return;
    yield* read(objects.subarray(at + 1, at + 1 + bytes));
    at += 1 + bytes;
  }
}

function frameOf(objects: Buffer, counter?: number): BeaconFrame {
  const leaves: Leaf[] = [];
  const units: Record<string, string> = {};
  const counts = new Map<string, number>();
  for (const [leaf, payload, unit] of valuesOf(objects)) {
    const earlier = counts.get(leaf) ?? 0;
    counts.set(leaf, earlier + 1);
    const name = earlier === 0 ? leaf : `${leaf}_${earlier}`;
    if (payload !== undefined) leaves.push([name, payload]);
    if (unit) units[name] = unit;
  }
  const packetId = leaves.find(([name]) => name === 'MessageCounter')?.[1];
  return { leaves, units, counter, locked: false, packetId: packetId === undefined ? counter : Number(packetId) };
}

export const bthome: BeaconFormat = {
  id: 'bthome',
  type: 'BTHome',
  read({ serviceData, address }, keys) {
    const data = serviceData.get(BTHOME);
    const flags = data?.[0] ?? 0;
    if (!data || flags >> 5 !== 2) return null;
    const sender = flags & HAS.address ? reversed(data.subarray(1, 7)) : addressBytes(address);
    const body = data.subarray(flags & HAS.address ? 7 : 1);
    const key = keys(addressText(sender));
    // Anyone could send plain text in the name of a device that has a key.
    if (!(flags & HAS.encryption)) return key ? LOCKED : frameOf(body);
    if (body.length <= TRAILER_BYTES) return LOCKED;
    const counter = body.subarray(-TRAILER_BYTES, -4);
    const objects = decrypt(key, {
      nonce: Buffer.concat([sender, Buffer.of(0xd2, 0xfc, flags), counter]),
      ciphertext: body.subarray(0, -TRAILER_BYTES),
      tag: body.subarray(-4),
    });
    return objects ? frameOf(objects, counter.readUInt32LE()) : LOCKED;
  },
};
