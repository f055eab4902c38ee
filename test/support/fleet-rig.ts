import { expect, onTestFinished } from 'vitest';
import { SECOND } from '../../src/common/clock.ts';
import { VirtualClock } from '../../src/common/virtual-clock.ts';
import { CATALOGUE } from '../../src/devices/catalogue.ts';
import { Fleet } from '../../src/fleet/fleet.ts';
import { VirtualRadio } from '../../src/radio/virtual.ts';
import { capturedLogs } from './logs.ts';

export const ADDRESS = '70:91:8F:00:00:01';
export const TIMING = { pollMs: 15 * SECOND, callMs: 10 * SECOND, connectMs: 20 * SECOND, maxBackoffMs: 60 * SECOND };

export function memoryRecords() {
  const rows = new Map();
  return {
    all: () => [...rows.values()],
    save: (record) => void rows.set(record.address, structuredClone(record)),
    remove: (address) => void rows.delete(address),
  };
}

/** The real fleet and catalogue on virtual radios. A logged error fails the test, unless it clears `logs.lines`. */
export function fleetRig({ radioNames = ['virtual'], ...options } = {}) {
  const clock = options.clock ?? new VirtualClock(Date.UTC(2030, 5, 21, 22));
  const radios = options.radios ?? radioNames.map((name) => new VirtualRadio(clock, name));
  const logs = capturedLogs();
  const records = options.records ?? memoryRecords();
  const defaults = { catalogue: CATALOGUE, timing: TIMING, autoAdopt: true, admits: () => true, random: () => 0 };
  const fleet = new Fleet({ ...defaults, ...options, clock, radios, records, log: logs.of('ble') });
  const readings = [];
  const states = [];
  fleet.readings.listen(({ reading }) => readings.push(reading));
  fleet.stateChanges.listen(({ state }) => states.push({ state, at: clock.elapsed() }));
  fleet.start();
  for (const radio of radios) radio.start();

  const pass = (seconds) => clock.advance(seconds * SECOND);
  /** Lets time pass until `work` has settled. */
  async function finish(work) {
    let settled = false;
    Promise.allSettled([work]).then(() => {
      settled = true;
    });
    await pass(0);
    while (!settled) await pass(0.5);
    return work;
  }
  onTestFinished(async () => {
    await finish(fleet.stop());
    expect(logs.lines.filter((line) => line.includes(' ERROR '))).toEqual([]);
  });

  return {
    ...{ clock, radios, radio: radios[0], logs, records, fleet, readings, states, pass },
    view: (address = ADDRESS) => fleet.get(address),
    /** °C by probe index, as the device shows them now. */
    temperatures: (address = ADDRESS) => byIndex(fleet.get(address)),
    /** Starts a cook with these limits by probe index. */
    cook: (limits = {}, address = ADDRESS) =>
      fleet.setCook(new Map([[address, new Map(Object.entries(limits).map(([index, each]) => [+index, each]))]])),
    finish,
  };
}

/** A rig with one emulator in range, whose `scene` the test can change. */
export function rigWith(Emulator, scene, emulatorOptions = {}, rigOptions = {}) {
  const rig = fleetRig(rigOptions);
  const device = new Emulator({ address: ADDRESS, clock: rig.clock, scene: () => scene, ...emulatorOptions });
  return { ...rig, scene, device, placement: rig.radio.add(device) };
}

export const byIndex = ({ probes }) => Object.fromEntries(probes.map(({ index, celsius }) => [index, celsius]));

/** Calls `hook(kind, uuid)` before every read and write of later connections. If it throws, the call fails. */
export function intercept(peripheral, hook) {
  const accept = peripheral.accept.bind(peripheral);
  peripheral.accept = (central) => {
    const session = accept(central);
    const hooked = (kind) => (uuid, value) => {
      hook(kind, uuid);
      return session[kind](uuid, value);
    };
    return { read: hooked('read'), write: hooked('write'), close: () => session.close() };
  };
}
