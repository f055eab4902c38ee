import type { Advertisement } from './radio.ts';
import { fullUuid } from './uuid.ts';

const SHORT_NAME = 0x08;
const COMPLETE_NAME = 0x09;
const MANUFACTURER_DATA = 0xff;
/** The bytes in a UUID, by the type of the structure that holds it. */
const IN_SERVICE_LIST: Record<number, number> = { 2: 2, 3: 2, 4: 4, 5: 4, 6: 16, 7: 16 };
const IN_SERVICE_DATA: Record<number, number> = { 22: 2, 32: 4, 33: 16 };

const uuidOf = (littleEndian: Buffer): string => fullUuid(Buffer.from(littleEndian).reverse().toString('hex'));

/** Reads a packet as it was on the air, with or without its scan response. A structure that is cut short is dropped. */
export function parseAdvertisingData(packet: Buffer): Omit<Advertisement, 'address' | 'rssi'> {
  let name: string | null = null;
  const serviceUuids: string[] = [];
  const manufacturerData: Buffer[] = [];
  const serviceData = new Map<string, Buffer>();
  for (let at = 0, end = 0; at < packet.length; at = end) {
    end = at + 1 + packet.readUInt8(at);
    // Zeros can pad an advertisement up to its scan response.
    if (end === at + 1 || end > packet.length) continue;
    const type = packet.readUInt8(at + 1);
    const body = packet.subarray(at + 2, end);
    const [listed, prefix] = [IN_SERVICE_LIST[type], IN_SERVICE_DATA[type]];
    if (listed) {
      for (let to = listed; to <= body.length; to += listed) serviceUuids.push(uuidOf(body.subarray(to - listed, to)));
    } else if (prefix && body.length >= prefix) {
      serviceData.set(uuidOf(body.subarray(0, prefix)), body.subarray(prefix));
    } else if (type === MANUFACTURER_DATA && body.length >= 2) {
      manufacturerData.push(body);
    } else if (type === COMPLETE_NAME || (type === SHORT_NAME && name === null)) {
      name = body.toString().split('\0')[0] || null;
    }
  }
  return { name, serviceUuids, manufacturerData, serviceData };
}
