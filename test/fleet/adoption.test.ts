import { describe, expect, it, vi } from 'vitest';
import { GoveeEmulator } from '../../src/emulators/govee.ts';
import { IgrillEmulator } from '../../src/emulators/igrill.ts';
import { ADDRESS, byIndex, fleetRig, memoryRecords, rigWith } from '../support/fleet-rig.ts';

const igrill = (options) => rigWith(IgrillEmulator, { probes: [60, 110] }, {}, options);

function diskFull() {
  throw new Error('disk full');
}

describe.each([
  ['a connected device', IgrillEmulator],
  ['a broadcaster', GoveeEmulator],
])('%s', (_, Emulator) => {
  const place = (options) => rigWith(Emulator, { probes: [60, 110] }, {}, options);

  it('is adopted on sight, and stored', async () => {
    const { pass, records, temperatures, view } = place();
    await pass(0);
    expect(temperatures()).toMatchObject({ 1: 60, 2: 110 });
    expect(view().state).toBe('polling');
    expect(records.all()).toMatchObject([{ address: ADDRESS, adoption: 'adopted' }]);
  });

  it('waits for the user when adoption on sight is off', async () => {
    const { pass, fleet, view, readings, records } = place({ autoAdopt: false });
    await pass(30);
    expect(view()).toMatchObject({ adoption: 'nearby', state: 'discovered', rssi: -60 });
    expect([readings, records.all()]).toEqual([[], []]);
    fleet.update(ADDRESS.toLowerCase(), { adoption: 'adopted' });
    await pass(1);
    expect(view().live).toBe(true);
  });

  it('is let go when it is ignored, also after a restart', async () => {
    const first = place();
    await first.pass(1);
    first.fleet.update(ADDRESS, { adoption: 'ignored' });
    await first.pass(60);
    expect(first.readings.at(-1).live).toBe(false);
    expect(first.view()).toMatchObject({ state: 'disconnected', error: null });
    const second = place({ records: first.records });
    await second.pass(60);
    expect([second.view().adoption, second.readings, second.states]).toEqual(['ignored', [], []]);
  });

  it('is left to the phone app until the release ends, also across a restart', async () => {
    const first = place();
    await first.pass(1);
    first.fleet.update(ADDRESS, { releasedUntil: first.clock.now() + 600_000 });
    await first.pass(300);
    expect(first.view().live).toBe(false);
    await first.fleet.stop();
    const { pass, view, readings, records } = place({ records: first.records, clock: first.clock });
    await pass(299);
    expect(readings).toEqual([]);
    await pass(3);
    expect(view().live).toBe(true);
    expect(records.all()[0].releasedUntil).toBeNull();
  });

  it.each([
    ['jumps past its end', 3_600_000, 12],
    ['is set back', -3_600_000, 602],
  ])('is read again after a release during which the clock %s', async (_, jumpMs, seconds) => {
    const { pass, fleet, clock, view } = place();
    await pass(1);
    fleet.update(ADDRESS, { releasedUntil: clock.now() + 600_000 });
    clock.jump(jumpMs);
    await pass(seconds);
    expect(view()).toMatchObject({ releasedUntil: null, live: true });
  });

  it('keeps its name, probe names and offsets, and adds the offset to each reading', async () => {
    const first = place();
    await first.pass(1);
    const probes = first.records.all()[0].probes.with(0, { index: 1, name: 'Flat', offset: -1.5 });
    first.fleet.update(ADDRESS, { customName: 'Smoker', probes });
    const { pass, view, readings } = place({ records: first.records });
    await pass(1);
    expect(view().name).toBe('Smoker');
    expect(view().probes[0]).toMatchObject({ name: 'Flat', celsius: 58.5 });
    expect(byIndex(readings.at(-1))).toMatchObject({ 1: 58.5, 2: 110 });
  });

  it('is read on a full disk, while a change by the user fails whole', async () => {
    const { pass, fleet, view, temperatures } = place({ records: { ...memoryRecords(), save: diskFull } });
    await pass(1);
    expect(temperatures()[1]).toBe(60);
    expect(() => fleet.update(ADDRESS, { customName: 'Smoker' })).toThrow('disk full');
    expect(view().customName).toBeNull();
  });
});

describe('the fleet', () => {
  it('frees the one connection of a released device', async () => {
    const { pass, fleet, radio, clock } = igrill();
    await pass(1);
    const heard = vi.fn();
    radio.advertisements.listen(heard);
    await pass(5);
    expect(heard).not.toHaveBeenCalled();
    fleet.update(ADDRESS, { releasedUntil: clock.now() + 60_000 });
    await pass(5);
    expect(heard).toHaveBeenCalledTimes(5);
  });

  it('does not adopt a forgotten device again', async () => {
    const { pass, fleet, view, records } = igrill();
    await pass(1);
    fleet.forget(ADDRESS);
    await pass(60);
    expect([view().adoption, view().live, records.all()]).toEqual(['nearby', false, []]);
  });

  it('no longer stores a device that is given up', async () => {
    const { pass, fleet, records } = igrill();
    await pass(1);
    fleet.update(ADDRESS, { adoption: 'nearby' });
    expect(records.all()).toEqual([]);
  });

  it('drops a nearby device that has left, and keeps an adopted one', async () => {
    for (const autoAdopt of [false, true]) {
      const { pass, fleet, radio } = igrill({ autoAdopt });
      await pass(1);
      radio.remove(ADDRESS);
      await pass(400);
      expect(fleet.all()).toHaveLength(autoAdopt ? 1 : 0);
    }
  });

  it('passes over an address that is not admitted', async () => {
    const { pass, fleet } = igrill({ admits: (address) => address.startsWith('D4:81:CA') });
    await pass(5);
    expect(fleet.all()).toEqual([]);
    expect(() => fleet.get(ADDRESS)).toThrow(expect.objectContaining({ code: 'device_not_found' }));
  });

  it('stops adopting when something in range keeps changing its address', async () => {
    const { pass, fleet, radio, records } = fleetRig();
    for (let n = 16; n < 116; n++) {
      radio.add(
        new GoveeEmulator({
          address: `A4:C1:38:00:00:${n.toString(16).toUpperCase()}`,
          scene: () => ({ probes: [20] }),
        }),
      );
    }
    await pass(0);
    expect([fleet.all().length, records.all().length]).toEqual([100, 64]);
  });

  it('keeps the frames of unknown devices, and claims only thermometers', async () => {
    const { pass, fleet, radio } = igrill();
    radio.add({ address: 'C0:00:00:00:00:09', characteristics: [], advertise: () => ({ name: 'Lamp' }) });
    await pass(1);
    const [lamp] = fleet.unknownDevices.all();
    expect(fleet.unknownDevices.all()).toMatchObject([{ name: 'Lamp' }]);
    expect([fleet.claims(lamp), fleet.claims({ ...lamp, name: 'iGrill_V3' })]).toEqual([false, true]);
  });

  it('tells the other listeners when one throws', async () => {
    const { pass, fleet, logs, view } = igrill();
    const later = vi.fn();
    fleet.readings.listen(diskFull);
    fleet.readings.listen(later);
    await pass(16);
    expect(later).toHaveBeenCalledTimes(2);
    expect(view().state).toBe('polling');
    expect(logs.lines.splice(0).join('')).toContain('disk full');
  });
});
