import messages from '@2colors/esphome-native-api/lib/utils/messages.js';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { VirtualClock } from '../../../src/common/virtual-clock.ts';
import { IgrillEmulator } from '../../../src/emulators/igrill.ts';
import { EsphomeRadio, hostAndPort } from '../../../src/radio/esphome/esphome-radio.ts';
import { INCOMING_TYPES } from '../../../src/radio/esphome/messages.ts';
import { fullUuid } from '../../../src/radio/uuid.ts';
import { ADDRESS, fleetRig } from '../../support/fleet-rig.ts';
import { capturedLogs } from '../../support/logs.ts';
import { benchOf, find } from '../bench.ts';
import { radioContract } from '../contract.ts';
import { Gadget, VALUE } from '../gadget.ts';
import { KEY, startProxy } from './stand-in.ts';

const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 5 });

/** The radio's clock stands still unless a test moves it, so a slow machine cannot run into a time limit. */
function radioFor(proxy, key = proxy.key) {
  const clock = new VirtualClock(0);
  const logs = capturedLogs();
  const radio = new EsphomeRadio({ clock, log: logs.of('ble'), host: '127.0.0.1', port: proxy.port, key });
  return { radio, clock, logs, proxy, air: proxy.air, until };
}

async function started(options, key) {
  const rig = radioFor(await startProxy(options), key);
  return { ...rig, ...benchOf(rig) };
}

/** Lets heartbeats pass, each only after the proxy has answered the one before. */
async function beats({ clock, proxy, radio }, count) {
  const pongs = () => proxy.received.filter((type) => type === 'PingResponse').length;
  for (let beat = 0; beat < count && radio.health.current.state !== 'problem'; beat++) {
    await clock.advance(5000);
    // Two round trips: the first brings our questions in, the second is behind their answers.
    for (const _ of [1, 2]) {
      const before = pongs();
      proxy.tellAll('PingRequest');
      await until(() => expect(pongs() > before || radio.health.current.state === 'problem').toBe(true));
    }
  }
}

describe.each([
  ['with encryption', {}],
  ['on old firmware without encryption', { key: null, apiMinor: 10, features: 0x3f }],
])('an ESPHome proxy %s', (_, options) => {
  radioContract(async () => radioFor(await startProxy(options)), { passkeys: false });
});

