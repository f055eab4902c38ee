import { describe, expect, test } from 'vitest';
import { translatorFor } from '../../src/locales/catalogue.ts';
import { attError } from '../../src/radio/att.ts';
import { RadioError } from '../../src/radio/radio.ts';
import { startBridge, until } from './support/bridge.ts';
import { BATTERY, DEFINITIONS, GAS, hex, RELAY, Relay } from './support/gadgets.ts';

const gasWith = (more) => ({
  definitions: {
    ...DEFINITIONS.characteristics.definitions,
    [GAS]: { name: 'Millivolts', types: ['uint32'], ...more },
  },
});
const gasReads = (relay) => relay.reads.filter((uuid) => uuid === GAS).length;
const pathOf = ({ address }) => `/api/v1/bridge/devices/${address}`;

test('a device is read on connect, notifies, and takes Get and Set', async () => {
  const { broker, meet, send, published } = await startBridge();
  const relay = new Relay();
  const { connected, owner, battery, state, gas } = relay.topics;
  await meet(relay);
  const first = { [connected]: 'true', [owner]: 'shed', [battery]: '90', [state]: 'false', [gas]: '1234' };
  await until(() =>
    expect(Object.fromEntries([...broker.retained].filter(([topic]) => topic.startsWith('a0')))).toEqual(first),
  );

  relay.central.notify(BATTERY, hex('59'));
  relay.central.notify(BATTERY, hex('59'));
  await send(`${battery}/Get`);
  await published(battery, ['90', '89', '89', '90']);

  await send(`${state}/Set`, 'open');
  await send(`${battery}/Set`, '1');
  await send(`${state}/Set`, 'true');
  await published(state, ['false', 'true']);
  expect(relay.writes).toEqual(['01']);
});

test('a boolean Set of 1 writes false, as on an ESP32, and the log says why', async () => {
  const { meet, send, published, logged } = await startBridge();
  const relay = new Relay();
  await meet(relay);
  for (const payload of ['true', '1']) await send(`${relay.topics.state}/Set`, payload);
  await published(relay.topics.state, ['false', 'true', 'false']);
  expect(logged('State/Set: Field 1 counts as false')).toHaveLength(1);
});

test('the prefix, the suffixes and retain are as the file says', async () => {
  const topics = { prefix: '/ble', get_suffix: '_get', set_suffix: '_set' };
  const { broker, meet, send, published } = await startBridge({ mqtt: { topics, publish: { qos: 1 } } });
  const relay = new Relay();
  await meet(relay, '/ble');
  await send(`/ble${relay.topics.state}_set`, 'true');
  await send(`/ble${relay.topics.state}_get`, 'anything');
  await published(`/ble${relay.topics.state}`, ['false', 'true', 'true']);
  expect(broker.payloadsOn('shed/Status')).toEqual(['Online']);
  expect(broker.retained.size).toBe(0);
});

test('after 50 reconnects one Set is one write, and one notification one message', async () => {
  const { meet, send, pass, published, broker } = await startBridge();
  const relay = new Relay();
  await meet(relay);
  for (let round = 0; round < 50; round++) {
    relay.central.disconnect();
    await pass(1);
  }
  await published(relay.topics.gas, Array(51).fill('1234'));
  relay.central.notify(BATTERY, hex('01'));
  await send(`${relay.topics.state}/Set`, 'true');
  await until(() => expect(broker.retained.get(relay.topics.state)).toBe('true'));
  expect(relay.writes).toEqual(['01']);
  expect(broker.payloadsOn(relay.topics.battery).filter((level) => level === '1')).toHaveLength(1);
});

test.each([
  [{}, []],
  [{ accept_retained_set: true }, ['01']],
])('with the topics %j a retained Set writes %j', async (topics, writes) => {
  const { broker, meet, heard } = await startBridge({ mqtt: { topics } });
  const relay = new Relay();
  await broker.publish(`${relay.topics.state}/Set`, 'true', true);
  await meet(relay);
  await heard();
  expect(relay.writes).toEqual(writes);
});

test('a Set for an absent device is not kept for its return', async () => {
  const { radio, meet, send } = await startBridge();
  const relay = new Relay();
  await meet(relay);
  radio.remove(relay.address);
  await send(`${relay.topics.state}/Set`, 'true');
  await meet(relay);
  expect(relay.writes).toEqual([]);
});

