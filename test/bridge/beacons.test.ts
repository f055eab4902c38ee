import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rawAdvertisement } from '../../src/bridge/broadcasters/raw.ts';
import { NUMBERS } from '../../src/devices/beacons/bthome-objects.ts';
import { readBeacon } from '../../src/devices/beacons/index.ts';
import { parseAdvertisingData } from '../../src/radio/advertising-data.ts';
import { fullUuid } from '../../src/radio/uuid.ts';
import { decoded } from '../devices/frames.ts';
import { runProgram } from '../support/program.ts';
import { hasShared, readSharedJson } from '../support/shared.ts';
import { hex, packet, seal, sealedBthome, serviceData } from './support/gadgets.ts';

const KEY = '00112233445566778899aabbccddeeff';
const ADDRESS = '11:22:33:44:55:66';
const BACKWARDS = '665544332211';

const lines = (frame) => Object.entries(decoded({ rssi: -70, ...frame }).topics).map((leaf) => leaf.join('='));
/** Without Type and RSSI. */
const leaves = (uuid, data, bindKey?) =>
  lines({ serviceData: { [uuid]: data }, bindKey })
    .slice(2)
    .join(' ');

test.skipIf(!hasShared)('pitwatch decode gives exactly the topics of every captured frame', async () => {
  const vectors = readSharedJson('vectors/broadcasters.json');
  const input = vectors.map(({ id, family, expect, source, ...frame }) => JSON.stringify(frame)).join('\n');
  const printed = (await runProgram(['decode'], { input })).stdout.trim().split('\n').map(JSON.parse);
  expect(printed).toHaveLength(vectors.length);
  for (const [position, { id, family, expect: right }] of vectors.entries()) {
    const { topics } = printed[position];
    const got = Object.entries(topics).map(([leaf, text]) => [leaf, typeof right[leaf] === 'number' ? +text : text]);
    expect(got, id).toEqual(Object.entries(right));
    expect(printed[position].family ?? 'none', id).toBe(family);
  }
});

describe('iBeacon', () => {
  const frame = '4c000215000102030405060708090a0b0c0d0e0f0102fffec5';

  test('is found behind other manufacturer data, and at any distance', () => {
    expect(lines({ manufacturerData: ['ffff00', frame], rssi: -105 })).toEqual([
      ...['Type=iBeacon', 'RSSI=-105', 'UUID=00010203-0405-0607-0809-0a0b0c0d0e0f'],
      ...['Major=258', 'Minor=65534', 'Distance=199.53'],
    ]);
  });

  test('has no distance without a signal', () => {
    expect(Object.keys(decoded({ manufacturerData: frame }).topics)).toEqual(['Type', 'UUID', 'Major', 'Minor']);
  });
});

test.each([
  [
    'feaa',
    `00e3${'ab'.repeat(10)}${'cd'.repeat(6)}`,
    `Distance=1.00 Namespace=${'ab'.repeat(10)} Instance=${'cd'.repeat(6)}`,
  ],
  ['feaa', '10e3006162200163640d', 'Distance=1.00 URL=http://www.ab.org/cd.gov'],
  ['feaa', '20000bb815ff0000000200000003', 'Voltage=3000 Temperature=22.00 Count=2 Uptime=3'],
  ['feaa', '20000bb880000000000200000003', 'Voltage=3000 Temperature=-128.00 Count=2 Uptime=3'],
  ['feaa', '20010bb880000000000200000003', ''],
  [
    '181a',
    '112233445566ff9c2d500bb807',
    `MACAddress=${ADDRESS} MessageCounter=7 Temperature=-10.0 Humidity=45 BatteryLevel=80 BatteryVolts=3.000`,
  ],
  [
    '181a',
    `${BACKWARDS}18fc9411b80b500700`,
    `MACAddress=${ADDRESS} MessageCounter=7 Temperature=-10.00 Humidity=45.00 BatteryLevel=80 BatteryVolts=3.000`,
  ],
  ['fcd2', '40580304138a013e01000100', 'Temperature=1.05 Pressure=1008.83 Count=65537'],
  ['fcd2', '443a003a043c0203', 'Button_1=long_press Dimmer=rotate_right DimmerSteps=3'],
  ['fcd2', '40530248695401ff1a01', 'Text=Hi Raw=ff Door=1'],
  ['fcd2', '4062ffffffff015002ca', 'Speed=-0.000001 BatteryLevel=80'],
])('%s %s says %s', (uuid, data, right) => expect(leaves(uuid, data)).toBe(right));

