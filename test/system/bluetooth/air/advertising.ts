const PACKET_BYTES = 31;
const GENERAL_DISCOVERABLE_LE_ONLY = Buffer.of(2, 0x01, 0x06);

export const addressBytes = (address) => Buffer.from(address.replaceAll(':', ''), 'hex').reverse();

/** Four digits for one of the Bluetooth SIG's, else all 32. */
export const shortUuid = (uuid) =>
  /^0000(.{4})-0000-1000-8000-00805f9b34fb$/.exec(uuid)?.[1] ?? uuid.replaceAll('-', '');

const uuidBytes = (uuid) => Buffer.from(shortUuid(uuid), 'hex').reverse();

function field(type, ...parts) {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.of(body.length + 1, type), body]);
}

/** The two packets that carry this data. A second manufacturer entry goes in the scan response, as on real devices. */
export function encodeAdvertisement({ name, serviceUuids = [], manufacturerData = [], serviceData = new Map() }) {
  const packets = [[], []];
  const place = (bytes, from = 0) => {
    const packet = packets.slice(from).find((fields) => Buffer.concat([...fields, bytes]).length <= PACKET_BYTES);
    if (!packet) throw new Error(`The advertisement of ${name} does not fit in two packets`);
    packet.push(bytes);
  };
  place(GENERAL_DISCOVERABLE_LE_ONLY);
  for (const [position, entry] of manufacturerData.entries()) place(field(0xff, entry), position);
  for (const [uuid, data] of serviceData)
    place(field(uuidBytes(uuid).length === 2 ? 0x16 : 0x21, uuidBytes(uuid), data));
  for (const uuid of serviceUuids.map(uuidBytes)) place(field(uuid.length === 2 ? 0x02 : 0x06, uuid));
  if (name) place(field(0x09, Buffer.from(name)));
  const [advertisement, scanResponse] = packets.map((fields) => Buffer.concat(fields));
  return { advertisement, scanResponse };
}
