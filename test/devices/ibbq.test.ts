import { describe, expect, it } from 'vitest';
import { IBBQ } from '../../src/devices/ibbq/protocol.ts';
import { IbbqEmulator } from '../../src/emulators/ibbq.ts';
import { ADDRESS, byIndex, rigWith } from '../support/fleet-rig.ts';
import { decoded, valuesOf } from './frames.ts';

const live = (value) => ({ characteristic: 'fff4', value });
const TARGET = { low: null, high: 93 };
const NO_LIMITS = { low: null, high: null };

describe('iBBQ frames', () => {
  it.each([
    ['00000000 112233445566 b80b 9cff', { probe1: 300, probe2: -10 }],
    ['01000000 665544332211 ffff f6ff', { probe1: null, probe2: null }],
    ['02000000 665544332211 8003 8003', {}],
    ['00000000 aabbccddeeff b80b 9cff', {}],
    ['00000000 112233445566 b80b 9c', {}],
  ])('reads the nameless advertisement %s as %o', (manufacturerData, values) => {
    expect(valuesOf({ manufacturerData })).toEqual(values);
  });

  it('picks the temperatures where a stack keeps the counter frame beside them', () => {
    const manufacturerData = ['01000000 665544332211 0e01 ffff', '02000000 665544332211 8003 8003'];
    expect(decoded({ manufacturerData })).toEqual({ family: 'ibbq', values: { probe1: 27, probe2: null }, topics: {} });
  });

  it.each([
    ['from the start', ['0000'], null],
    ['after a jump from 20 °C', ['c800', '0000', '0000'], null],
    ['after 0.4 °C', ['0400', '0000'], 0],
  ])('takes a zero %s as %j → %s', (_, values, celsius) => {
    expect(valuesOf(...values.map(live)).probe1).toBe(celsius);
  });

  it.each([
    ['24 cc15 9619 00', 0],
    ['24 c616 9619 00', 40],
    ['24 c616 0000 00', 40],
    ['24 9619 9619 00', 100],
    ['24 0000 9619 00', null],
  ])('reads the battery reply %s as %s %%', (value, battery) => {
    expect(valuesOf({ characteristic: 'fff1', value }).battery).toBe(battery);
  });
});

describe('an iBBQ', () => {
  async function connected(options) {
    const rig = rigWith(IbbqEmulator, { probes: [60.4, 110], battery: 60 }, options);
    await rig.pass(1);
    const sent = (start) =>
      rig.device.commands.map((bytes) => bytes.toString('hex')).filter((hex) => hex.startsWith(start));
    return { ...rig, sent };
  }

  it('streams its sockets after the login', async () => {
    const { scene, pass, temperatures, sent, view } = await connected();
    scene.probes = [60.5, null, -3.2];
    await pass(1);
    expect(temperatures()).toEqual({ 1: 60.5, 2: null, 3: -3.2, 4: null });
    expect([sent('0b'), view().firmware]).toEqual([['0b0100000000'], '1.0.3']);
  });

  it('is asked for its battery every 5 minutes', async () => {
    const { scene, pass, view, sent } = await connected();
    scene.battery = 10;
    await pass(298);
    expect(view().battery).toBe(60);
    await pass(2);
    expect(view().battery).toBe(10);
    await pass(3300);
    expect(sent('0824')).toHaveLength(13);
  });

  it('keeps its display unit unless the user chooses one', async () => {
    const { pass, fleet, sent, temperatures, view } = await connected();
    expect([sent('02'), view().canSetDisplayUnit]).toEqual([[], true]);
    fleet.update(ADDRESS, { displayUnit: 'F' });
    await pass(60);
    expect([sent('02'), temperatures()[1]]).toEqual([['020100000000'], 60.4]);
  });

  it('gets targets and ranges, again after each connection, and is cleared at the end', async () => {
    const { pass, cook, device, sent, radio, fleet } = await connected();
    device.commands.length = 0;
    cook({ 1: TARGET, 2: { low: 105, high: 125.5 } });
    await pass(1);
    expect(sent('01')).toEqual(['010048f4a203', '01011a04e704']);
    device.limits.clear();
    radio.add(device);
    await pass(5);
    expect(device.limits.get(1)).toEqual(TARGET);
    fleet.setCook(new Map());
    await pass(1);
    expect([...device.limits.values()]).toEqual(Array(4).fill(NO_LIMITS));
  });

  it('tells us when its button is pressed, but not when we silence it', async () => {
    const { pass, device, fleet } = await connected();
    const silenced = [];
    fleet.silencings.listen((address) => silenced.push(address));
    fleet.silence(ADDRESS);
    await pass(1);
    expect(silenced).toEqual([]);
    device.pressButton();
    expect(silenced).toEqual([ADDRESS]);
  });

  it.each([false, true])('stays silenced until the next breach (ignores the command: %s)', async (ignoresSilence) => {
    const { pass, device, fleet, cook, scene, sent } = await connected();
    const beepsAt = async (celsius, seconds) => {
      scene.probes = [60, celsius];
      await pass(seconds);
      return device.beeping;
    };
    device.ignoresSilence = ignoresSilence;
    cook({ 1: TARGET, 2: { low: 105, high: 125 } });
    expect(await beepsAt(100, 2)).toBe(true);
    fleet.silence(ADDRESS);
    expect([await beepsAt(100, 1), await beepsAt(100, 600)]).toEqual([false, false]);
    expect([sent('04'), device.limits.get(1)]).toEqual([['04ff00000000'], TARGET]);
    expect([await beepsAt(115, 20), await beepsAt(100, 1)]).toEqual([false, true]);
  });

  it.each(['iBBQ', 'xBBQ'])('named %s is read from advertisements while no connection can be had', async (name) => {
    const { pass, device, scene, readings, view } = rigWith(IbbqEmulator, { probes: [60.4] }, { name });
    device.refusesConnections = true;
    await pass(3600);
    scene.probes = [70];
    await pass(2);
    expect(view()).toMatchObject({ live: true, battery: null, error: { step: 'connect' } });
    expect(new Set(readings.map((reading) => Object.values(byIndex(reading)).join()))).toEqual(
      new Set(['60.4,,,', '70,,,']),
    );
    device.refusesConnections = false;
    await pass(60);
    expect(view()).toMatchObject({ state: 'polling', battery: 100, error: null });
  });

  it('is lost when it stops streaming on a link that stays up', async () => {
    const { pass, placement, view } = await connected();
    placement.hung = true;
    await pass(35);
    expect(view().live).toBe(false);
    placement.hung = false;
    await pass(15);
    expect(view().live).toBe(true);
  });

  it('names a refused login', async () => {
    const { pass, device, view } = rigWith(IbbqEmulator, { probes: [60] });
    device.accept = (central) => ({ write: () => central.notify(IBBQ.replies, Buffer.of(0x21, 1)), close() {} });
    await pass(1);
    expect(view().error.message).toContain('refused the login');
  });
});
