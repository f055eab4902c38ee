import { expect, onTestFinished, test } from 'vitest';
import { find } from '../../../radio/bench.ts';
import { radioContract } from '../../../radio/contract.ts';
import { Gadget, SECRET, VALUE } from '../../../radio/gadget.ts';
import { eventually } from '../../home-assistant/programs.ts';
import { benchIn, worldOf } from '../rig/bench.ts';
import { ADAPTER_ADDRESSES } from '../rig/rig.ts';

export function scenario(rig) {
  radioContract(async () => {
    await rig.prepare();
    return worldOf(rig, 'bluez');
  });

  test('takes over the link of a killed process', async () => {
    await rig.prepare();
    const killed = await benchIn(rig, 'bluez');
    const { device, link } = await killed.meet(new Gadget());
    await killed.expectWorking(link, device);
    const { central } = device;
    await rig.killRadios();

    const bench = await benchIn(rig, 'bluez');
    await bench.expectWorking(await bench.reconnect(device), device);
    expect(device.central).toBe(central);
  });

  test('recovers from a power cycle, a replugged adapter and a killed bluetoothd, with one bond', async () => {
    await rig.prepare();
    const bench = await benchIn(rig, 'bluez');
    let { device, placement, link } = await bench.meet(new Gadget());
    await bench.expectWorking(link, device);
    for (const [code, fail, mend] of [
      ['adapter_off', () => rig.power(false), () => rig.power(true)],
      ['no_adapter', () => rig.unplug(), () => rig.plug()],
      ['no_bluez', () => rig.stopBluez('SIGKILL'), () => rig.startBluez()],
    ]) {
      await fail();
      await bench.ends(link);
      await bench.healthBecomes(code);
      expect(bench.radio.health.current).toMatchObject({ state: 'problem', fix: expect.any(String) });
      await expect(bench.connect(device)).rejects.toMatchObject({ code: 'unavailable' });

      await mend();
      link = await bench.reconnect(device);
      await bench.expectWorking(link, device);
      await bench.healthBecomes('ok');
    }
    expect(placement.pairings).toBe(1);
  });

  test('fails, and does not hang, on a bond that the device has forgotten', async () => {
    await rig.prepare();
    const bench = await benchIn(rig, 'bluez');
    const { device, placement, link } = await bench.meet(new Gadget());
    await bench.expectWorking(link, device);
    placement.bondLost = true;
    device.central.disconnect();
    await bench.ends(link);

    const use = bench.connect(device).then((next) => next.read(find(next, SECRET)));
    await expect(use).rejects.toMatchObject({ code: expect.stringMatching(/^(disconnected|not_bonded|failed)$/) });
    await bench.radio.forgetBond(device.address);
    await bench.expectWorking(await bench.reconnect(device), device);
    expect(placement.pairings).toBe(2);
  });

  test('shares the adapter with another scanner, and never resets it', async () => {
    await rig.prepare();
    const [controller] = rig.air.controllers;
    const { resets } = controller;
    const other = rig.machine.spawn('stdbuf', ['-oL', 'bluetoothctl', '--timeout', '600', 'scan', 'on']);
    onTestFinished(() => other.stop('SIGKILL'));
    await eventually(() => expect(other.output).toContain('Discovery started'));
    const bench = await benchIn(rig, 'bluez');
    const { device, link } = await bench.meet(new Gadget());
    expect(await link.read(find(link, VALUE))).toEqual(device.value);
    expect(await bench.radio.bluezAnswers()).toBe(true);
    await bench.radio.stop();

    const newcomer = new Gadget();
    rig.air.add(newcomer);
    await bench.until(() => expect(other.output).toContain(newcomer.address));
    expect(controller.resets).toBe(resets);
  });

  test('waits for the chosen adapter, and uses no other', async () => {
    await rig.prepare();
    const bench = await benchIn(rig, 'bluez', ADAPTER_ADDRESSES[1].toLowerCase());
    await bench.healthBecomes('no_adapter');
    expect(bench.radio.health.current.fix).toContain(ADAPTER_ADDRESSES[0]);

    await rig.plug(1);
    const { placement } = await bench.meet(new Gadget());
    expect(placement.connection.centralAddress).toBe(ADAPTER_ADDRESSES[1]);
    expect(rig.air.controllers[0].scanning).toBe(false);
  });

  test('hears both packets of a device whose scan response would hide its advertisement', async () => {
    await rig.prepare({ experimental: true });
    const bench = await benchIn(rig, 'bluez');
    const device = new Gadget();
    device.advertised = { manufacturerData: [Buffer.of(0x33, 1, 10), Buffer.of(0x33, 1, 20, 30)] };
    rig.air.add(device);
    const entries = () => bench.heardFrom(device).flatMap(({ manufacturerData }) => manufacturerData);
    await bench.until(() => expect(entries()).toEqual(expect.arrayContaining(device.advertised.manufacturerData)));
    await bench.until(() => expect(rig.air.controllers[0].scanning).toBe(true));
  });
}
