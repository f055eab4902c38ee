import { describe, expect, it, onTestFinished } from 'vitest';
import { every, HOUR, MINUTE, SECOND, systemClock } from '../../src/common/clock.ts';
import { GoveeEmulator } from '../../src/emulators/govee.ts';
import { IbbqEmulator } from '../../src/emulators/ibbq.ts';
import { IgrillEmulator } from '../../src/emulators/igrill.ts';
import { TempSpikeEmulator } from '../../src/emulators/tempspike.ts';
import { runProgram } from '../support/program.ts';
import { encodeAdvertisement } from '../system/bluetooth/air/advertising.ts';
import { StandInCore } from './support/core.ts';
import { listeningApp } from './support/listening.ts';

const ADDRESS = 'C4:7C:8D:11:22:33';
/** As docs/range.md promises. */
const NOTICED_WITHIN_MS = 33 * SECOND;

const packetOf = (emulator) => Buffer.concat(Object.values(encodeAdvertisement(emulator.advertise())));

/** A thermometer that only Home Assistant hears. Core's clock is an hour behind ours. */
async function overheard(Emulator, model, probes, { givesRaw = true, flags } = {}) {
  const home = await listeningApp(flags, ({ bluetooth }) => Object.assign(bluetooth, { refusal: null, givesRaw }));
  const { core, clock } = home;
  const scene = { probes };
  const emulator = new Emulator({ address: ADDRESS, model, clock, scene: () => scene });
  const state = { source: 'proxy', skewMs: -HOUR, switchOff: () => {} };
  const send = () =>
    core.bluetooth.hear(ADDRESS, packetOf(emulator), (clock.now() + state.skewMs) / SECOND, state.source);
  const switchOn = () => {
    state.switchOff = every(clock, 700, send);
  };
  switchOn();
  const celsius = () =>
    home
      .device(ADDRESS)
      ?.probes.slice(0, probes.length)
      .map((probe) => probe.celsius);
  const shows = (...values) => home.until(() => expect(celsius()).toEqual(values));
  return Object.assign(home, { scene, state, switchOn, celsius, shows });
}

const healthOf = (home) => home.app.operations.system.health().radios.find(({ name }) => name === 'home-assistant');

