import { describe, expect, it, vi } from 'vitest';
import { BATTERY_LEVEL } from '../../src/devices/battery-service.ts';
import { IGRILL } from '../../src/devices/igrill/protocol.ts';
import { IbbqEmulator } from '../../src/emulators/ibbq.ts';
import { IgrillEmulator } from '../../src/emulators/igrill.ts';
import { RadioError } from '../../src/radio/radio.ts';
import { ADDRESS, byIndex, intercept, rigWith, TIMING } from '../support/fleet-rig.ts';

const igrill = (options) => rigWith(IgrillEmulator, { probes: [60, 110], battery: 80 }, {}, options);
const names = (states) => states.map(({ state }) => state);
const attemptSeconds = (states) => states.filter(({ state }) => state === 'connecting').map(({ at }) => at / 1000);
const gaps = (times) => times.slice(1).map((time, position) => time - times[position]);
const never = () => new Promise(() => {});

function refuse() {
  throw new RadioError('failed', 'refused');
}

async function afterTicks(count, action) {
  for (let tick = 0; tick <= count; tick++) await null;
  action();
}

/** Lets `change` alter each link before the fleet gets it. */
function alterLinks(radio, change) {
  const connect = radio.connect.bind(radio);
  radio.connect = async (...args) => change(await connect(...args));
}

describe('a connection', () => {
  it('passes through every state, from discovery over a lost link to the next one', async () => {
    const { pass, states, radio, device } = igrill();
    await pass(5);
    expect(names(states.splice(0))).toEqual(['discovered', 'connecting', 'authenticating', 'polling']);
    radio.add(device);
    await pass(5);
    expect(names(states)).toEqual(['disconnected', 'backoff', 'connecting', 'authenticating', 'polling']);
  });

  it('gives a reading at every poll, though nothing changes', async () => {
    const { pass, readings } = igrill();
    await pass(61);
    expect(gaps(readings.map(({ at }) => at))).toEqual([15_000, 15_000, 15_000, 15_000]);
  });

  it('polls one device at its own interval', async () => {
    const { pass, readings, fleet } = igrill();
    fleet.setPollInterval(ADDRESS, 2000);
    await pass(5);
    expect(gaps(readings.map(({ at }) => at))).toEqual([2000, 2000]);
  });

  it('makes every value null the moment the link is lost, and says so once', async () => {
    const { pass, radio, readings, view, clock } = igrill();
    await pass(5);
    radio.remove(ADDRESS);
    await pass(0);
    expect(readings.at(-1)).toMatchObject({ live: false, battery: null, at: clock.now() });
    expect(byIndex(readings.at(-1))).toEqual({ 1: null, 2: null, 3: null, 4: null });
    expect(view()).toMatchObject({ live: false, error: { step: 'read', code: 'disconnected' } });
    expect(view().probes[0]).toMatchObject({ celsius: null, unplugged: null, last: { celsius: 60 } });
    await pass(600);
    expect(readings.filter(({ live }) => !live)).toHaveLength(1);
  });

  it.each([
    [2, 'polling'],
    [3, 'backoff'],
  ])('after %i failed handshakes on one link is in state %s', async (failures, state) => {
    const { pass, device, view, states } = igrill();
    let tries = 0;
    intercept(device, (_, uuid) => uuid === IGRILL.challenge && ++tries <= failures && refuse());
    await pass(3);
    expect({ tries, state: view().state, links: attemptSeconds(states).length }).toEqual({ tries: 3, state, links: 1 });
    expect(view().error?.message).toBe(state === 'backoff' ? 'The handshake failed: refused' : undefined);
  });

  it.each([
    ['connect', 20, (radio) => Object.assign(radio, { connect: never })],
    ['bond', 30, (radio) => alterLinks(radio, (link) => Object.assign(link, { bond: never }))],
    ['handshake', 32, (radio) => alterLinks(radio, (link) => Object.assign(link, { write: never }))],
    ['subscribe', 10, (radio) => alterLinks(radio, (link) => Object.assign(link, { subscribe: never }))],
  ])('gives up the step %s after %i s and names it', async (step, seconds, hang) => {
    const { pass, radio, view } = igrill();
    hang(radio);
    await pass(seconds - 0.5);
    expect(view().error).toBeNull();
    await pass(1);
    expect(view()).toMatchObject({ state: 'backoff', error: { step, code: 'timeout' } });
  });

  it('drops a link that hangs within a poll and a call, and recovers', async () => {
    const { pass, placement, view } = igrill();
    await pass(1);
    placement.hung = true;
    await pass(25);
    expect(view()).toMatchObject({ live: false, error: { step: 'read', code: 'timeout' } });
    placement.hung = false;
    await pass(2);
    expect(view()).toMatchObject({ live: true, state: 'polling', error: null });
  });

  it('goes on though a disconnect never ends', async () => {
    const { pass, radio, placement, view } = igrill();
    alterLinks(radio, (link) => Object.assign(link, { disconnect: never }));
    await pass(1);
    placement.hung = true;
    await pass(25);
    placement.hung = false;
    await pass(15);
    expect(view().live).toBe(true);
  });

  it('restarts a worker that crashed', async () => {
    const { pass, device, view, logs } = igrill();
    let broken = false;
    intercept(device, () => broken && null.oops);
    await pass(1);
    broken = true;
    await pass(15);
    expect(view()).toMatchObject({ live: false, error: { step: 'read', code: 'crash' } });
    expect(logs.lines.splice(0).join('')).toContain('the worker crashed');
    broken = false;
    await pass(2);
    expect(view().live).toBe(true);
  });

  it('gives no live reading once it is let go, at whatever moment of a poll that happens', async () => {
    for (let ticks = 0; ticks < 40; ticks++) {
      const { pass, device, fleet, view } = igrill();
      await pass(1);
      const read = device.frames.get.bind(device.frames);
      device.frames.get = (uuid) => {
        if (uuid === BATTERY_LEVEL) void afterTicks(ticks, () => fleet.update(ADDRESS, { adoption: 'ignored' }));
        return read(uuid);
      };
      await pass(15);
      expect(view(), `after ${ticks} ticks`).toMatchObject({ live: false, state: 'disconnected' });
    }
  });

  it('outlives a driver that throws on a notification', async () => {
    const { pass, device, scene, view, logs, states } = igrill();
    await pass(1);
    device.frames.set(IGRILL.probe(1), Object.assign(Buffer.alloc(3), { readInt16LE: refuse }));
    device.notifyChanges();
    expect(logs.lines.splice(0).join('')).toContain('could not read 000000');
    device.frames.clear();
    scene.probes = [61];
    device.notifyChanges();
    expect([byIndex(view())[1], attemptSeconds(states).length]).toEqual([61, 1]);
  });

  it('pairs afresh with a device that has lost its keys', async () => {
    const { pass, radio, device, view } = igrill();
    await pass(1);
    radio.add(device).bondLost = true;
    await pass(5);
    expect(view().error).toMatchObject({ step: 'handshake', code: 'not_bonded' });
    await pass(5);
    expect(view().state).toBe('polling');
  });

  it('keeps the bond of a device that is merely out of range', async () => {
    const { pass, radio, cook } = igrill();
    const forgetBond = vi.spyOn(radio, 'forgetBond');
    await pass(1);
    cook();
    radio.remove(ADDRESS);
    await pass(600);
    expect(forgetBond).not.toHaveBeenCalled();
  });

  it('stops without a word, and leaves no link', async () => {
    const { pass, fleet, readings, states, radio } = igrill();
    await pass(1);
    const before = [readings.length, states.length];
    await fleet.stop();
    const heard = vi.fn();
    radio.advertisements.listen(heard);
    await pass(120);
    expect([readings.length, states.length]).toEqual(before);
    expect(heard).toHaveBeenCalled();
  });
});

