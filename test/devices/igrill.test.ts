import { describe, expect, it } from 'vitest';
import { igrill } from '../../src/devices/igrill/index.ts';
import { IGRILL } from '../../src/devices/igrill/protocol.ts';
import { IgrillEmulator } from '../../src/emulators/igrill.ts';
import { RadioError } from '../../src/radio/radio.ts';
import { ADDRESS, byIndex, intercept, rigWith } from '../support/fleet-rig.ts';
import { valuesOf } from './frames.ts';

const frame = (characteristic, value) => ({ characteristic, value });
const probe1 = (value) => frame(IGRILL.probe(1), value);
const CLEARED = '30f830f8';

describe('iGrill frames', () => {
  it.each([
    ['cb0000', 95],
    ['2c0180', 300],
    ['fbff80', -5],
    ['ffff00', -18.333],
    ['30f800', null],
    ['ff7f80', null],
    ['5d', undefined],
  ])('reads the probe value %s as %s', (value, celsius) => {
    expect(valuesOf(probe1(value)).probe1).toBe(celsius);
  });

  it.each([
    ['00', 'd400', { probe1: 100, unitAssumed: true }],
    ['01', 'd400', { probe1: 212, unitAssumed: true }],
    ['00', 'd40080', { probe1: 212, unitAssumed: false }],
    ['01', 'd40000', { probe1: 100, unitAssumed: true }],
  ])('with the unit byte %s takes %s as %o', (unit, value, values) => {
    expect(valuesOf(frame(IGRILL.configuration, `${unit}0a000002`), probe1(value))).toMatchObject(values);
  });

  it.each([
    ['020000', 50],
    ['050000', null],
    ['030001', null],
  ])('reads the propane value %s as %s', (value, propane) => {
    expect(valuesOf(frame(IGRILL.propane, value))).toEqual({ propane });
  });

  it.each([
    [' 150  30 175   0\0', [150, 30, 175, 0]],
    [' 150-100 175 OFF', [150, -100, 175, null]],
  ])('reads the heating elements "%s"', (text, fields) => {
    const { heating } = valuesOf(frame(IGRILL.heating, Buffer.from(text).toString('hex')));
    expect(Object.values(heating)).toEqual(fields);
  });

  it.each([
    ['iGrill_mini', ADDRESS, 'igrill_mini'],
    ['iGrill_mini_2', ADDRESS, 'igrill_miniv2'],
    ['iGrill_V2', 'D4:81:CA:00:00:01', 'igrill_v2'],
    ['IGRILL_V202-1A2B', '12:34:56:00:00:01', 'igrill_v202'],
    ['Pulse 2000', ADDRESS, 'pulse_2000'],
    ['KT', ADDRESS, 'idevices_kitchen'],
    ['KT', '12:34:56:00:00:01', undefined],
    ['Pulse Oximeter', '12:34:56:00:00:01', undefined],
  ])('takes the name %s at %s for %s', (name, address, modelId) => {
    const identity = igrill.identify({ name, address, serviceUuids: [] });
    expect(identity ? identity.model.id : undefined).toBe(modelId);
  });
});

describe('an iGrill', () => {
  const place = (options) => rigWith(IgrillEmulator, { probes: [60, null] }, options);

  it('has the model of its services, whatever its name says', async () => {
    const { pass, device, view } = place({ model: 'igrill_v3' });
    device.advertise = () => ({ name: 'iGrill_V2' });
    await pass(1);
    expect(view()).toMatchObject({ modelId: 'igrill_v3', firmware: '1.5', rssi: -60 });
  });

  it('shows a change as soon as it is notified', async () => {
    const { pass, device, scene, readings } = place();
    await pass(1);
    scene.probes = [61];
    device.notifyChanges();
    expect(byIndex(readings.at(-1))[1]).toBe(61);
  });

  it('keeps a notification that overtakes a poll', async () => {
    const { pass, device, scene, temperatures } = place();
    intercept(device, (_, uuid) => {
      if (uuid !== IGRILL.probe(4)) return;
      scene.probes = [null];
      device.notifyChanges();
    });
    await pass(1);
    expect(temperatures()[1]).toBeNull();
  });

  it.each([false, true])('sees a probe plugged in and pulled (ATT 0x0e for an empty socket: %s)', async (refuses) => {
    const { pass, device, scene, view, states } = place();
    device.refusesEmptySockets = refuses;
    await pass(1);
    expect(view().probes[1]).toMatchObject({ celsius: null, unplugged: true });
    scene.probes = [null, -4];
    await pass(15);
    expect(view().probes.slice(0, 2)).toMatchObject([{ unplugged: true }, { celsius: -4, unplugged: false }]);
    expect(states.filter(({ state }) => state === 'connecting')).toHaveLength(1);
  });

  it('reads the same when its unit is changed mid-cook', async () => {
    const { pass, device, view, readings } = place();
    await pass(1);
    device.unit = 'F';
    await pass(15);
    expect(readings.map((reading) => byIndex(reading)[1])).toEqual([60, 60]);
    expect(view()).toMatchObject({ deviceUnit: 'F', unitAssumed: false });
  });

  it("follows the user's word on its unit", async () => {
    const { pass, device, fleet, view, temperatures } = place();
    device.frames.set(IGRILL.probe(1), Buffer.from('3200', 'hex'));
    await pass(1);
    expect([temperatures()[1], view().unitAssumed]).toEqual([10, true]);
    fleet.update(ADDRESS, { unitOverride: 'C' });
    await pass(15);
    expect([temperatures()[1], view().unitAssumed]).toEqual([50, false]);
  });

  it('gets an ambient probe only once that has given a temperature', async () => {
    const { pass, scene, temperatures } = place({ model: 'pulse_1000' });
    await pass(1);
    expect(temperatures()).toEqual({ 1: 60, 2: null });
    scene.ambient = 180;
    await pass(15);
    expect(temperatures()).toEqual({ 1: 60, 2: null, 101: 180 });
  });

  it('reads the elements of a Pulse set to °F with no probe in', async () => {
    const { pass, device, view } = rigWith(IgrillEmulator, { probes: [], ambient: 200 }, { model: 'pulse_2000' });
    device.unit = 'F';
    await pass(1);
    expect(view().heating.actual1).toBe(200);
  });
});