describe('an ESPHome proxy', () => {
  it.each([
    ['another key', {}, Buffer.alloc(32).toString('base64'), 'proxy_wrong_key'],
    ['no key', {}, null, 'proxy_needs_key'],
    ['a key that it does not have', { key: null }, KEY, 'proxy_wrong_key'],
    ['no Bluetooth', { features: 0 }, KEY, 'proxy_unsupported'],
  ])('with %s says what to do, and never logs the key', async (_, options, key, code) => {
    const { radio, healthBecomes, logs, connect } = await started(options, key);
    await healthBecomes(code);
    expect(radio.health.current).toMatchObject({ state: 'problem', fix: expect.any(String) });
    expect(logs.lines.join()).not.toContain(key ?? KEY);
    await expect(connect({ address: ADDRESS })).rejects.toMatchObject({ code: 'unavailable' });
  });

  it('loses its links with its power, is called for ever, and complains only through its health', async () => {
    const { proxy, clock, radio, logs, meet, ends, reconnect } = await started();
    const { device, link } = await meet(new Gadget());
    proxy.powerOff();
    await ends(link);
    logs.setLevel('ble', 'debug');
    await until(async () => {
      await clock.advance(10_000);
      expect(logs.lines.filter((line) => line.includes('cannot be reached')).length).toBeGreaterThan(10);
    });
    expect(radio.health.current.code).toBe('proxy_unreachable');
    expect(logs.lines.filter((line) => !line.includes('DEBUG'))).toEqual([]);
    proxy.powered = true;
    await until(async () => {
      await clock.advance(500);
      expect(radio.health.current.code).toBe('ok');
    });
    const next = await reconnect(device);
    expect(await next.read(find(next, VALUE))).toEqual(device.value);
  });

  it('is given up within 25 s when it falls silent', async () => {
    const { proxy, clock, radio, meet } = await started();
    const { link } = await meet(new Gadget());
    proxy.frozen = true;
    await clock.advance(25_000);
    expect(radio.health.current).toMatchObject({ code: 'proxy_unreachable' });
    expect(link.closed.reason).toMatchObject({ code: 'disconnected' });
  });

  it('stays well in an empty garden, and scans actively', async () => {
    const rig = await started();
    await rig.healthBecomes('ok');
    await beats(rig, 20);
    expect([rig.radio.health.current.code, rig.proxy.activeScan]).toEqual(['ok', true]);
  });

  it.each([true, false])('says so when it serves another client (the newest wins: %s)', async (newestWins) => {
    const first = await started({ newestWins });
    await first.healthBecomes('ok');
    const second = radioFor(first.proxy);
    benchOf(second);
    const asked = () => first.proxy.received.filter((type) => type === 'BluetoothDeviceRequest');
    await until(() => expect(asked()).toHaveLength(2));
    const loser = newestWins ? first : second;
    await beats(loser, 6);
    expect(loser.radio.health.current.code).toBe('proxy_taken');
  });

  it('is only listened to if it takes no connections', async () => {
    const { air, radio, hear, connect } = await started({ features: 0x21 });
    const { peripheral } = air.add(new Gadget());
    await hear(peripheral);
    expect([radio.canConnect, radio.health.current.state]).toEqual([false, 'ok']);
    await expect(connect(peripheral)).rejects.toMatchObject({ code: 'unavailable' });
  });

  it('may send messages that we do not know', async () => {
    const { proxy, meet } = await started();
    const { device, link } = await meet(new Gadget());
    proxy.tellBytes(900, Buffer.of(8, 1));
    expect(await link.read(find(link, VALUE))).toEqual(device.value);
  });

  it('passes on any address, UUID and value unchanged', async () => {
    const { meet, air } = await started();
    const uuid = fc.oneof(
      fc.uuid(),
      fc.integer({ min: 1, max: 0xffff }).map((number) => fullUuid(number.toString(16))),
    );
    // No device has the addresses 0 and 1.
    const addresses = fc
      .integer({ min: 2, max: 2 ** 48 - 1 })
      .map((number) => number.toString(16).toUpperCase().padStart(12, '0').match(/../g).join(':'));
    const property = fc.asyncProperty(addresses, uuid, uuid, fc.uint8Array(), async (address, service, own, bytes) => {
      const characteristics = [{ service, uuid: own, properties: ['read'] }];
      const accept = () => ({ read: () => Buffer.from(bytes), close() {} });
      const { link } = await meet({ address, characteristics, advertise: () => ({}), accept });
      expect(link.characteristics).toMatchObject(characteristics);
      expect(await link.read(link.characteristics[0])).toEqual(Buffer.from(bytes));
      air.remove(address);
      await link.disconnect();
    });
    await fc.assert(property, { seed: 225, numRuns: 30 });
  });

  it('is used on, or called again, whatever bytes its messages hold', async () => {
    const { proxy, clock, radio, logs, air } = await started({ key: null });
    const heard = new Set();
    radio.advertisements.listen(({ address }) => heard.add(address));
    const { address } = air.add(new Gadget()).peripheral;
    const hearsAgain = async () => {
      heard.clear();
      await until(async () => {
        if (radio.health.current.state === 'problem') await clock.advance(500);
        expect([radio.health.current.state, heard.has(address)]).toEqual(['ok', true]);
      });
    };
    // Small numbers are the tags and lengths of protocol buffers.
    const bodies = fc.array(fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 2, 8, 10, 16, 18, 24, 34)));
    await hearsAgain();
    const property = fc.asyncProperty(fc.constantFrom(...INCOMING_TYPES), bodies, async (type, body) => {
      proxy.tellBytes(messages.type_to_id[type], Buffer.from(body));
      await hearsAgain();
    });
    await fc.assert(property, { seed: 225, numRuns: 40 });
    expect(logs.lines.filter((line) => line.includes('ERROR'))).toEqual([]);
  });

  it('reaches a random address, and names the cause when it is full or the device has left', async () => {
    const { air, meet, connect } = await started();
    const { device, link } = await meet(Object.assign(new Gadget(), { address: 'FA:17:00:00:00:01' }));
    await meet(new Gadget());
    await meet(new Gadget());
    await expect(meet(new Gadget())).rejects.toThrow('no free connection');
    air.remove(device.address);
    await link.disconnect();
    await expect(connect(device)).rejects.toMatchObject({ code: 'not_found' });
  });

  it('takes over a link that is up', async () => {
    const { meet, connect } = await started();
    const { device, link } = await meet(new Gadget());
    const next = await connect(device);
    expect([link.closed.aborted, await next.read(find(next, VALUE))]).toEqual([true, device.value]);
  });

  it('carries an iGrill for the fleet', async () => {
    const { radio, clock, air, proxy } = radioFor(await startProxy());
    const { temperatures, view } = fleetRig({ clock, radios: [radio] });
    air.add(new IgrillEmulator({ address: ADDRESS, scene: () => ({ probes: [63, 110] }) }));
    await until(() => expect(temperatures()).toEqual({ 1: 63, 2: 110, 3: null, 4: null }));
    expect(view().radio).toBe('esphome');
    proxy.powerOff();
    await until(() => expect(view().live).toBe(false));
    await radio.stop();
  });

  it('can be named by any host, with or without a port', () => {
    const hosts = fc.oneof(fc.domain(), fc.ipV4(), fc.ipV6());
    const property = fc.property(hosts, fc.option(fc.integer({ min: 1, max: 65_535 })), (host, port) => {
      const address = (host.includes(':') ? `[${host}]` : host) + (port ? `:${port}` : '');
      expect(hostAndPort(address)).toEqual({ host, port: port ?? 6053 });
    });
    fc.assert(property, { seed: 225 });
  });
});