describe('the back-off', () => {
  it('doubles from 2 s to the maximum, though the device advertises', async () => {
    const { pass, device, states } = igrill();
    device.accept = refuse;
    await pass(250);
    expect(gaps(attemptSeconds(states))).toEqual([2, 4, 8, 16, 32, 60, 60, 60]);
  });

  it('stays below the maximum with its jitter', async () => {
    const { pass, device, states } = igrill({ random: () => 1, timing: { ...TIMING, maxBackoffMs: 9000 } });
    device.accept = refuse;
    await pass(30);
    expect(gaps(attemptSeconds(states))).toEqual([2.5, 5, 9, 9]);
  });

  it('starts at 2 s again after a good link', async () => {
    const { pass, device, radio, states, clock } = igrill();
    device.accept = refuse;
    await pass(40);
    delete device.accept;
    await pass(60);
    const lostAt = clock.elapsed() / 1000;
    radio.add(device);
    await pass(10);
    expect(attemptSeconds(states).at(-1) - lostAt).toBe(2);
  });

  it.each([10, 35, 55, 200, 4 * 3600])('ends when a device that was away for %i s is heard', async (seconds) => {
    const { pass, radio, device, view, cook } = igrill();
    await pass(1);
    cook();
    radio.remove(ADDRESS);
    await pass(seconds);
    radio.add(device);
    await pass(0);
    expect(view().live).toBe(true);
  });

  it('is long for a device that is switched off, until a cook needs it', async () => {
    const { pass, radio, states, cook, view } = igrill();
    await pass(1);
    radio.remove(ADDRESS);
    await pass(300);
    states.length = 0;
    await pass(3600);
    expect(attemptSeconds(states.splice(0))).toHaveLength(6);
    expect(view().state).toBe('disconnected');
    cook();
    await pass(3600);
    expect(attemptSeconds(states).length).toBeGreaterThanOrEqual(60);
  });

  it('grows for links that never yield a temperature', async () => {
    const { pass, device, states } = rigWith(IbbqEmulator, { probes: [60] });
    device.accept = () => ({ write() {}, close() {} });
    await pass(300);
    const [first, ...later] = gaps(attemptSeconds(states));
    expect(later.slice(0, 3).map((gap) => gap - first)).toEqual([2, 6, 14]);
  });
});