test.each([
  ['an exact tie', '40200000071010021900', 'Formaldehyde=0.2'],
  ['an unknown and a short object', '4020000007034d01090410010a0a100150', 'BatteryLevel=80'],
  ['an object that overruns the frame', '40200000070a1001500410050102', 'BatteryLevel=80'],
  ['three bytes of capability', '60200000072801000a100150', 'BatteryLevel=80'],
  ['floats', '4050000007014c040000ac41054804cdcc2c42', 'Temperature=21.5 Illuminance=43'],
  ['motion in the dark', '4050f607070f0003010000', 'Light=0 Motion=1'],
])('MiBeacon with %s', (_, data, right) => {
  expect(leaves('fe95', data)).toBe(`MACAddress=${ADDRESS} MessageCounter=7 ${right}`);
});

test('BeeWi and RuuviTag', () => {
  expect(lines({ manufacturerData: '0d00080c010650' }).slice(2)).toEqual(['Status=1', 'Battery=80']);
  expect(lines({ manufacturerData: `990405f8304e20ffff0001ffff8000ffe0ff0007${'ff'.repeat(6)}` }).slice(2)).toEqual([
    ...['Temperature=-10', 'Humidity=50', 'AccelerationX=1', 'AccelerationY=-1', 'TxPower=-40', 'MessageCounter=7'],
  ]);
});

test.each([
  { manufacturerData: '0d00090c010650' },
  { manufacturerData: '4c00021500' },
  { serviceData: { fcd2: '2002ca09' } },
  { serviceData: { '181a': '00'.repeat(14) } },
  { serviceData: { fe95: '5020aa01' } },
])('%j publishes nothing', (frame) => expect(lines(frame)).toEqual([]));

describe('encrypted', () => {
  const [miText, miTag] = seal(KEY, `${BACKWARDS}aa0107010000`, '041002d700', '11');
  const header = `MACAddress=${ADDRESS} MessageCounter=7`;
  const frames = [
    ['fe95', `4858aa0107${miText}010000${miTag}`, header, `${header} Temperature=21.5`],
    [
      '181a',
      `07${seal(KEY, `${BACKWARDS}0e161a1807`, '660894115000', '11').join('')}`,
      header,
      `${header} Temperature=21.50 Humidity=45.00 BatteryLevel=80`,
    ],
    ['fcd2', sealedBthome(KEY, ADDRESS, 7, '026608'), '', 'Temperature=21.5'],
  ];

  test.each(frames)('%s opens only with its key, and only if untouched', (uuid, data, locked, open) => {
    expect(leaves(uuid, data, KEY)).toBe(open);
    expect(decoded({ serviceData: { [uuid]: data }, bindKey: KEY }).values.temperature).toBe(21.5);
    expect(leaves(uuid, data)).toBe(locked);
    expect(leaves(uuid, data, 'ff'.repeat(16))).toBe(locked);
    expect(leaves(uuid, `${data.slice(0, -2)}${data.endsWith('00') ? '01' : '00'}`, KEY)).toBe(locked);
  });

  test.each(frames)('%s gives no temperature once any bit of its sealed part is changed', (uuid, data) => {
    // The flags in front can turn it into a plain frame, which says something else.
    const first = { fe95: 2, fcd2: 1 }[uuid] ?? 0;
    const property = fc.property(fc.integer({ min: first, max: data.length / 2 - 1 }), fc.nat(7), (at, bit) => {
      const changed = hex(data);
      changed[at] ^= 1 << bit;
      expect(leaves(uuid, changed.toString('hex'), KEY)).not.toContain('Temperature');
    });
    fc.assert(property, { seed: 6 });
  });

  test('plain BTHome is not believed of a device that has a key', () =>
    expect(leaves('fcd2', '40026608', KEY)).toBe(''));
});

