import { describe, expect, it } from 'vitest';
import { MEATER, meater } from '../../src/devices/meater.ts';
import { TP25 } from '../../src/devices/thermopro/tp25.ts';
import { TogrillEmulator } from '../../src/emulators/togrill.ts';
import { Tp25Emulator } from '../../src/emulators/tp25.ts';
import { ADDRESS, rigWith } from '../support/fleet-rig.ts';
import { decoded, valuesOf } from './frames.ts';

const hex = (buffers) => buffers.map((buffer) => buffer.toString('hex'));

describe('a MEATER', () => {
  const temperature = (value) => valuesOf({ characteristic: MEATER.temperature, value });

  it('gives its tip, and an ambient that is never below it', () => {
    expect(temperature('1803 9400 4000 0000')).toEqual({ probe1: 50, ambient: 89.563 });
    expect(temperature('1803 0000 4000 0000')).toEqual({ probe1: 50, ambient: 50 });
  });

  it('gives the coldest of five sensors as the core of a 2 Plus', () => {
    expect(temperature('7807 3806 68ff 7807 7807 f80e')).toMatchObject({ probe1: -5, ambient: 120 });
  });

  it('is known by its name where its service is not, and a Block is left alone', () => {
    const serviceUuids = ['dcbb67ca-64fb-41a3-99d1-5d9fd8cf33ca'];
    expect(meater.identify({ name: 'MEATER', serviceUuids })).toEqual({ model: null });
    expect(meater.identify({ name: 'MEATER Block', serviceUuids })).toBeNull();
  });

  it('gives its battery, and nothing for a value of another length', () => {
    expect(valuesOf({ characteristic: MEATER.battery, value: '0700' })).toEqual({ battery: 70 });
    expect(temperature('1803 9400 40')).toEqual({});
  });
});

describe('an Inkbird', () => {
  const inkbird = (localName, characteristic, value) => decoded({ localName, characteristic, value });

  it.each([
    ['IDT-34c-B', 'ff01', '4808 fe7f 70fe fe7f fe7f fe7f 00', { probe1: 100, probe2: null, probe3: -40 }],
    ['INT-11P-B', 'fff1', 'aa 3c 80 00 d0 a1', { probe1: 60, ambient: null, battery: 80, caseBattery: 80 }],
    [undefined, 'fff1', 'aa 3c 00 78 50 a0', { probe1: 60, ambient: 120 }],
    ['INT-11I-B', 'ff01', 'd052', { probe1: 100 }],
    ['INT-11I-B', '2a19', '5a1e', { battery: 30, caseBattery: 90 }],
  ])('named %s gives in %s for %s %o', (name, characteristic, value, values) => {
    expect(inkbird(name, characteristic, value)).toMatchObject({ family: 'inkbird', values });
  });

  it('gives nothing for a short value', () => {
    expect(inkbird('IDT-34c-B', 'ff01', '4808').values).toEqual({});
    expect(inkbird('INT-11P-B', 'fff1', 'aa3c').values).toEqual({});
  });
});

describe('a TP25', () => {
  const REPORT = '300f 32 0f 08 1234 8055 dddd eeee ffff ffff 35 beef';
  const report = (value) => valuesOf({ characteristic: TP25.replies, value });

  it('gives decimal digits as °C whatever its display shows, and nothing out of range', () => {
    expect(report(REPORT)).toMatchObject({ probe1: 123.4, probe2: -5.5, probe3: null, probe4: null, battery: 50 });
  });

  it('gives nothing for a wrong checksum or a cut report', () => {
    expect([report(REPORT.replace('1234', '1235')), report(REPORT.slice(0, 23))]).toEqual([{}, {}]);
  });

  it('gets targets, silence and its display unit once the user opts in', async () => {
    const { pass, device, fleet, cook } = rigWith(Tp25Emulator, { probes: [60] });
    cook({ 1: { low: null, high: 93 }, 2: { low: 105, high: 125 } });
    await pass(1);
    expect(hex(device.commands)).toEqual(['01097032e2c1799db4d1c7b1']);
    fleet.update(ADDRESS, { deviceAlarm: true, displayUnit: 'F' });
    fleet.silence(ADDRESS);
    await pass(1);
    const expected = ['2306010a093000006d', '23060282125010506f', '23060300ffffffff28', '270027'];
    expect(hex(device.commands)).toEqual(expect.arrayContaining(expected));
    expect(device.displayUnit).toBe('F');
  });
});

describe('a ToGrill', () => {
  const reply = (value) => valuesOf({ characteristic: 'cee2', value });

  it('gives tenths, takes the top bit for a minus, and nothing for a wrong checksum', () => {
    expect(reply('55aa 0007 a1 03a2 8032 ffff 4a')).toEqual({ probe1: 93, probe2: -5, probe3: null });
    expect(reply('55aa 0007 a1 03a2 8032 ffff 4b')).toEqual({});
  });

  it('has as many probes as its status says', async () => {
    const { pass, temperatures } = rigWith(TogrillEmulator, { probes: [60] }, { sockets: 2 });
    await pass(1);
    expect(temperatures()).toEqual({ 1: 60, 2: null });
  });

  it('gets targets and ranges once the user opts in', async () => {
    const { pass, device, fleet, cook } = rigWith(TogrillEmulator, { probes: [60] }, { sockets: 2 });
    cook({ 1: { low: null, high: 93 }, 2: { low: 105, high: 125 } });
    await pass(1);
    expect(device.alarms).toEqual([]);
    fleet.update(ADDRESS, { deviceAlarm: true });
    await pass(1);
    expect(hex(device.alarms)).toEqual(expect.arrayContaining(['a3010103a20000', 'a30200041a04e2']));
  });
});
