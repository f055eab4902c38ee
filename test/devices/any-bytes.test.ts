import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BATTERY_LEVEL } from '../../src/devices/battery-service.ts';
import { CATALOGUE } from '../../src/devices/catalogue.ts';
import { TP25, tp25Frame } from '../../src/devices/thermopro/tp25.ts';
import { togrillFrame } from '../../src/devices/togrill.ts';
import { ADDRESS, fleetRig } from '../support/fleet-rig.ts';
import { emulatorsOf } from './emulators.ts';

const RUNS = { seed: 225, numRuns: 800 };
const RANGES = { battery: [0, 100], propane: [0, 100], humidity: [0, 100], pressure: [200, 1300] };
const TEMPERATURE = [-100, 1000];
const NOTHING = { address: ADDRESS, name: null, rssi: null, serviceUuids: [], manufacturerData: [] };

const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xff));
const bytesOf = (length) => fc.array(byte, { minLength: length, maxLength: length }).map((all) => Buffer.from(all));
const bytes = fc.oneof(fc.nat(20), fc.nat(48)).chain(bytesOf);
/** Random bytes would never get past a checksum. */
const values = fc.oneof(
  { arbitrary: bytes, weight: 4 },
  bytesOf(15).map((data) => tp25Frame(TP25.type.report, ...data)),
  fc.tuple(fc.constantFrom(0xa0, 0xa1), bytes).map(([type, data]) => togrillFrame(Buffer.of(type, ...data))),
);

/** A real frame with its head kept, so that it is still recognised, and the rest replaced, cut or extended. */
const damaged = (frame) =>
  fc
    .tuple(fc.nat(12), bytesOf(48), fc.oneof(fc.constant(frame.length), fc.nat(48)))
    .map(([kept, noise, length]) => Buffer.concat([frame.subarray(0, kept), noise], length));

function advertisementsOf(family) {
  const real = emulatorsOf(family).map(({ create }) => ({ ...NOTHING, ...create({ probes: [60, 70] }).advertise() }));
  return fc.constantFrom(...real).chain((advertisement) =>
    fc.record({
      address: fc.oneof(fc.constant(ADDRESS), fc.string()),
      name: fc.oneof(fc.constant(advertisement.name), fc.option(fc.string())),
      serviceUuids: fc.constantFrom(advertisement.serviceUuids, []),
      serviceData: fc
        .tuple(
          ...[...(advertisement.serviceData ?? [])].map(([uuid, data]) => fc.tuple(fc.constant(uuid), damaged(data))),
        )
        .map((entries) => new Map(entries)),
      manufacturerData: fc.array(fc.oneof(bytes, ...advertisement.manufacturerData.map(damaged)), { maxLength: 3 }),
    }),
  );
}

/** Each `[uuid, value]` that the family's emulators send to its driver. */
async function valuesSentBy(family) {
  const { radio, clock, pass } = fleetRig();
  const sent = [];
  const noted = (uuid, value) => {
    if (family.characteristics?.includes(uuid)) sent.push([uuid, value]);
    return value;
  };
  for (const [n, { create }] of emulatorsOf(family).entries()) {
    const device = create({ probes: [60, 70] }, clock, `70:91:8F:00:00:${10 + n}`);
    const accept = device.accept.bind(device);
    device.accept = (central) => {
      const session = accept({ ...central, notify: (uuid, value) => central.notify(uuid, noted(uuid, value)) });
      return { ...session, read: (uuid) => noted(uuid, session.read(uuid)) };
    };
    radio.add(device);
  }
  await pass(3);
  return sent;
}

/** Whether the measurement held a temperature. Throws for an impossible value. */
function check(measurement) {
  if (!measurement) return false;
  const { probes = {}, heating = {}, dewPoint } = measurement;
  const ranged = [
    ...[...Object.values(probes), ...Object.values(heating), dewPoint].map((value) => [value, TEMPERATURE]),
    ...Object.entries(RANGES).map(([name, range]) => [measurement[name], range]),
    ...Object.keys(probes).map((index) => [index % 100, [1, 8]]),
  ];
  const impossible = ranged.filter(([value, [low, high]]) => value != null && !(value >= low && value <= high));
  if (impossible.length > 0) throw new Error(`impossible: ${JSON.stringify(measurement)}`);
  return Object.values(probes).some((celsius) => celsius !== null);
}

describe.each(CATALOGUE)('$id', (family) => {
  it('neither throws nor gives an impossible value, whatever the bytes', async () => {
    const uuids = fc.constantFrom(...(family.characteristics ?? []), BATTERY_LEVEL);
    const sent = (await valuesSentBy(family)).map(([uuid, value]) => fc.tuple(fc.constant(uuid), damaged(value)));
    const kinds = [advertisementsOf(family), fc.tuple(uuids, values), ...(sent.length > 0 ? [fc.oneof(...sent)] : [])];
    const frames = fc.array(fc.oneof(...kinds), { minLength: 4 });
    let temperatures = 0;
    const property = fc.property(fc.constantFrom(null, ...family.models), frames, (model, sequence) => {
      const decoder = family.createDecoder(model);
      for (const frame of sequence) {
        if (!Array.isArray(frame)) for (const each of CATALOGUE) each.identify(frame);
        if (check(Array.isArray(frame) ? decoder.value?.(...frame) : decoder.advertisement?.(frame))) temperatures++;
      }
    });
    fc.assert(property, RUNS);
    // Bytes that never get as far as a temperature would prove little.
    expect(temperatures).toBeGreaterThan(20);
  });
});
