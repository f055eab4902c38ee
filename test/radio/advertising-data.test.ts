import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseAdvertisingData } from '../../src/radio/advertising-data.ts';
import { fullUuid, shortUuid } from '../../src/radio/uuid.ts';

const parse = (hex) => parseAdvertisingData(Buffer.from(hex.replaceAll(' ', ''), 'hex'));

it('reads an advertisement, its padding and its scan response', () => {
  const packet =
    '020106 0503f0ff0f18 03084742 04ff330117 000000 0609 6942425100 05161a180706 04ff330122 0720 04030201 0908';
  expect(parse(packet)).toEqual({
    name: 'iBBQ',
    serviceUuids: [fullUuid('fff0'), fullUuid('180f')],
    manufacturerData: [Buffer.of(0x33, 1, 0x17), Buffer.of(0x33, 1, 0x22)],
    serviceData: new Map([
      [fullUuid('181a'), Buffer.of(7, 6)],
      [fullUuid('01020304'), Buffer.of(9, 8)],
    ]),
  });
});

it('drops a structure that is cut short, and half a UUID', () => {
  expect(parse('0403f0ff0f 09ff330117')).toMatchObject({ serviceUuids: [fullUuid('fff0')], manufacturerData: [] });
});

it('gives only whole UUIDs, whatever the bytes', () => {
  const bytes = fc.array(fc.oneof(fc.nat(255), fc.nat(9), fc.constantFrom(22, 32, 33)), { size: 'medium' });
  const property = fc.property(bytes, (packet) => {
    const { serviceUuids, serviceData } = parseAdvertisingData(Buffer.from(packet));
    for (const uuid of [...serviceUuids, ...serviceData.keys()]) expect(uuid).toHaveLength(36);
  });
  fc.assert(property, { seed: 225, numRuns: 1000 });
});

it('gives a UUID one form, however it is written, and a short one only where it has one', () => {
  const property = fc.property(fc.uuid(), fc.nat(0xffff), (long, number) => {
    const short = number.toString(16).padStart(4, '0');
    const full = `0000${short}-0000-1000-8000-00805f9b34fb`;
    expect([short.toUpperCase(), `0000${short}`, full].map(fullUuid)).toEqual([full, full, full]);
    expect(fullUuid(long.replaceAll('-', '').toUpperCase())).toBe(long);
    expect([shortUuid(full), shortUuid(long)]).toEqual([short, null]);
  });
  fc.assert(property, { seed: 225 });
});
