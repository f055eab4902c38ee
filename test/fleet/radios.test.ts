import { describe, expect, it } from 'vitest';
import { GoveeEmulator } from '../../src/emulators/govee.ts';
import { IgrillEmulator } from '../../src/emulators/igrill.ts';
import { RadioError } from '../../src/radio/radio.ts';
import { ADDRESS, fleetRig } from '../support/fleet-rig.ts';

/** One device that both radios have heard before it is adopted. */
async function heardByBoth(Emulator = IgrillEmulator, gardenFaults = {}) {
  const rig = fleetRig({ radioNames: ['house', 'garden'], autoAdopt: false });
  const [house, garden] = rig.radios;
  const device = new Emulator({ address: ADDRESS, scene: () => ({ probes: [60] }) });
  house.add(device, { rssi: -92 });
  Object.assign(garden, gardenFaults).add(device, { rssi: -45 });
  await rig.pass(1);
  rig.fleet.update(ADDRESS, { adoption: 'adopted' });
  return { ...rig, house, garden, device };
}

async function refuse() {
  throw new RadioError('failed', 'refused');
}

describe('a device that several radios hear', () => {
  it('is one device, connected through the radio that hears it best', async () => {
    const { pass, fleet } = await heardByBoth();
    await pass(1);
    expect(fleet.all()).toMatchObject([{ state: 'polling', radio: 'garden', rssi: -45 }]);
  });

  it('gives no more readings than through one radio, and outlives the loss of either', async () => {
    const { pass, garden, readings, view } = await heardByBoth(GoveeEmulator);
    await pass(60);
    expect(readings).toHaveLength(4);
    garden.setPlugged(false);
    await pass(120);
    expect(readings.every(({ live }) => live)).toBe(true);
    expect(view()).toMatchObject({ radio: 'house', rssi: -92 });
  });

  it('moves at the next attempt when the best radio cannot connect', async () => {
    const { pass, view } = await heardByBoth(IgrillEmulator, { connect: refuse });
    await pass(2);
    expect(view()).toMatchObject({ state: 'polling', radio: 'house' });
  });

  it('moves when its radio is unplugged, and back when the other fails in turn', async () => {
    const { pass, house, garden, view } = await heardByBoth();
    await pass(3600);
    garden.setPlugged(false);
    await pass(2);
    expect(view()).toMatchObject({ state: 'polling', radio: 'house' });
    garden.setPlugged(true);
    house.remove(ADDRESS);
    await pass(2);
    expect(view()).toMatchObject({ state: 'polling', radio: 'garden' });
  });

  it('stays with a radio that lost a steady link, and leaves one whose link did not last', async () => {
    const { pass, garden, device, view } = await heardByBoth();
    await pass(3600);
    garden.add(device, { rssi: -45 });
    await pass(10);
    expect(view()).toMatchObject({ state: 'polling', radio: 'garden' });
    garden.add(device, { rssi: -45 });
    await pass(10);
    expect(view()).toMatchObject({ state: 'polling', radio: 'house' });
  });

  it('says so when only a radio that cannot connect hears it, and connects once another does', async () => {
    const { pass, radios, view } = fleetRig({ radioNames: ['house', 'listener'] });
    const [house, listener] = radios;
    const device = new IgrillEmulator({ address: ADDRESS, scene: () => ({ probes: [60] }) });
    Object.assign(listener, { canConnect: false }).add(device);
    await pass(2);
    expect(view().error).toMatchObject({ step: 'connect', code: 'out_of_reach' });
    house.add(device);
    await pass(0);
    expect(view()).toMatchObject({ state: 'polling', radio: 'house' });
  });
});
