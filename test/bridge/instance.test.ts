import { createHash } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { VERSION } from '../../src/common/version.ts';
import { selfSigned } from '../home-assistant/support/certificates.ts';
import { listen } from '../home-assistant/support/ports.ts';
import { startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';
import { runProgram } from '../support/program.ts';
import { configFor, serverOf, startBridge, startBroker, until } from './support/bridge.ts';
import { Relay } from './support/gadgets.ts';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const named = (hostname, more = {}) => ({ network: { hostname }, ...more });

/** Lets the waits between attempts pass. */
const reconnected = async (bridge) => {
  await until(async () => {
    if (bridge.health().state !== 'ok') await bridge.pass(0.5);
    expect(bridge.health().state).toBe('ok');
  });
  await bridge.heard();
};

test('the bridge is off by default', async () => {
  const { radio, clock, rest, settings } = await startTestApp({ bridgeDevices: 'a0:e6:f8:50:72:53' });
  expect(settings.warnings).toEqual([{ key: 'setting.bridgeOff' }]);
  const relay = new Relay();
  radio.add(relay);
  await clock.advance(5000);
  expect(relay.connections).toBe(0);
  expect((await rest.get('/api/v1/bridge')).json).toMatchObject({ health: { state: 'off' }, devices: [] });
  expect((await rest.post('/api/v1/bridge/restart')).json.code).toBe('unavailable');
});

test("options alone give a bridge on Pitwatch's own broker, which connects only to the listed", async () => {
  const flags = { bridge: 'true', bridgeDevices: 'A0-E6-F8-50-72-53' };
  const { radio, pass, published } = await startBridge(null, { flags, withEntities: true });
  const [relay, unlisted] = [new Relay(), new Relay('B0:00:00:00:00:01')];
  for (const device of [relay, unlisted]) radio.add(device);
  await pass(2);
  await published(relay.topics.battery, ['90']);
  await published(relay.topics.owner, [expect.stringMatching(/^BLE2MQTT-[0-9A-F]{4}$/)]);
  expect(unlisted.connections).toBe(0);
});

test('it tells of itself in order, then every minute, and says goodbye', async () => {
  const { broker, file, pass, published, meet, stop } = await startBridge();
  await published('shed/Uptime', ['0']);
  await until(() =>
    expect(broker.messages.filter(({ retain }) => retain).map(({ topic, payload }) => [topic, payload])).toEqual([
      ['shed/Status', 'Online'],
      ['shed/Version', `v${VERSION}`],
      ['shed/ConfigVersion', sha256(readFileSync(file))],
      ['shed/Uptime', '0'],
      ['shed/FreeMemory', expect.stringMatching(/^[1-9]\d+$/)],
    ]),
  );
  await pass(120);
  await published('shed/Uptime', ['0', '60', '120']);
  const relay = new Relay();
  await meet(relay);
  await stop();
  await published('shed/Status', ['Online', 'Offline']);
  await until(() => expect(broker.retained.get(relay.topics.connected)).toBe('false'));
});

test('without the broker it leaves a will and lets its devices go, and then starts afresh', async () => {
  const bridge = await startBridge();
  const relay = new Relay();
  await bridge.meet(relay);
  await bridge.changed(relay.topics.connected, ['true']);
  bridge.broker.dropClients();
  await bridge.published('shed/Status', ['Online', 'Offline']);
  await until(() => expect(relay.central).toBeNull());
  await reconnected(bridge);
  await bridge.pass(1);
  await bridge.changed(relay.topics.connected, ['true', 'false', 'true']);
  await bridge.send(`${relay.topics.state}/Set`, 'true');
  expect(relay.writes).toEqual(['01']);
});

test('a start clears the Connected that an ending without a goodbye left behind', async () => {
  const folder = temporaryFolder();
  const flags = { dbPath: join(folder, 'pitwatch.db') };
  const first = await startBridge({}, { folder, flags });
  const { broker } = first;
  const relay = new Relay();
  await first.meet(relay);
  await first.changed(relay.topics.connected, ['true']);
  broker.dropClients();
  await until(() => expect(first.health().state).toBe('problem'));
  await first.stop();
  expect(broker.retained.get(relay.topics.connected)).toBe('true');
  const second = await startBridge({}, { folder, flags, broker });
  await second.changed(relay.topics.connected, ['true', 'false']);
});

describe('two bridges on one broker', () => {
  async function pair() {
    const shed = await startBridge();
    const porch = await startBridge(named('porch'), { broker: shed.broker });
    const relay = new Relay();
    await shed.meet(relay);
    return { shed, porch, relay };
  }

  async function expectPorchHolds({ porch, shed, relay }) {
    await porch.changed(relay.topics.connected, ['true', 'false', 'true']);
    await porch.send(`${relay.topics.state}/Set`, 'true');
    await shed.heard();
    expect(relay.writes).toEqual(['01']);
    expect(porch.broker.payloadsOn(relay.topics.owner)).toEqual(['shed', 'porch']);
    expect(porch.broker.retained.get(relay.topics.connected)).toBe('true');
  }

  test('hand a device over', async () => {
    const { shed, porch, relay } = await pair();
    shed.radio.remove(relay.address);
    await shed.changed(relay.topics.connected, ['true', 'false']);
    await porch.meet(relay);
    await expectPorchHolds({ shed, porch, relay });
  });

  test('end with Connected true when the former holder notices its loss late', async () => {
    const { shed, porch, relay } = await pair();
    await porch.meet(relay);
    shed.radio.remove(relay.address);
    await expectPorchHolds({ shed, porch, relay });
  });
});

describe('Restart', () => {
  test('reads the file again, and leaves the cook and its thermometer alone', async () => {
    const { broker, save, addIgrill, rest, operations, whenOnline, published } = await startBridge();
    await addIgrill([60]);
    await rest.post('/api/v1/cook', {});
    const { id } = operations.cook.current;
    const states = [];
    operations.events.deviceStates.listen(({ state }) => states.push(state));
    save(configFor(broker, named('porch')));
    await broker.publish('BLE2MQTT/Restart', 'true');
    await published('porch/Status', ['Online']);
    await whenOnline();
    expect(broker.payloadsOn('shed/Status')).toEqual(['Online', 'Offline']);
    expect([operations.cook.current.id, states]).toEqual([id, []]);
  });

  test('is not obeyed when retained, or with another payload', async () => {
    const broker = await startBroker();
    await broker.publish('shed/Restart', 'true', true);
    const { send, logged, health } = await startBridge({}, { broker });
    await send('shed/Restart', 'True');
    expect(logged('Ignored the retained message on shed/Restart')).toHaveLength(1);
    expect([health().state, broker.payloadsOn('shed/Status')]).toEqual(['ok', ['Online']]);
  });
});

test('a broken file stops the bridge alone, which starts once the file is mended', async () => {
  const bridge = await startBridge('{"mqtt": {"ble": {}}}', { online: false });
  await bridge.addIgrill([60]);
  expect(bridge.operations.devices.adopted()).toMatchObject([{ live: true }]);
  expect((await bridge.rest.get('/api/v1/health')).json.bridge).toMatchObject({
    code: 'bad_file',
    message: `${bridge.file}: Line 1: mqtt.ble is in the wrong place`,
  });
  expect(bridge.logged('mqtt.ble is in the wrong place')).toHaveLength(1);
  bridge.save(configFor(bridge.broker));
  await reconnected(bridge);
});

test('pitwatch doctor reports on the file', async () => {
  const broker = await startBroker();
  const file = join(temporaryFolder(), 'bridge.json');
  const doctor = () => runProgram(['doctor', '--radio', 'none', '--db-path', ':memory:', '--bridge-file', file]);
  expect(await doctor()).toMatchObject({ code: 1, stdout: expect.stringMatching(/Bridge +PROBLEM .*no such file/) });
  writeFileSync(file, JSON.stringify(configFor(broker, { ble: { whitelist: ['shed'] } })));
  expect(await doctor()).toMatchObject({ code: 0, stdout: expect.stringMatching(/is not an address.*Bridge +ok/s) });
});

test('TLS uses the certificates beside the file, and says when one is missing', async () => {
  const [server, client] = [selfSigned('broker'), selfSigned('shed')];
  const broker = await startBroker({ ...server, ca: client.cert, requestCert: true });
  const files = { server_cert: '/ca.pem', client_cert: '/client.pem', client_key: '/client.key' };
  const bridge = await startBridge(
    { mqtt: { server: { ...serverOf(broker), ssl: true, ...files } } },
    { broker, online: false },
  );
  await until(() =>
    expect(bridge.health()).toMatchObject({ code: 'bad_certificate', fix: 'Check mqtt.server.server_cert.' }),
  );
  for (const [name, pem] of Object.entries({
    'ca.pem': server.cert,
    'client.pem': client.cert,
    'client.key': client.key,
  })) {
    writeFileSync(join(bridge.folder, name), pem);
  }
  await reconnected(bridge);
  await until(() => expect(broker.retained.get('shed/Status')).toBe('Online'));
});

test('the log goes out over UDP, a line a datagram and without the passkey', async () => {
  const listener = createSocket('udp4');
  const datagrams = [];
  listener.on('message', (data) => datagrams.push(String(data)));
  await once(listener.bind(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void listener.close());
  const log = { host: '127.0.0.1', port: listener.address().port };
  const { meet, pass } = await startBridge({ log, ble: { passkeys: { 'a0:e6:f8:50:72:53': 654321 } } });
  const relay = new Relay(undefined, 654321);
  await pass(2);
  await meet(relay);
  const lines = [
    'Discovered BLE device: a0:e6:f8:50:72:53 (RSSI: -60), connecting',
    'Connected to device: a0:e6:f8:50:72:53, scanning',
    `Publishing: ${relay.topics.gas} = 1234`,
  ];
  await until(() =>
    expect(datagrams).toEqual(expect.arrayContaining(lines.map((line) => `I (2000) BLE2MQTT: ${line}\n`))),
  );
  expect(datagrams.filter((line) => /\b654321\b/.test(line))).toEqual([]);
});

describe('a config over MQTT', () => {
  const ota = { config: true };

  test('is ignored unless the file allows it', async () => {
    const { broker, send, logged } = await startBridge();
    await send('shed/OTA/Config', JSON.stringify(configFor(broker, named('porch'))));
    expect(logged('Ignored a new config')).toHaveLength(1);
  });

  test('is refused if it is broken or its broker does not let us in', async () => {
    const { broker, send, logged, health } = await startBridge({ ota });
    const locked = configFor(broker, { mqtt: { server: { ...serverOf(broker), password: 'hunter2' } } });
    for (const [payload, reason] of [
      ['{"mqtt": ', 'a value is missing'],
      [JSON.stringify(locked), 'refused the login'],
      ['file:///etc/hostname', 'http:// or https://'],
    ]) {
      await send('shed/OTA/Config', payload);
      await until(() => expect(logged('Refused a new config').at(-1)).toContain(reason));
    }
    expect([health().state, broker.payloadsOn('shed/Status'), logged('hunter2')]).toEqual(['ok', ['Online'], []]);
  });

  test('is fetched, outlasts a restart, and gives way when the file is changed', async () => {
    const { broker, save, rest, published, whenOnline, logged, send } = await startBridge({ ota });
    const body = JSON.stringify(configFor(broker, named('porch')));
    const web = createServer(({ headers }, response) =>
      headers['if-none-match'] === `"${sha256(body)}"` ? response.writeHead(304).end() : response.end(body),
    );
    const url = `http://127.0.0.1:${await listen(web)}/config.json`;
    onTestFinished(() => void web.close());
    await broker.publish('shed/OTA/Config', url);
    await published('porch/ConfigVersion', [sha256(body)]);
    await whenOnline();
    await send('porch/OTA/Config', url);
    await until(() => expect(logged('up to date')).toHaveLength(1));
    expect((await rest.post('/api/v1/bridge/restart')).json.name).toBe('porch');
    save(configFor(broker, named('barn', { ota })));
    expect((await rest.post('/api/v1/bridge/restart')).json.name).toBe('barn');
    save(configFor(broker, { ota }));
    expect((await rest.post('/api/v1/bridge/restart')).json.name).toBe('shed');
  });
});