test('a sensor that never notifies is polled every second, for as long as it is connected', async () => {
  const { meet, pass, published, radio } = await startBridge({
    ble: { characteristics: gasWith({ poll_interval: 1 }) },
  });
  const relay = new Relay();
  await meet(relay);
  relay.values[GAS] = hex('e8030000');
  await pass(3);
  await published(relay.topics.gas, ['1234', '1000', '1000', '1000']);
  radio.remove(relay.address);
  await pass(10);
  await meet(relay);
  await pass(10);
  expect(gasReads(relay)).toBe(4 + 11);
});

test('only devices that pass the list are connected to', async () => {
  const { meet, radio, pass, device } = await startBridge({ ble: { whitelist: ['a0:e6:f8:??:??:??'] } });
  const unlisted = new Relay('B0:00:00:00:00:01');
  radio.add(unlisted);
  await meet(new Relay());
  await pass(5);
  expect([unlisted.connections, device(unlisted.address).state]).toEqual([0, 'heard']);
});

test('a link that another program holds is not taken over', async () => {
  const { radio, pass } = await startBridge();
  const relay = new Relay();
  radio.add(relay, { rssi: null });
  await pass(5);
  expect(relay.connections).toBe(0);
});

describe('a device that misbehaves', () => {
  test('hangs alone, and is connected anew', async () => {
    const { meet, send, pass, changed } = await startBridge();
    const [stuck, sound] = [new Relay(), new Relay('A0:00:00:00:00:02')];
    const placement = await meet(stuck);
    await meet(sound);
    placement.hung = true;
    await send(`${stuck.topics.state}/Set`, 'true');
    await send(`${sound.topics.state}/Set`, 'true');
    expect(sound.writes).toEqual(['01']);
    placement.hung = false;
    await pass(12);
    await changed(stuck.topics.connected, ['true', 'false', 'true']);
    expect(stuck.writes).toEqual([]);
  });

  test('is tried less and less often, and a failed attempt publishes nothing', async () => {
    const { radio, pass, broker, device } = await startBridge();
    const relay = new Relay();
    relay.accept = () => {
      relay.connections++;
      throw new RadioError('failed', 'refused');
    };
    radio.add(relay);
    await pass(300);
    expect(relay.connections).toBe(8);
    expect(device(relay.address)).toMatchObject({ state: 'waiting', error: 'connecting failed: refused' });
    expect(broker.payloadsOn(relay.topics.connected)).toEqual([]);
  });

  test('gives its other values when reading one always ends the link', async () => {
    const { radio, pass, published, device } = await startBridge();
    const relay = new Relay();
    Object.defineProperty(relay.values, RELAY, {
      get() {
        relay.central.disconnect();
        throw new RadioError('disconnected', 'the link was lost');
      },
    });
    radio.add(relay);
    await pass(60);
    await published(relay.topics.gas, ['1234']);
    expect(device(relay.address).characteristics[1].error).toContain('keeps ending the link');
  });
});

describe('pairing', () => {
  test("uses the file's passkey, which reaches no log", async () => {
    const bridge = await startBridge({ ble: { passkeys: { 'a0:e6:f8:??:??:??': 654321 } } });
    bridge.logs.setLevel('main', 'debug');
    const relay = new Relay(undefined, 654321);
    await bridge.meet(relay);
    await bridge.published(relay.topics.secret, ['open sesame']);
    expect(bridge.logged('654321')).toEqual([]);
  });

  test('with a wrong passkey holds up nothing else, and can be done and undone through the API', async () => {
    const { meet, rest, pass, published, device } = await startBridge();
    const relay = new Relay(undefined, 654321);
    const secret = () => device(relay.address).characteristics[2];
    await meet(relay);
    expect(secret()).toMatchObject({ payload: null, error: expect.stringContaining('passkey is wrong') });
    expect((await rest.post(`${pathOf(relay)}/pair`, { passkey: 1 })).status).toBe(424);
    expect((await rest.post(`${pathOf(relay)}/pair`, { passkey: 654321 })).status).toBe(200);
    await pass(1);
    await published(relay.topics.secret, ['open sesame']);

    expect((await rest.delete(pathOf(relay))).status).toBe(200);
    await pass(1);
    expect(secret()).toMatchObject({ payload: null, error: expect.stringContaining('passkey is wrong') });
  });
});

