import { describe, expect, it } from 'vitest';
import { CombustionEmulator } from '../../src/emulators/combustion.ts';
import { GoveeEmulator } from '../../src/emulators/govee.ts';
import { TempSpikeEmulator } from '../../src/emulators/tempspike.ts';
import { fleetRig, rigWith } from '../support/fleet-rig.ts';
import { decoded, valuesOf } from './frames.ts';

describe('Govee', () => {
  const govee = (service, manufacturerData) => valuesOf({ serviceUuids: [service], manufacturerData });
  const IBEACON = `4c000215${'00'.repeat(21)}`;
  const H5182 = '445566 01000101 d0 01 86 fe0c ffff 06 ffff 2454';

  it.each([
    ['alone', H5182],
    ['with the iBeacon glued on', H5182 + IBEACON],
    ['after the iBeacon', [IBEACON, H5182]],
  ])('reads a frost and an empty socket, %s', (_, data) => {
    expect(govee('8251', data)).toEqual({ probe1: -5, probe2: null, probe1High: null, probe2High: 93, battery: 80 });
  });

  it.each(['GVH5182_5566', 'Govee_H5182_5566'])('is known by the name %s too', (localName) => {
    expect(valuesOf({ localName, manufacturerData: H5182 }).probe1).toBe(-5);
  });

  it('numbers the probes by the turn of the frame', () => {
    expect(govee('8451', H5182.replace('d0 01', 'd0 02'))).toMatchObject({ probe3: -5, probe4: null });
    const h5055 = govee('5550', '445566 00 50 80 06 2c01 ffff ffff 06 ffff ffff ffff 0000');
    expect(h5055).toMatchObject({ probe5: 300, probe6: null, battery: 80 });
  });

  it.each([
    ['an unknown turn', '8451', H5182.replace('d0 01', 'd0 03')],
    ['a short frame', '8251', H5182.slice(0, -2)],
    ["another model's length", '8551', H5182],
    ['the iBeacon alone', '8551', IBEACON],
  ])('takes nothing from %s', (_, service, data) => {
    expect(govee(service, data)).toEqual({});
  });

  it('is not mistaken for the brand whose company id its address begins with', () => {
    const manufacturerData = '9a8766 01000101 d0 01 86 0834 ffff 0000';
    expect(decoded({ serviceUuids: ['8151'], manufacturerData }).family).toBe('govee');
  });

  it('gives few readings for many packets, and never drops the last change', async () => {
    const { radio, device, scene, pass, readings } = rigWith(GoveeEmulator, { probes: [20] });
    radio.add(device, { intervalMs: 50 });
    for (let step = 1; step <= 200; step++) {
      scene.probes = [20 + step / 10];
      await pass(0.05);
    }
    await pass(1);
    expect(readings.length).toBeLessThan(20);
    expect(readings.at(-1).probes[0].celsius).toBe(40);
  });
});

describe('a TempSpike', () => {
  const tempSpike = (manufacturerData, localName = 'TP962R (0001)') => valuesOf({ localName, manufacturerData });

  it('gives each probe its own ambient sensor', () => {
    expect(tempSpike('01 1900 3b0b 2c01')).toMatchObject({ probe2: -5, ambient: 270, ambient2: 270, battery: 100 });
  });

  it('takes nothing from a booster that sends 6 bytes, a room sensor, or a float that is no number', () => {
    expect([tempSpike('001900 3b0b2c'), tempSpike('01 1900 3b0b 2c01', 'TP357 (0001)')]).toEqual([{}, {}]);
    expect(tempSpike(`00 7200 6a0a ${'ff'.repeat(18)}`, 'TP972S').probe1).toBeNull();
  });

  it('loses only the probe that is back in its charger', async () => {
    const { pass, scene, temperatures, view } = rigWith(TempSpikeEmulator, { probes: [50, 60], ambient: 120 });
    await pass(5);
    scene.probes = [50, null];
    await pass(31);
    expect([temperatures(), view().live]).toEqual([{ 1: 50, 2: null, 101: 120, 102: null }, true]);
  });
});

describe('a Combustion probe', () => {
  /** T1 to T8 are 10, 20 and so on to 80 °C. */
  const packed = [1, 2, 3, 4, 5, 6, 7, 8].reduceRight((bits, t) => (bits << 13n) | BigInt((t * 10 + 20) * 20), 0n);
  const SENSORS = Buffer.from(packed.toString(16).padStart(26, '0'), 'hex').reverse().toString('hex');
  const probe = (mode, status, head = '01 cc1c0010') =>
    valuesOf({ manufacturerData: `c709 ${head} ${SENSORS} ${mode} ${status} 0000` });

  it('gives the sensors that it has itself chosen as core and ambient', () => {
    expect(probe('00', '00')).toMatchObject({ probe1: 10, surface: 40, ambient: 50, batteryLow: false });
    expect(probe('20', 'd5')).toMatchObject({ probe1: 30, surface: 50, ambient: 80, batteryLow: true, probeId: 2 });
  });

  it('gives only the tip in instant-read mode, and nothing in error', () => {
    expect(probe('01', 'd4').probe1).toBe(10);
    expect(probe('01', 'd4')).not.toHaveProperty('ambient');
    expect(probe('03', 'd4')).toMatchObject({ probe1: null, ambient: null });
  });

  it('is not seen in another product, or in a repeater with nothing to relay', () => {
    expect([probe('00', '00', '03 cc1c0010'), probe('00', '00', '02 00000000')]).toEqual([{}, {}]);
  });

  it('is one device by its serial number, whichever repeater relays it', async () => {
    const { radio, pass, fleet, readings, temperatures } = fleetRig();
    const scene = { probes: [55], ambient: 120, battery: 5 };
    const add = (address, serial, repeater) =>
      radio.add(new CombustionEmulator({ address, serial, repeater, scene: () => scene }));
    add('C2:00:00:00:00:01', 0x1000abcd, false);
    add('C2:00:00:00:00:02', 0x1000abcd, true);
    add('C2:00:00:00:00:03', 0x10000002, true);
    await pass(5);
    radio.remove('C2:00:00:00:00:01');
    scene.probes = [57];
    await pass(120);
    expect(fleet.all().map(({ address }) => address)).toEqual(['1000ABCD', '10000002']);
    expect(temperatures('1000abcd')).toEqual({ 1: 57, 101: 120 });
    expect(readings.every(({ live, batteryLow }) => live && batteryLow)).toBe(true);
  });
});