describe("an iGrill's own beeper", () => {
  async function cooking(deviceAlarm, prepare = () => {}) {
    const rig = rigWith(IgrillEmulator, { probes: [60, 110] });
    prepare(rig.device);
    await rig.pass(1);
    rig.fleet.update(ADDRESS, { deviceAlarm });
    rig.cook({ 1: { low: null, high: 95 }, 2: { low: 110, high: 135 } });
    await rig.pass(1);
    const thresholds = () => [1, 2].map((index) => rig.device.written.get(IGRILL.threshold(index))?.toString('hex'));
    return { ...rig, thresholds };
  }

  it('is left alone unless the user opts in: only the handshake is written', async () => {
    const { device } = await cooking(null);
    expect([...device.written.keys()]).toEqual([IGRILL.challenge, IGRILL.response]);
  });

  it('gets the targets, again when its unit changes, and is cleared when the cook ends', async () => {
    const { thresholds, device, pass, fleet } = await cooking(true);
    expect(thresholds()).toEqual(['30f85f00', '6e008700']);
    device.unit = 'F';
    await pass(15);
    expect(thresholds()).toEqual(['30f8cb00', 'e6001301']);
    fleet.setCook(new Map());
    await pass(1);
    expect(thresholds()).toEqual([CLEARED, CLEARED]);
  });

  it.each([
    ['the cook ended', (fleet) => fleet.setCook(new Map())],
    ['the user opted out', (fleet) => fleet.update(ADDRESS, { deviceAlarm: false })],
  ])('is cleared on its return if meanwhile %s', async (_, change) => {
    const { thresholds, device, pass, fleet, radio } = await cooking(true);
    radio.remove(ADDRESS);
    await pass(100);
    change(fleet);
    radio.add(device);
    await pass(5);
    expect(thresholds()).toEqual([CLEARED, CLEARED]);
  });

  /** The configuration's byte for "acknowledged", with the bytes around it checked to be as captured. */
  function acknowledged({ configuration }) {
    expect([configuration[1], ...configuration.subarray(3)]).toEqual([10, 0, 2]);
    return configuration[2] === 1;
  }

  async function silenced(unit = 'C') {
    const rig = await cooking(true, (device) => Object.assign(device, { unit }));
    rig.scene.probes = [95, 120];
    rig.device.notifyChanges();
    rig.fleet.silence(ADDRESS);
    await rig.pass(60);
    expect(acknowledged(rig.device)).toBe(true);
    return rig;
  }

  it.each(['C', 'F'])('is silenced, and stays in °%s whatever its configuration claims', async (unit) => {
    const { device, temperatures } = await silenced(unit);
    expect([device.unit, temperatures()[1]]).toEqual([unit, 95]);
  });

  it.each([
    ['the probe is well inside again', ({ scene }) => scene.probes.fill(92, 0, 1)],
    ['another probe passes its limit', ({ scene }) => scene.probes.fill(100, 1)],
    ['the target is changed', ({ cook }) => cook({ 1: { low: null, high: 96 } })],
    ['the cook ends', ({ fleet }) => fleet.setCook(new Map())],
    ['the link is made anew', ({ radio, device }) => radio.add(device)],
  ])('can sound again once %s', async (_, change) => {
    const rig = await silenced();
    change(rig);
    await rig.pass(20);
    expect(acknowledged(rig.device)).toBe(false);
  });

  it('stays silent while the probe wavers at its target', async () => {
    const { device, scene, pass } = await silenced();
    for (const celsius of [94, 95, 94, 96]) {
      scene.probes = [celsius, 120];
      await pass(15);
      expect(acknowledged(device)).toBe(true);
    }
  });

  it.each([
    ['no limit is passed', true, [90, 120]],
    ['the user has not opted in', null, [99, 120]],
  ])('is not touched by an acknowledgement while %s', async (_, deviceAlarm, probes) => {
    const { device, scene, fleet, pass } = await cooking(deviceAlarm);
    scene.probes = probes;
    await pass(15);
    fleet.silence(ADDRESS);
    await pass(15);
    expect(device.written.has(IGRILL.configuration)).toBe(false);
  });

  it('allows for the calibration', async () => {
    const { thresholds, pass, fleet, records } = await cooking(true);
    fleet.update(ADDRESS, { probes: records.all()[0].probes.with(0, { index: 1, name: null, offset: 2 }) });
    await pass(1);
    expect(thresholds()[0]).toBe('30f85d00');
  });

  it('is written again after a refusal, which costs no reading', async () => {
    let refusing = true;
    const { thresholds, pass, readings } = await cooking(true, (device) =>
      intercept(device, (_, uuid) => {
        if (refusing && uuid === IGRILL.threshold(1)) throw new RadioError('failed', 'refused');
      }),
    );
    await pass(15);
    expect(thresholds()[0]).toBeUndefined();
    refusing = false;
    await pass(15);
    expect(thresholds()[0]).toBe('30f85f00');
    expect(readings.map(({ live }) => live)).toEqual([true, true, true]);
  });
});