describe('on demand', () => {
  const on_demand = ['a0:e6:f8:50:72:53'];

  test('a device is let go when idle, and commands wake it in their order', async () => {
    const { meet, pass, send, changed, radio, device } = await startBridge({ ble: { on_demand } });
    const relay = new Relay();
    await meet(relay);
    await pass(120);
    expect([relay.connections, relay.central, device(relay.address).state]).toEqual([1, null, 'idle']);

    radio.remove(relay.address);
    for (const payload of ['true', 'false', 'true']) await send(`${relay.topics.state}/Set`, payload);
    radio.add(relay);
    await pass(30);
    expect(relay.writes).toEqual(['01', '00', '01']);
    await changed(relay.topics.connected, ['true', 'false', 'true', 'false']);
  });

  test('a command that has waited too long is dropped, not carried out later', async () => {
    const { meet, pass, send, radio, logged } = await startBridge({ ble: { on_demand } });
    const relay = new Relay();
    await meet(relay);
    radio.remove(relay.address);
    await send(`${relay.topics.state}/Set`, 'true');
    await pass(50);
    radio.add(relay);
    await pass(120);
    expect(relay.writes).toEqual([]);
    expect(logged('Did not write')).toHaveLength(1);
  });

  test('the notification that answers a waking Set is not missed', async () => {
    const { meet, pass, send, published } = await startBridge({ ble: { on_demand } });
    const relay = new Relay();
    relay.characteristics.reverse();
    relay.writes.push = () => relay.central.notify(BATTERY, hex('07'));
    await meet(relay);
    await pass(20);
    await send(`${relay.topics.state}/Set`, 'true');
    await published(relay.topics.battery, ['90', '7']);
  });

  test('a poll connects for its one read', async () => {
    const { meet, pass } = await startBridge({ ble: { on_demand, characteristics: gasWith({ poll_interval: 60 }) } });
    const relay = new Relay();
    await meet(relay);
    await pass(200);
    expect([relay.connections, gasReads(relay), relay.reads.length, relay.central]).toEqual([4, 4, 6, null]);
  });
});

test('the API shows values and topics, reads and writes, and says why it will not', async () => {
  const { meet, rest, hear } = await startBridge({ ble: { blacklist: ['b0:00:00:00:00:01'] } });
  const relay = new Relay();
  const path = pathOf({ address: 'a0-e6-f8-50-72-53' });
  const state = { service: 'Relay Service', characteristic: 'State' };
  await meet(relay);
  hear('B0:00:00:00:00:01');
  expect(
    (await rest.post(`${path}/write`, { ...state, payload: 'true' })).json.device.characteristics[1],
  ).toMatchObject({
    payload: 'true',
    setTopic: `${relay.topics.state}/Set`,
  });
  relay.values[RELAY] = hex('00');
  expect((await rest.post(`${path}/read`, state)).json.device.characteristics[1].payload).toBe('false');
  expect((await rest.get('/api/v1/bridge')).json).toMatchObject({
    name: 'shed',
    health: { state: 'ok' },
    devices: [{ name: 'Relay', state: 'connected' }, { state: 'heard' }],
  });

  const battery = { service: 'BatteryService', characteristic: 'BatteryLevel', payload: '1' };
  for (const [to, body, code] of [
    [`${path}/write`, { ...state, payload: 'on' }, 'invalid_payload'],
    [`${path}/write`, battery, 'invalid_action'],
    [`${path}/read`, { ...state, service: 'Other' }, 'not_found'],
    [`${path}/adopt`, {}, 'invalid_action'],
    [`${pathOf({ address: 'B0:00:00:00:00:01' })}/pair`, {}, 'invalid_action'],
    [`${pathOf({ address: 'nobody' })}/pair`, {}, 'device_not_found'],
  ]) {
    expect((await rest.post(to, body)).json.code, to).toBe(code);
  }
  expect(relay.writes).toEqual(['01']);
});

test('the API gives each error and warning in English, and as a message to translate', async () => {
  const { radio, pass, rest, file } = await startBridge({ colour: 'red' });
  const relay = new Relay();
  relay.accept = () => {
    throw attError(0x0e);
  };
  radio.add(relay);
  await pass(1);
  const { warnings, warningsText, devices } = (await rest.get('/api/v1/bridge')).json;
  const dutch = translatorFor({ language: 'nl' });
  expect([warnings[0], dutch(warningsText[0])]).toEqual([
    `${file}: Line 5: colour is not a known key. It is ignored.`,
    `${file}: Regel 5: colour is geen bekende sleutel. Hij wordt genegeerd.`,
  ]);
  expect([devices[0].error, dutch(devices[0].errorText)]).toEqual([
    'connecting failed: the device refused (ATT error 0x0e)',
    'verbinden is mislukt: het apparaat heeft geweigerd (ATT-fout 0x0e)',
  ]);
});
