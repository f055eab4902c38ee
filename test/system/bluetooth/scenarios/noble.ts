import { expect, test } from 'vitest';
import { IgrillEmulator } from '../../../../src/emulators/igrill.ts';
import { radioContract } from '../../../radio/contract.ts';
import { freshAddress, Gadget } from '../../../radio/gadget.ts';
import { eventually } from '../../home-assistant/programs.ts';
import { benchIn, worldOf } from '../rig/bench.ts';
import { startPitwatch } from '../rig/pitwatch.ts';
import { ADAPTER_ADDRESSES } from '../rig/rig.ts';

export function scenario(rig) {
  const prepare = () => rig.prepare({ bluez: false });

  radioContract(
    async () => {
      await prepare();
      return worldOf(rig, 'noble');
    },
    { passkeys: false },
  );

  test('recovers from a power cycle, slow or quick, and a replugged adapter', async () => {
    await prepare();
    const bench = await benchIn(rig, 'noble');
    let { device, link } = await bench.meet(new Gadget());
    const name = await rig.nameOf(0);
    const outage = (fail, mend) => async () => {
      await fail();
      await bench.healthBecomes('adapter_off');
      await mend();
    };
    for (const disturb of [
      outage(
        () => rig.power(false),
        () => rig.power(true),
      ),
      () => rig.machine.run(`hciconfig ${name} reset`),
      outage(
        () => rig.unplug(),
        () => rig.plug().then(() => rig.power(true)),
      ),
    ]) {
      await disturb();
      await bench.ends(link);
      link = await bench.reconnect(device);
      await bench.expectWorking(link, device);
      await bench.healthBecomes('ok');
    }
  });

  test('waits for the chosen adapter, and hears both packets of a device through it', async () => {
    await prepare();
    await rig.plug(1);
    await rig.power(false, 1);
    const bench = await benchIn(rig, 'noble', await rig.nameOf(1));
    await bench.healthBecomes('adapter_off');
    await rig.power(true, 1);

    const device = new Gadget();
    device.advertised = { manufacturerData: [Buffer.of(0x33, 1, 10), Buffer.of(0x33, 1, 20, 30)] };
    const { placement } = await bench.meet(device);
    expect(placement.connection.centralAddress).toBe(ADAPTER_ADDRESSES[1]);
    const entries = bench.heardFrom(device).flatMap(({ manufacturerData }) => manufacturerData);
    expect(entries).toEqual(expect.arrayContaining(device.advertised.manufacturerData));
  });

  test('the built program reads an iGrill through it, and a kill leaves no link behind', async () => {
    await prepare();
    const placement = rig.air.add(new IgrillEmulator({ address: freshAddress(), scene: () => ({ probes: [71] }) }));
    const pitwatch = await startPitwatch(rig, { PITWATCH_RADIO: 'noble', PITWATCH_POLL_INTERVAL: '5' });
    await eventually(() => expect(pitwatch.payloadsOf('reading').at(-1).data.probes[0].temperature).toBe(71));
    await pitwatch.child.stop('SIGKILL');
    await eventually(() => expect(placement.connection).toBeNull());
  });
}
