import { describe, expect, test } from 'vitest';
import { systemClock } from '../../src/common/clock.ts';
import { Gatt } from '../../src/devices/gatt.ts';
import { igrill } from '../../src/devices/igrill/index.ts';
import { IgrillEmulator } from '../../src/emulators/igrill.ts';
import { fullUuid } from '../../src/radio/uuid.ts';
import { capturedLogs } from '../support/logs.ts';
import { benchOf, collect, find } from './bench.ts';
import { COMMAND, freshAddress, Gadget, INDICATED, SECRET, SERVICE, VALUE } from './gadget.ts';

/**
 * What every radio that can connect must do. `setUp` runs in each test and gives:
 * - `radio`, not yet started;
 * - `air`, with the `add` and `remove` of `VirtualRadio`;
 * - `until(check)`, which lets time pass until `check` stops throwing.
 */
export function radioContract(setUp, { passkeys = true } = {}) {
  const promises = (name, run) => test(name, async () => run(benchOf(await setUp())));

  describe('the radio contract', () => {
    promises('reports all that a device advertises, and goes on though nothing changes', async (bench) => {
      const device = new Gadget();
      device.advertised = {
        name: 'Gadget',
        serviceUuids: [SERVICE],
        manufacturerData: [Buffer.of(0x34, 0x12, 9, 8)],
        serviceData: new Map([[fullUuid('181a'), Buffer.of(7, 6)]]),
      };
      bench.air.add(device, { rssi: -71 });
      await bench.until(() => {
        const heard = bench.heardFrom(device);
        expect(heard.at(-1)).toMatchObject({ name: 'Gadget', rssi: -71, serviceUuids: [SERVICE] });
        expect(heard.flatMap(({ manufacturerData }) => manufacturerData)).toContainEqual(Buffer.of(0x34, 0x12, 9, 8));
        expect(heard.map(({ serviceData }) => serviceData)).toContainEqual(device.advertised.serviceData);
      });
      await bench.hear(device);
      expect(bench.radio.health.current.state).toBe('ok');
    });

    promises('never repeats an old entry of a device that puts readings in the company bytes', async (bench) => {
      const device = new Gadget();
      const entries = () => bench.heardFrom(device).flatMap(({ manufacturerData }) => manufacturerData);
      const firstBytes = () => entries().map((entry) => entry[0]);
      bench.air.add(device);
      for (const reading of [20, 22, 21]) {
        device.advertised = { manufacturerData: [Buffer.of(reading, 0, 5)] };
        await bench.until(() => expect(firstBytes().at(-1)).toBe(reading));
      }
      expect(firstBytes().filter((byte, i, all) => byte !== all[i - 1])).toEqual([20, 22, 21]);
    });

    promises('lists, reads, writes and notifies, and outlives a refusal', async (bench) => {
      const { device, link } = await bench.meet(new Gadget());
      const own = link.characteristics.filter(({ service }) => ![fullUuid('1800'), fullUuid('1801')].includes(service));
      expect(own).toMatchObject(device.characteristics.map(({ needsBond, ...characteristic }) => characteristic));

      const notified = await collect(link, VALUE);
      const indicated = await collect(link, INDICATED);
      for (const value of [Buffer.of(1, 2, 3), Buffer.alloc(0), Buffer.alloc(300, 'long')]) {
        device.value = value;
        expect(await link.read(find(link, VALUE))).toEqual(value);
      }
      await link.write(find(link, COMMAND), Buffer.of(4));
      await link.write(find(link, VALUE), Buffer.of(5, 6));
      expect(device.writes).toEqual([
        [COMMAND, Buffer.of(4)],
        [VALUE, Buffer.of(5, 6)],
      ]);

      for (const code of ['unlikely', 'failed']) {
        device.refusal = code;
        await expect(link.read(find(link, VALUE))).rejects.toMatchObject({ code });
        await expect(link.write(find(link, VALUE), Buffer.of(0))).rejects.toMatchObject({ code });
      }

      for (const byte of [7, 7, 8]) device.central.notify(VALUE, Buffer.of(byte));
      device.central.notify(INDICATED, Buffer.of(9));
      await bench.until(() => expect(indicated).toEqual([[9]]));
      // The reads above are not among them.
      expect(notified).toEqual([[7], [7], [8]]);
    });

    promises('bonds with an iGrill, passes its handshake, and reads and follows its probes', async (bench) => {
      const scene = { probes: [63, null, -4] };
      const { device, link } = await bench.meet(new IgrillEmulator({ address: freshAddress(), scene: () => scene }));
      const reports = [];
      await link.bond();
      const driver = igrill.connection.createDriver({
        gatt: new Gatt(link, {
          address: device.address,
          clock: systemClock,
          log: capturedLogs().of('ble'),
          callMs: 60_000,
        }),
        unitOverride: () => null,
        report: (measurement) => reports.push(measurement),
      });
      await driver.authenticate();
      await driver.start();
      expect(await driver.poll()).toMatchObject({ probes: { 1: 63, 2: null, 3: -4, 4: null }, battery: 100 });
      scene.probes[1] = 110;
      device.notifyChanges();
      await bench.until(() => expect(reports.map((report) => report?.probes)).toContainEqual({ 2: 110 }));
    });

    promises('ends a lost link and its pending calls, and starts the next one clean', async (bench) => {
      const { device, placement, link } = await bench.meet(new Gadget());
      await link.bond();
      const before = await collect(link, SECRET);
      placement.hung = true;
      const pending = expect(link.read(find(link, VALUE))).rejects.toMatchObject({ code: 'disconnected' });
      bench.air.remove(device.address);
      await pending;
      await bench.ends(link);
      await expect(link.write(find(link, VALUE), Buffer.of(1))).rejects.toMatchObject({ code: 'disconnected' });
      await link.disconnect();

      const { link: next } = await bench.meet(device);
      await bench.expectWorking(next, device);
      expect(before).toEqual([]);
    });

    promises('keeps two links apart, and frees the devices on disconnect and on stop', async (bench) => {
      const [first, second] = await Promise.all([bench.meet(new Gadget()), bench.meet(new Gadget())]);
      second.device.value = Buffer.of(2);
      const values = await Promise.all([first, second].map(({ link }) => link.read(find(link, VALUE))));
      expect(values).toEqual([first.device.value, Buffer.of(2)]);

      await first.link.disconnect();
      await bench.ends(first.link);
      await bench.until(() => expect(first.device.central).toBeNull());
      expect(await second.link.read(find(second.link, VALUE))).toEqual(Buffer.of(2));

      await bench.radio.stop();
      await bench.ends(second.link);
      await bench.until(() => expect(second.device.central).toBeNull());
    });

    promises('refuses an unknown address, and leaves no link when an attempt is given up', async (bench) => {
      const device = new Gadget();
      const placement = bench.air.add(device);
      await bench.hear(device);
      await expect(bench.connect({ address: freshAddress() })).rejects.toMatchObject({ code: 'not_found' });

      const attempt = new AbortController();
      const accept = device.accept;
      device.accept = (central) => {
        attempt.abort();
        placement.hung = true;
        return accept.call(device, central);
      };
      await expect(bench.radio.connect(device.address, attempt.signal)).rejects.toThrow(/abort/);
      await bench.until(() => expect(device.central).toBeNull());
    });

    promises('pairs afresh with a device that has lost its keys', async (bench) => {
      const { device, placement, link } = await bench.meet(new Gadget());
      await link.bond();
      await link.read(find(link, SECRET));
      placement.bondLost = true;
      await bench.radio.forgetBond(device.address);
      await bench.ends(link);

      await bench.expectWorking(await bench.reconnect(device), device);
      expect(placement.bondLost).toBe(false);
    });

    promises(passkeys ? 'pairs with the right passkey only' : 'says that it cannot use a passkey', async (bench) => {
      const { device, link } = await bench.meet(Object.assign(new Gadget(), { passkey: 4711 }));
      await expect(link.bond(passkeys ? 4712 : 4711)).rejects.toMatchObject({ code: 'not_bonded' });
      if (!passkeys) return;
      await link.disconnect();

      const next = await bench.reconnect(device);
      await next.bond(4711);
      expect(await next.read(find(next, SECRET))).toEqual(device.value);
    });
  });
}
