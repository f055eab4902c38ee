// The BlueZ radio on a real bus, against a stand-in for bluetoothd.
import { createServer } from 'node:net';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { DBusError, Variant } from '@jellybrick/dbus-next';
import { expect, onTestFinished, test } from 'vitest';
import { MINUTE, SECOND, systemClock } from '../../../src/common/clock.ts';
import { VirtualClock } from '../../../src/common/virtual-clock.ts';
import { BluezRadio, bluezAnswers } from '../../../src/radio/bluez/bluez-radio.ts';
import { fullUuid } from '../../../src/radio/uuid.ts';
import { listen } from '../../home-assistant/support/ports.ts';
import { capturedLogs } from '../../support/logs.ts';
import { eventually } from '../home-assistant/programs.ts';
import { DEVICE, devicePath, StandInBluez } from './stand-in/bluez.ts';
import { PrivateBus } from './stand-in/private-bus.ts';

const ADDRESS = '70:91:8F:12:34:56';
const PATH = devicePath(ADDRESS);
const NEVER = new AbortController().signal;

const payload = (company, ...bytes) => new Variant('a{qv}', { [company]: new Variant('ay', Buffer.from(bytes)) });

function startRadio(busAddress) {
  const clock = new VirtualClock(0);
  const logs = capturedLogs();
  const radio = new BluezRadio({ clock, log: logs.of('ble'), busAddress });
  const heard = [];
  const stopListing = radio.advertisements.listen((advertisement) => heard.push(advertisement));
  radio.start();
  onTestFinished(() => {
    clock.follow(systemClock);
    return radio.stop();
  });
  const whileTimePasses = (check) => eventually(() => clock.advance(SECOND).then(check));
  const healthBecomes = async (code) => {
    await whileTimePasses(() => expect(radio.health.current.code).toBe(code));
    if (code !== 'ok') expect(radio.health.current).toMatchObject({ state: 'problem', fix: expect.any(String) });
  };
  const started = () => eventually(() => expect(radio.health.current.code).toBe('ok'));
  return { started, radio, clock, logs, heard, stopListing, whileTimePasses, healthBecomes };
}

/** `arrange` sets the stand-in up before the radio starts. */
async function stage(arrange = (_bluez) => {}, policy = '') {
  const bus = new PrivateBus();
  await bus.start(policy);
  const bluez = new StandInBluez(bus.client());
  bluez.plug();
  arrange(bluez);
  await bluez.start();
  const called = (member, times = 1) =>
    eventually(() => expect(bluez.calls.filter((call) => call.member === member)).toHaveLength(times));
  return { bus, bluez, called, ...startRadio(bus.address) };
}

test('names each missing part in turn, and starts again after the bus has died', async () => {
  const bus = new PrivateBus();
  const { healthBecomes } = startRadio(bus.address);
  for (let life = 1; life <= 2; life++) {
    await healthBecomes('no_bus');
    expect(await bluezAnswers(new VirtualClock(0), bus.address)).toBe(false);
    await bus.start();
    await healthBecomes('no_bluez');
    expect(await bluezAnswers(new VirtualClock(0), bus.address)).toBe(false);
    const bluez = await new StandInBluez(bus.client()).start();
    await healthBecomes('no_adapter');
    expect(await bluezAnswers(new VirtualClock(0), bus.address)).toBe(true);
    bluez.plug();
    await healthBecomes('ok');
    await bus.stop();
  }
});

test('takes a malformed bus address for a missing bus', async () => {
  await startRadio('nonsense').healthBecomes('no_bus');
  expect(await bluezAnswers(new VirtualClock(0), 'nonsense')).toBe(false);
});

test('does not take a slow bus for a machine without BlueZ', async () => {
  const silent = createServer();
  onTestFinished(() => void silent.close());
  const clock = new VirtualClock(0);
  const answer = bluezAnswers(clock, `tcp:host=127.0.0.1,port=${await listen(silent)}`);
  await clock.advance(MINUTE);
  expect(await answer).toBe(true);
});

test('says so when the policy of the bus shuts it out', async () => {
  const { healthBecomes } = await stage(undefined, '<deny send_destination="org.bluez"/>');
  await healthBecomes('denied');
});

test('gives up on a bluetoothd that does not answer, and tries again', async () => {
  let answer;
  const { bluez, healthBecomes } = await stage((bluez) => {
    answer = bluez.methods.GetManagedObjects;
    bluez.methods.GetManagedObjects = () => new Promise(() => {});
  });
  await healthBecomes('no_answer');
  bluez.methods.GetManagedObjects = answer;
  await healthBecomes('ok');
});

test('reports a scan that keeps failing, and restarts one that has ended', async () => {
  let start;
  const { bluez, whileTimePasses, healthBecomes } = await stage((bluez) => {
    start = bluez.methods.StartDiscovery;
    bluez.methods.StartDiscovery = () => {
      throw new DBusError('org.bluez.Error.InProgress', 'Operation already in progress');
    };
  });
  const starts = () => bluez.calls.filter(({ member }) => member === 'StartDiscovery').length;
  await healthBecomes('scan_failed');
  expect(starts()).toBeGreaterThan(1);
  bluez.methods.StartDiscovery = start;
  await healthBecomes('ok');

  const before = starts();
  bluez.methods.StopDiscovery();
  await whileTimePasses(() => expect(starts()).toBeGreaterThan(before));
  await healthBecomes('ok');
});