test('no bytes make a decoder throw, or give a leaf that cannot be in a topic', () => {
  const noise = fc.uint8Array({ maxLength: 26, size: 'max' }).map((all) => Buffer.from(all).toString('hex'));
  const after = (...heads) => fc.tuple(fc.constantFrom('', ...heads), noise).map((parts) => parts.join(''));
  const services = fc.constantFrom('feaa', 'fe95', '181a', 'fcd2');
  const starts = ['10', '20', '40', '41', '43', '402000000704', '4858', '7020'];
  let read = 0;
  const property = fc.property(
    services,
    after(...starts),
    after('4c000215', '0d00080c', '990405'),
    fc.boolean(),
    (uuid, data, entry, keyed) => {
      const advertisement = packet(ADDRESS, { serviceData: serviceData(uuid, data), manufacturerData: [hex(entry)] });
      for (const [leaf, payload] of readBeacon(advertisement, () => (keyed ? hex(KEY) : undefined))?.leaves ?? []) {
        if (!/^\w+$/.test(leaf) || /^(NaN|nan|undefined)$/.test(payload)) return false;
        read++;
      }
    },
  );
  fc.assert(property, { seed: 6, numRuns: 3000 });
  expect(read).toBeGreaterThan(3000);
});

test('any run of BTHome numbers is read in order, and a frame that is cut short keeps its whole objects', () => {
  const objects = fc.constantFrom(...NUMBERS).chain(([id, [leaf, format, factor = 1]]) => {
    const bits = Number(format.slice(1));
    const min = format[0] === 's' ? -(2 ** (bits - 1)) : 0;
    return fc.bigInt(BigInt(min), BigInt(min + 2 ** bits - 1)).map((raw) => ({
      bytes: [id, ...Array.from({ length: bits / 8 }, (_, at) => Number(BigInt.asUintN(8, raw >> BigInt(8 * at))))],
      said: [expect.stringMatching(`^${leaf}(_\\d)?$`), expect.closeTo(Number(raw) * factor, 6)],
    }));
  });
  const property = fc.property(fc.array(objects, { minLength: 1, maxLength: 6 }), fc.nat(1), (all, cut) => {
    const frame = Buffer.of(0x40, ...all.flatMap(({ bytes }) => bytes));
    const { topics } = decoded({ serviceData: { fcd2: frame.toString('hex', 0, frame.length - cut) } });
    const said = Object.entries(topics)
      .slice(1)
      .map(([leaf, payload]) => [leaf, Number(payload)]);
    expect(said).toEqual(all.slice(0, all.length - cut).map((object) => object.said));
  });
  fc.assert(property, { seed: 6, numRuns: 500 });
});

test('a MiBeacon temperature is found among any objects that are not known', () => {
  // Their low bytes are those of known objects.
  const unknown = fc
    .tuple(
      fc.constantFrom(0x03, 0x04, 0x06, 0x0d),
      fc.integer({ min: 0x50, max: 0xff }),
      fc.uint8Array({ maxLength: 5 }),
    )
    .map(([low, high, data]) => Buffer.of(low, high, data.length, ...data).toString('hex'));
  const others = fc.array(unknown, { maxLength: 2 }).map((all) => all.join(''));
  const property = fc.property(others, fc.integer({ min: -0x8000, max: 0x7fff }), others, (before, tenths, after) => {
    const word = Buffer.from(Int16Array.of(tenths).buffer).toString('hex');
    expect(leaves('fe95', `4020000007${before}041002${word}${after}`)).toBe(
      `MACAddress=${ADDRESS} MessageCounter=7 Temperature=${(tenths / 10).toFixed(1)}`,
    );
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});

test('a raw advertisement holds every field of its packet', () => {
  const bytes = (minLength) => fc.uint8Array({ minLength, maxLength: 26 }).map((all) => Buffer.from(all));
  const short = fc.nat(0xffff).map((number) => fullUuid(number.toString(16)));
  const packets = fc.record({
    name: fc.option(fc.string({ unit: 'grapheme', minLength: 1, maxLength: 8 })),
    serviceUuids: fc.tuple(fc.array(short), fc.array(fc.uuid(), { maxLength: 2 })).map((lists) => lists.flat()),
    manufacturerData: fc.array(bytes(2), { maxLength: 3 }),
    serviceData: fc.array(fc.tuple(fc.oneof(short, fc.uuid()), bytes(0))).map((entries) => new Map(entries)),
  });
  const property = fc.property(packets, (fields) => {
    expect(parseAdvertisingData(hex(rawAdvertisement(packet(ADDRESS, fields))))).toEqual(fields);
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});
