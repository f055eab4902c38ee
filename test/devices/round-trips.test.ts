import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CATALOGUE } from '../../src/devices/catalogue.ts';
import { FrameReader, frameSchema } from '../../src/devices/frames.ts';
import { homeAssistantSensor, sensorAdvertisement } from '../../src/devices/home-assistant-sensor.ts';
import { IGRILL } from '../../src/devices/igrill/protocol.ts';
import { decodeTp25, TP25, tp25Frame } from '../../src/devices/thermopro/tp25.ts';
import { TOGRILL, togrill, togrillFrame } from '../../src/devices/togrill.ts';
import { ADDRESS, byIndex, fleetRig } from '../support/fleet-rig.ts';
import { emulatorsOf } from './emulators.ts';
import { decoded, valuesOf } from './frames.ts';

const SEEDED = { seed: 225, numRuns: 300 };
const bytesOf = (length) => fc.uint8Array({ minLength: length, maxLength: length }).map((all) => Buffer.from(all));

/** The ids of the models that have no way to send a frost. */
const NO_FROST = ['meater_original', 'inkbird_int_11p_b'];

it.each(CATALOGUE.flatMap(emulatorsOf))('$model.id shows whatever its probes feel', async ({ model, create }) => {
  const { radio, clock, pass, fleet } = fleetRig();
  const scene = { probes: Array(model.probes).fill(20), ambient: 150 };
  radio.add(create(scene, clock));
  await pass(0);
  fleet.update(fleet.all()[0].address, { adoption: 'adopted' });
  // Several families use 0 and -1 for an empty socket.
  const degrees = fc.integer({ min: NO_FROST.includes(model.id) ? 1 : -17, max: 140 }).filter((n) => n > 0 || n < -1);
  const sockets = fc.array(degrees, { minLength: model.probes, maxLength: model.probes });
  const property = fc.asyncProperty(sockets, async (probes) => {
    scene.probes = probes;
    await pass(16);
    const shown = byIndex(fleet.all()[0]);
    expect(probes.map((_, at) => shown[at + 1])).toEqual(probes.map((celsius) => expect.closeTo(celsius, 0)));
  });
  await fc.assert(property, { ...SEEDED, numRuns: 20 });
});

it.each([
  ['TP25', bytesOf(15).map((data) => tp25Frame(TP25.type.report, ...data)), (frame) => decodeTp25(TP25.replies, frame)],
  [
    'ToGrill',
    bytesOf(14).map((data) => togrillFrame(Buffer.of(TOGRILL.type.temperatures, ...data))),
    (frame) => togrill.createDecoder().value(TOGRILL.replies, frame),
  ],
])('a %s frame gives nothing once a byte is changed or its end is cut off', (_, frames, decode) => {
  const property = fc.property(frames, fc.nat(), fc.integer({ min: 1, max: 255 }), (frame, position, flips) => {
    const at = position % frame.length;
    expect(decode(frame)).toHaveProperty('probes');
    expect(decode(frame.subarray(0, at))).toBeNull();
    expect(decode(Buffer.from(frame).fill(frame[at] ^ flips, at, at + 1))).toBeNull();
  });
  fc.assert(property, SEEDED);
});

it("a Pulse's four fields are told apart, also where they run together", () => {
  const fields = fc.array(fc.integer({ min: -100, max: 1000 }), { minLength: 4, maxLength: 4 });
  const property = fc.property(fields, fc.constantFrom('', '\0'), (numbers, end) => {
    const value = Buffer.from(numbers.map((n) => String(n).padStart(4)).join('') + end).toString('hex');
    expect(Object.values(valuesOf({ characteristic: IGRILL.heating, value }).heating)).toEqual(numbers);
  });
  fc.assert(property, SEEDED);
});

it("a Home Assistant sensor's number arrives as it is, or as no reading if no probe could measure it", () => {
  const states = fc.oneof(fc.double(), fc.double({ min: -200, max: 1100 }), fc.constant(null));
  const property = fc.property(states, (celsius) => {
    const { probes } = homeAssistantSensor
      .createDecoder()
      .advertisement(sensorAdvertisement('sensor.a', null, celsius));
    expect(probes[1]).toBe(celsius !== null && celsius >= -100 && celsius <= 1000 ? celsius + 0 : null);
  });
  fc.assert(property, SEEDED);
});

describe('a frame for pitwatch decode', () => {
  it('is read the same however its bytes and its UUID are spelt', () => {
    const style = fc.record({
      upper: fc.boolean(),
      prefix: fc.constantFrom('', '0x'),
      gap: fc.constantFrom('', ...' :-'),
    });
    const property = fc.property(bytesOf(3), style, (bytes, { upper, prefix, gap }) => {
      const cased = (text) => (upper ? text.toUpperCase() : text);
      const plain = { characteristic: IGRILL.probe(1), value: bytes.toString('hex') };
      const spelt = {
        characteristic: cased(gap ? plain.characteristic : plain.characteristic.replaceAll('-', '')),
        value: cased(prefix + plain.value.match(/../g).join(gap)),
      };
      expect(decoded(plain).values).toHaveProperty('probe1');
      expect(decoded(spelt)).toEqual(decoded(plain));
    });
    fc.assert(property, SEEDED);
  });

  it('is decoded, or refused with the name of a field, whatever its fields hold', () => {
    const hex = fc.uint8Array({ maxLength: 26, size: 'max' }).map((all) => Buffer.from(all).toString('hex'));
    const uuid = fc.constantFrom('fe95', 'fcd2', '181a', ...CATALOGUE.flatMap((each) => each.characteristics ?? []));
    const mostly = (arbitrary) => fc.oneof({ arbitrary, weight: 9 }, fc.jsonValue({ maxDepth: 1 }));
    const fields = {
      address: mostly(fc.oneof(fc.constant(ADDRESS), fc.string())),
      localName: mostly(fc.constantFrom('iBBQ', 'TP962R', 'GVH5182', 'MEATER')),
      rssi: mostly(fc.integer()),
      serviceUuids: mostly(fc.array(uuid, { maxLength: 2 })),
      manufacturerData: mostly(hex),
      serviceData: mostly(fc.dictionary(uuid, hex, { maxKeys: 2 })),
      bindKey: mostly(bytesOf(16).map((key) => key.toString('hex'))),
    };
    const frames = fc.oneof(
      fc.record(fields, { requiredKeys: [] }),
      fc.record({ address: fields.address, characteristic: mostly(uuid), value: mostly(hex) }),
    );
    const outcomes = { decoded: 0, refused: 0 };
    const property = fc.property(frames, (frame) => {
      const { data, error } = frameSchema.safeParse(frame);
      if (data) expect(new FrameReader().read(data)).toHaveProperty('values');
      for (const { path } of error?.issues ?? []) expect(Object.keys(frame)).toContain(path[0]);
      outcomes[data ? 'decoded' : 'refused']++;
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
    expect(Math.min(outcomes.decoded, outcomes.refused)).toBeGreaterThan(100);
  });
});