test('does not take a listed device, or its remembered data, for one that is heard', async () => {
  const { bluez, heard, started } = await stage((bluez) =>
    bluez.add(PATH, DEVICE, { Address: ADDRESS, Paired: true, RSSI: -70, ManufacturerData: payload(1, 9) }),
  );
  await started();
  bluez.change(PATH, DEVICE, { RSSI: -55 });
  await eventually(() => expect(heard).toMatchObject([{ address: ADDRESS, rssi: -55, manufacturerData: [] }]));
});

test('waits for characteristics that come after the services are said to be resolved', async () => {
  const { radio, started } = await stage((bluez) => {
    bluez.add(PATH, DEVICE, { Address: ADDRESS });
    bluez.methods.Connect = () => bluez.change(PATH, DEVICE, { Connected: true, ServicesResolved: true });
    bluez.methods.GetAll = () => {
      const Service = `${PATH}/service0001`;
      bluez.add(Service, 'org.bluez.GattService1', { UUID: fullUuid('180f') });
      bluez.add(`${Service}/char0002`, 'org.bluez.GattCharacteristic1', {
        UUID: fullUuid('2a19'),
        Service,
        Flags: ['read'],
      });
    };
  });
  await started();
  const link = await radio.connect(ADDRESS, NEVER);
  expect(link.characteristics).toMatchObject([
    { service: fullUuid('180f'), uuid: fullUuid('2a19'), properties: ['read'] },
  ]);
});

test('goes on scanning beside a connection that never completes, and cancels it when given up', async () => {
  const { radio, clock, called, started } = await stage((bluez) => {
    bluez.add(PATH, DEVICE, { Address: ADDRESS, Paired: true });
    bluez.methods.Connect = () => new Promise(() => {});
  });
  await started();
  const attempt = new AbortController();
  const refused = expect(radio.connect(ADDRESS, attempt.signal)).rejects.toThrow('given up');
  await called('Connect');
  await called('StopDiscovery');
  await clock.advance(4 * SECOND);
  await called('StartDiscovery', 2);
  attempt.abort(new Error('given up'));
  await refused;
  await called('Disconnect');
});

test('consents to pairing only with a device that it is connecting to', async () => {
  const { bluez, radio, called, started } = await stage((bluez) => {
    bluez.add(PATH, DEVICE, { Address: ADDRESS });
    bluez.methods.Connect = () => new Promise(() => {});
  });
  await started();
  const { sender, body } = bluez.calls.find(({ member }) => member === 'RegisterAgent');
  const agent = { destination: sender, path: body[0], interface: 'org.bluez.Agent1' };
  const ask = () => bluez.call({ ...agent, member: 'RequestAuthorization', signature: 'o', body: [PATH] });
  await expect(ask()).rejects.toMatchObject({ type: 'org.bluez.Error.Rejected' });
  radio.connect(ADDRESS, NEVER).catch(() => {});
  await called('Connect');
  await expect(ask()).resolves.toBeUndefined();
  await expect(bluez.call({ ...agent, member: 'Cancel' })).resolves.toBeUndefined();
  expect(bluez.calls.map(({ member }) => member)).not.toContain('RequestDefaultAgent');
});

test('says what a Tempo Disc needs where BlueZ cannot listen passively', async () => {
  const { bluez, logs, started } = await stage((bluez) => {
    bluez.methods.RegisterMonitor = () => {
      throw new DBusError('org.freedesktop.DBus.Error.UnknownMethod', 'No such method');
    };
  });
  await started();
  bluez.add(PATH, DEVICE, { Address: ADDRESS, RSSI: -60, ManufacturerData: payload(0x0133, 1) });
  await eventually(() => expect(logs.lines).toEqual([expect.stringContaining('Experimental = true')]));
});

test('holds no more match rules or memory after 10,000 passing addresses', async () => {
  const { bluez, radio, stopListing, started } = await stage();
  await started();
  stopListing();
  let count = 0;
  let made = 0;
  radio.advertisements.listen(() => count++);
  const statistics = {
    destination: 'org.freedesktop.DBus',
    path: '/org/freedesktop/DBus',
    interface: 'org.freedesktop.DBus.Debug.Stats',
  };
  const passBy = async (addresses) => {
    for (let passed = 0; passed < addresses; passed += 500) {
      for (let i = 0; i < 500; i++) {
        const Address = (0x400000000000 + made++)
          .toString(16)
          .toUpperCase()
          .replace(/..(?!$)/g, '$&:');
        bluez.add(devicePath(Address), DEVICE, {
          Address,
          Name: Address,
          RSSI: -80,
          ManufacturerData: payload(76, 1, 2),
        });
        bluez.remove(devicePath(Address));
      }
      await eventually(() => expect(count).toBe(made));
    }
    const { MatchRules } = await bluez.call({
      ...statistics,
      member: 'GetConnectionStats',
      signature: 's',
      body: [bluez.caller],
    });
    setFlagsFromString('--expose-gc');
    runInNewContext('gc')();
    return { rules: MatchRules.value, bytes: process.memoryUsage().heapUsed };
  };
  const before = await passBy(1000);
  const after = await passBy(10_000);
  expect([before.rules, after.rules]).toEqual([3, 3]);
  // One object kept for each address would come to several megabytes.
  expect(after.bytes - before.bytes).toBeLessThan(1_000_000);
});
