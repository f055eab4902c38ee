import { expect, test } from 'vitest';
import { MAX_SEEN } from '../../src/bridge/seen-devices.ts';
import { sleep } from '../../src/common/waiting.ts';
import { MeaterEmulator } from '../../src/emulators/meater.ts';
import { RadioError } from '../../src/radio/radio.ts';
import { IGRILL, SECOND_IGRILL } from '../support/app.ts';
import { startBridge, until } from './support/bridge.ts';
import { nthAddress, Relay, serviceData } from './support/gadgets.ts';

/** Makes the radio a controller with few connections, where each attempt takes time and absent devices never answer. */
function limit({ radio, clock }, { slots = Infinity, attemptMs = 0 }) {
  const connect = radio.connect.bind(radio);
  const state = { links: 0, attempts: 0, mostAttempts: 0, busyMs: 0 };
  radio.connect = async (address, signal) => {
    const startedAt = clock.elapsed();
    state.mostAttempts = Math.max(state.mostAttempts, ++state.attempts);
    await sleep(clock, attemptMs, signal).finally(() => {
      state.attempts--;
      state.busyMs += clock.elapsed() - startedAt;
    });
    if (state.links >= slots) throw new RadioError('failed', 'no free connection');
    const link = await connect(address, signal);
    state.links++;
    link.closed.addEventListener('abort', () => state.links--);
    return link;
  };
  return state;
}

test.each([{ autoAdopt: 'true' }, { autoAdopt: 'false' }, { macPrefix: '00' }])(
  'with %j, a thermometer is not taken even when it is on the white list',
  async (flags) => {
    const { addIgrill, pass, logged, device, rest } = await startBridge({ ble: { whitelist: [IGRILL] } }, { flags });
    await addIgrill([60]);
    await pass(30);
    expect([device(IGRILL).state, logged('Connected to device')]).toEqual(['thermometer', []]);
    expect((await rest.delete(`/api/v1/bridge/devices/${IGRILL}`)).json.code).toBe('invalid_action');
  },
);

test('a thermometer whose first packet did not show what it is, is let go at once', async () => {
  const { radio, clock, pass, operations, logged } = await startBridge({ ble: { whitelist: [IGRILL] } });
  const meater = new MeaterEmulator({ address: IGRILL, clock, scene: () => ({ probes: [60], ambient: 100 }) });
  const advertise = meater.advertise.bind(meater);
  let packets = 0;
  meater.advertise = () => (packets++ === 0 ? {} : advertise());
  radio.add(meater);
  await pass(3);
  expect(operations.devices.adopted()).toMatchObject([{ live: true }]);
  expect(logged('Connected to device')).toEqual([]);
});

test('the bridge gives up a link when a thermometer cannot get one, and keeps the others', async () => {
  const bridge = await startBridge();
  limit(bridge, { slots: 2 });
  const relays = [new Relay(), new Relay('A0:00:00:00:00:02')];
  for (const relay of relays) bridge.radio.add(relay);
  await bridge.pass(2);
  expect(relays.map(({ central }) => central !== null)).toEqual([true, true]);
  const igrill = await bridge.addIgrill([60]);
  await bridge.pass(10);
  expect(bridge.operations.devices.get(IGRILL).live).toBe(true);
  expect(relays.map(({ central }) => central !== null)).toEqual([true, false]);

  igrill.leave();
  await bridge.pass(120);
  expect(relays.map(({ central }) => central !== null)).toEqual([true, true]);
});

test('a thermometer that is in no cook and never answers does not shut the bridge out for good', async () => {
  const bridge = await startBridge();
  const relay = new Relay();
  await bridge.meet(relay);
  const igrill = await bridge.addIgrill([60]);
  igrill.emulator.accept = () => {
    throw new RadioError('failed', 'refused');
  };
  igrill.comeBack();
  await bridge.pass(200);
  const { connections } = relay;
  await bridge.pass(200);
  expect([relay.connections, relay.central !== null]).toEqual([connections, true]);
});

test("the bridge's attempt makes way for a thermometer that is switched on, and is made afterwards", async () => {
  const bridge = await startBridge();
  const radio = limit(bridge, { attemptMs: 5000 });
  const relay = new Relay();
  bridge.radio.add(relay);
  await bridge.pass(1);
  await bridge.addIgrill([60]);
  expect(radio.attempts).toBe(1);
  await bridge.pass(4.5);
  expect([bridge.operations.devices.get(IGRILL).live, relay.connections]).toEqual([true, 0]);
  await bridge.pass(7);
  expect(relay.connections).toBe(1);
});

test('no more links are held than max_connections', async () => {
  const { radio, pass, device } = await startBridge({ ble: { max_connections: 1 } });
  const [first, second] = [new Relay(), new Relay('A0:00:00:00:00:02')];
  for (const relay of [first, second]) radio.add(relay);
  await pass(5);
  expect([first.connections, second.connections, device(second.address).error]).toEqual([
    1,
    0,
    expect.stringContaining('max_connections'),
  ]);
  radio.remove(first.address);
  await pass(2);
  expect(second.connections).toBe(1);
});

test('10,000 passing addresses leave the lists and entities flat, and a cook on time', async () => {
  const bridge = await startBridge({ ble: { broadcasters: { max_per_second: 2 } } }, { withEntities: true });
  const { operations, broker, hear, pass, clock, raised, rest } = bridge;
  const igrill = await bridge.addIgrill([60]);
  await rest.post('/api/v1/cook', { targets: [{ address: IGRILL, probeIndex: 1, value: 63 }] });
  const radio = limit(bridge, { attemptMs: 2000 });
  const announced = () => [...broker.retained.keys()].filter((topic) => topic.startsWith('homeassistant/'));
  await until(async () => {
    await pass(0.3);
    expect(announced()).toHaveLength(2);
  });

  const frame = { serviceData: serviceData('fcd2', '4002ca09') };
  const resident = 'A4:C1:38:00:00:01';
  const startedAt = clock.elapsed();
  let crossedAt;
  for (let second = 0; second < 100; second++) {
    for (let n = 0; n < 100; n++) hear(nthAddress(second * 100 + n), frame);
    hear(resident, frame);
    if (second === 50) crossedAt = clock.now();
    await igrill.set(second < 50 ? 62 : 63);
  }
  expect(raised.filter(({ type }) => type === 'target_reached')).toMatchObject([{ raisedAt: crossedAt }]);
  expect(operations.bridge.status().devices).toHaveLength(MAX_SEEN);
  expect(radio.mostAttempts).toBe(1);
  expect(radio.busyMs / (clock.elapsed() - startedAt)).toBeLessThan(0.36);
  expect(operations.devices.all().length).toBeLessThanOrEqual(101);
  await bridge.published('shed/a4:c1:38:00:00:01/Temperature', Array(99).fill('25.06'));
  expect(announced()).toHaveLength(2);
  expect([...broker.retained.keys()].filter((topic) => /5e:?00/i.test(topic))).toEqual([]);

  await bridge.addIgrill([20], { address: SECOND_IGRILL });
  await pass(3);
  expect(operations.devices.get(SECOND_IGRILL).live).toBe(true);
  await pass(16 * 60);
  expect(operations.bridge.status().devices).toEqual([]);
  expect(operations.devices.all()).toHaveLength(2);
});