describe("hearing through Home Assistant's Bluetooth", () => {
  it.each([
    ['an iBBQ', IbbqEmulator, 'ibbq_2', [70, 110], true],
    ['an iBBQ, without raw packets', IbbqEmulator, 'ibbq_2', [70, 110], false],
    ['a Govee whose probes take turns', GoveeEmulator, 'govee_h5184', [70, 71, 72, 110], true],
    ['a Govee, without raw packets', GoveeEmulator, 'govee_h5182', [70, 110], false],
    ['a TempSpike whose probes take turns in the company bytes', TempSpikeEmulator, 'thermopro_tp962', [70, 64], true],
  ])(
    'keeps %s live through a stall, and raises the alarm at its target',
    async (_, Emulator, model, probes, givesRaw) => {
      const home = await overheard(Emulator, model, probes, { givesRaw });
      await home.shows(...probes);
      expect(home.device(ADDRESS)).toMatchObject({ adoption: 'adopted', radio: 'home-assistant', rssi: -70 });
      await home.app.rest.put(`/api/v1/devices/${ADDRESS}/probes/1/target`, { value: 90 });

      await home.pass(3 * MINUTE, () => expect(home.celsius()).toEqual(probes));
      expect(home.alerts()).toEqual([]);
      home.scene.probes = [90, ...probes.slice(1)];
      await home.until(() => expect(home.alerts()).toContain('target_reached'));
    },
  );

  it('notices a thermometer that Home Assistant still lists, and its return with the very same packet', async () => {
    const home = await overheard(IbbqEmulator, 'ibbq_2', [70, 110]);
    await home.shows(70, 110);
    home.app.operations.cook.start();
    home.state.switchOff();
    expect(await home.shows(null, null)).toBeLessThanOrEqual(NOTICED_WITHIN_MS);
    await home.pass(MINUTE, () => expect(home.device(ADDRESS).live).toBe(false));
    expect(home.alerts()).toEqual(['device_lost']);

    home.switchOn();
    expect(await home.shows(70, 110)).toBeLessThanOrEqual(4 * SECOND);
  });

  it('takes nothing from what Home Assistant merely remembers, at the start or after it was away', async () => {
    const home = await overheard(IbbqEmulator, 'ibbq_2', [70, 110]);
    await home.shows(70, 110);
    home.core.stop();
    home.state.switchOff();
    await home.shows(null, null);
    expect(healthOf(home)).toMatchObject({ state: 'problem', code: 'unreachable' });

    await home.core.start();
    await home.until(() => expect(healthOf(home).state).toBe('ok'));
    await home.pass(20 * SECOND, () => expect(home.device(ADDRESS).live).toBe(false));
    home.switchOn();
    await home.shows(70, 110);
  });

  it.each([HOUR, -HOUR])("revives no dead thermometer when Home Assistant's clock moves by %i ms", async (jumpMs) => {
    const home = await overheard(IbbqEmulator, 'ibbq_2', [70, 110]);
    const dead = new GoveeEmulator({ address: 'A4:C1:38:00:00:01', scene: () => ({ probes: [95] }) });
    home.core.bluetooth.hear(dead.address, packetOf(dead), (home.clock.now() - HOUR) / SECOND);
    await home.shows(70, 110);
    expect(home.device(dead.address).live).toBe(true);
    await home.until(() => expect(home.device(dead.address).live).toBe(false));

    home.state.skewMs += jumpMs;
    home.core.bluetooth.shiftTimes(jumpMs / SECOND);
    await home.pass(MINUTE, () =>
      expect([ADDRESS, dead.address].map((a) => home.device(a).live)).toEqual([true, false]),
    );
  });

  it('follows a TempSpike back down through temperatures that Home Assistant has seen, and so does not send', async () => {
    const home = await overheard(TempSpikeEmulator, 'thermopro_tp960', [60]);
    for (const celsius of [60, 95, 70, 60, 70]) {
      home.scene.probes = [celsius];
      expect(await home.shows(celsius)).toBeLessThanOrEqual(4 * SECOND);
      await home.pass(5 * SECOND, () => expect(home.celsius()).toEqual([celsius]));
    }
  });

  it('without raw packets, takes from a pile of entries only the one that has just changed', async () => {
    const home = await overheard(TempSpikeEmulator, 'thermopro_tp960', [95], { givesRaw: false });
    await home.shows(95);
    home.scene.probes = [60];
    await home.shows(60);
    await home.pass(10 * SECOND, () => expect(home.celsius()).toEqual([60]));
    // Nothing tells which of the two it sends now.
    home.scene.probes = [95];
    expect(await home.shows(null)).toBeLessThanOrEqual(NOTICED_WITHIN_MS);

    // Each scanner has a pile of its own, so a difference between two says nothing.
    home.state.source = 'another proxy';
    home.scene.probes = [20];
    await home.shows(20);
    home.scene.probes = [60];
    await home.shows(60);
    home.state.source = 'proxy';
    await home.pass(10 * SECOND, () => expect(home.celsius()).toEqual([60]));
  });

  it('says why an iGrill that only Home Assistant hears gives no readings', async () => {
    const home = await overheard(IgrillEmulator, 'igrill_v2', [70]);
    await home.until(() => expect(home.device(ADDRESS)?.error?.code).toBe('out_of_reach'));
  });

  it('gives up a socket that has gone silent, and listens on a new one', async () => {
    const home = await overheard(IbbqEmulator, 'ibbq_2', [70, 110]);
    await home.shows(70, 110);
    home.core.frozen = true;
    expect(await home.shows(null, null)).toBeLessThanOrEqual(NOTICED_WITHIN_MS);
    home.core.frozen = false;
    await home.shows(70, 110);
  });

  it('passes over reports of another shape', async () => {
    const home = await overheard(IbbqEmulator, 'ibbq_2', [70, 110]);
    await home.shows(70, 110);
    const odd = [null, 7, { address: ADDRESS }, { address: ADDRESS, time: 1e10, raw: 'zz' }];
    for (const event of [null, {}, { add: 1 }, { add: odd }, { remove: [{ address: ADDRESS }] }]) {
      home.core.bluetooth.send(event);
    }
    await home.pass(5 * SECOND, () => expect(healthOf(home).state).toBe('ok'));
    expect(home.celsius()).toEqual([70, 110]);
    expect(home.app.logs.lines.join('')).not.toMatch(/error/i);
  });

  it('hardly asks while no thermometer is listed', async () => {
    const home = await listeningApp({}, ({ bluetooth }) => {
      bluetooth.refusal = null;
      bluetooth.hear('11:22:33:44:55:66', Buffer.from('0409545631', 'hex'), 1);
    });
    await home.pass(2 * MINUTE);
    expect(home.core.bluetooth.subscriptionCount).toBeLessThanOrEqual(5);
  });

  it.each([
    ['unknown_command', { state: 'off', code: 'no_bluetooth_integration' }, 10 * SECOND],
    ['unauthorized', { state: 'problem', code: 'not_admin' }, 10 * MINUTE],
  ])('explains the refusal %s, and tries again', async (refusal, health, retryMs) => {
    const home = await listeningApp({}, ({ bluetooth }) => Object.assign(bluetooth, { refusal }));
    expect(healthOf(home)).toMatchObject({ ...health, fix: expect.any(String) });
    home.core.bluetooth.refusal = null;
    await home.clock.advance(retryMs - 2 * SECOND);
    expect(healthOf(home)).toMatchObject(health);
    await home.pass(3 * SECOND);
    expect(healthOf(home).state).toBe('ok');
  });

  it('is listened to by the doctor, which names what it hears', async () => {
    const core = await new StandInCore().start();
    onTestFinished(() => core.stop());
    core.bluetooth.refusal = null;
    const ibbq = new IbbqEmulator({ address: ADDRESS, clock: systemClock, scene: () => ({ probes: [70] }) });
    onTestFinished(every(systemClock, 100, () => core.bluetooth.hear(ADDRESS, packetOf(ibbq), Date.now() / SECOND)));
    const flags = { radio: 'none', 'db-path': ':memory:', 'ha-url': core.url, 'ha-token': core.token };
    const { stdout } = await runProgram([
      'doctor',
      ...Object.entries(flags).map(([name, value]) => `--${name}=${value}`),
    ]);
    expect(stdout).toMatch(new RegExp(`Its Bluetooth +ok .* Heard iBBQ \\(${ADDRESS}\\)`));
  });

  it('is not used when it is turned off', async () => {
    const home = await overheard(IbbqEmulator, 'ibbq_2', [70, 110], { flags: { haBluetooth: 'false' } });
    await home.pass(10 * SECOND);
    expect([healthOf(home), home.device(ADDRESS)]).toEqual([undefined, undefined]);
  });
});
