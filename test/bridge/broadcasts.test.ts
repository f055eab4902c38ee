import { describe, expect, test } from 'vitest';
import { componentOf } from '../../src/bridge/broadcasters/components.ts';
import { BINARIES, NUMBERS } from '../../src/devices/beacons/bthome-objects.ts';
import { hasShared, readSharedJson } from '../support/shared.ts';
import { startBridge, until } from './support/bridge.ts';
import { hex, Relay, sealedBthome, serviceData } from './support/gadgets.ts';

const SENSOR = 'A4:C1:38:00:00:01';
const KEY = '00112233445566778899aabbccddeeff';
const DISCOVERY = 'homeassistant/device/shed_beacons/a4c138000001/config';
const PATH = `/api/v1/bridge/devices/${SENSOR}`;

const leaf = (name) => `shed/a4:c1:38:00:00:01/${name}`;
const bthome = (data) => ({ serviceData: serviceData('fcd2', data) });
const mibeacon = (counter, objects) => ({ serviceData: serviceData('fe95', `4020aa01${counter}${objects}`) });
const listening = (ble = {}, more = {}) => startBridge({ ble: { whitelist: [], ...ble } }, more);

test('a beacon is published whatever the connection lists say, each time, and never retained', async () => {
  const { hear, broker, published } = await listening();
  for (const _ of [1, 2]) hear(SENSOR, { manufacturerData: [hex('0d00080c010650')] });
  await published(leaf('Battery'), ['80', '80']);
  expect(broker.messages.filter(({ topic }) => topic.startsWith(leaf(''))).slice(0, 4)).toEqual(
    Object.entries({ Type: 'BeeWi Smart Door', RSSI: '-60', Status: '1', Battery: '80' }).map(([name, payload]) => ({
      topic: leaf(name),
      payload,
      retain: false,
    })),
  );
});

test('broadcasters have a filter of their own', async () => {
  const { hear, broker, published } = await listening({
    broadcasters: { whitelist: ['a4:c1:38:??:??:??'] },
    advertisement: { publishinterval: 0 },
  });
  hear('B0:00:00:00:00:01', bthome('400150'));
  hear(SENSOR, bthome('400150'));
  await published(leaf('BatteryLevel'), ['80']);
  expect(broker.messages.filter(({ topic }) => topic.includes('b0:00'))).toEqual([]);
});

test('an interval thins out readings, each on its own, but never a door, an alarm or a press', async () => {
  const { hear, pass, published } = await listening({ broadcasters: { interval: 10 } });
  for (const objects of [
    '041002c800',
    '061002f401',
    '041002d200',
    '19100100',
    '19100101',
    '19100101',
    '14100100',
    '14100101',
  ]) {
    hear(SENSOR, mibeacon('01', objects));
  }
  for (const counter of ['02', '02', '03']) hear(SENSOR, mibeacon(counter, '03000101'));
  for (const id of ['01', '02']) hear(SENSOR, bthome(`4400${id}3a01`));
  await pass(10);
  hear(SENSOR, mibeacon('04', '041002dc00'));
  await published(leaf('Temperature'), ['20.0', '22.0']);
  await published(leaf('Humidity'), ['50.0']);
  await published(leaf('DoorClosed'), ['0', '1']);
  await published(leaf('Moisture'), ['0', '1']);
  await published(leaf('Motion'), ['1', '1']);
  await published(leaf('Button'), ['press', 'press']);
});

test('a press that is repeated on the air is published once', async () => {
  const { hear, published } = await listening();
  for (const objects of ['073a01', '073a01', '083a02']) hear(SENSOR, bthome(`4400${objects}`));
  await published(leaf('MessageCounter'), ['7', '7', '8']);
  await published(leaf('Button'), ['press', 'double_press']);
});

test('an encrypted frame that is played back is not believed, but one after a restart is', async () => {
  const { hear, published, device } = await listening({ mikeys: { [SENSOR]: KEY } });
  for (const [counter, level] of [
    [500, '01'],
    [500, '01'],
    [499, '02'],
    [501, '03'],
    [1, '04'],
    [2, '05'],
  ]) {
    hear(SENSOR, bthome(sealedBthome(KEY, SENSOR, counter, `01${level}`)));
  }
  await published(leaf('BatteryLevel'), ['1', '3', '4', '5']);
  hear(SENSOR, bthome(sealedBthome('ff'.repeat(16), SENSOR, 3, '0106')));
  expect(device(SENSOR).beacon.locked).toBe(true);
});

test.each([
  [-1, 0],
  [0, 7],
  [3, 3],
])('with a publishinterval of %d, 7 packets in 6 s give %d raw advertisements', async (publishinterval, count) => {
  const { hear, pass, published, broker } = await listening({ advertisement: { publishinterval } });
  for (let packet = 0; packet < 7; packet++) {
    hear(SENSOR, { name: 'Hi', ...bthome('4001ab') });
    await pass(1);
  }
  await published(leaf('Type'), Array(7).fill('BTHome'));
  await published('a4:c1:38:00:00:01/Advertisement', Array(count).fill('0616D2FC4001AB03094869'));
  await published('a4:c1:38:00:00:01/RSSI', Array(count).fill('-60'));
  expect([...broker.retained.keys()].filter((topic) => topic.includes('a4:c1'))).toEqual([]);
});

describe('adoption', () => {
  const entitiesOf = (broker) => Object.keys(broker.json(DISCOVERY)?.components ?? {});

  test('gives a beacon entities, adds those that it sends later, and forgetting removes them', async () => {
    const { hear, rest, broker, published } = await listening();
    hear(SENSOR, bthome('4001501a01'));
    await published(leaf('Door'), ['1']);
    expect(broker.payloadsOn(DISCOVERY)).toEqual([]);

    expect((await rest.post(`${PATH}/adopt`)).json.device.adopted).toBe(true);
    hear(SENSOR, bthome('443a01'));
    await until(() => expect(entitiesOf(broker)).toEqual(['rssi', 'battery_level', 'door', 'button']));
    expect(broker.json(DISCOVERY).components.door).toMatchObject({
      platform: 'binary_sensor',
      device_class: 'door',
      state_topic: leaf('Door'),
      availability_topic: 'shed/Status',
    });
    await rest.delete(PATH);
    await until(() => expect(broker.retained.has(DISCOVERY)).toBe(false));
  });

  test("keeps the bridge's name, a beacon's name and its text out of templates, ids and the discovery topic", async () => {
    const [hostname, name] = ['Shed/{{ 7*7 }} "ü"', '{% x %} "+/#\\'];
    const { hear, rest, broker } = await startBridge({ network: { hostname }, ble: { whitelist: [] } });
    hear(SENSOR, { name, ...bthome(`441a013a015307${Buffer.from('{{ 1 }}').toString('hex')}`) });
    await rest.post(`${PATH}/adopt`);
    const discovered = () => [...broker.retained.keys()].filter((topic) => topic.startsWith('homeassistant/'));
    await until(() =>
      expect(discovered()).toEqual([expect.stringMatching(/^homeassistant\/device\/\w+\/\w+\/config$/)]),
    );
    const { device, components } = broker.json(discovered()[0]);
    expect([device.name, components.text.state_topic]).toEqual([name, `${hostname}/a4:c1:38:00:00:01/Text`]);
    expect(Object.values(components).flatMap(({ value_template }) => value_template ?? [])).toEqual([
      "{{ 'ON' if value in ['1'] else 'OFF' }}",
      '{"event_type": "{{ value }}"}',
    ]);
    for (const { unique_id } of Object.values(components)) expect(unique_id).toMatch(/^\w+$/);
  });

  test('lets an encrypted temperature beacon join a cook and raise its alarm', async () => {
    const { hear, rest, pass, raised, operations, broker } = await listening({ mikeys: { [SENSOR]: KEY } });
    const send = (counter, celsius) => {
      hear(SENSOR, bthome(sealedBthome(KEY, SENSOR, counter, `57${celsius.toString(16)}1a00`)));
      return pass(30);
    };
    await send(1, 20);
    expect(operations.devices.adopted()).toEqual([]);
    await rest.post(`${PATH}/adopt`);
    await send(2, 20);
    const targets = [{ address: SENSOR, probeIndex: 1, value: 30 }];
    expect((await rest.post('/api/v1/cook', { addresses: [SENSOR], targets })).status).toBe(200);
    for (let celsius = 21; celsius <= 32; celsius++) await send(celsius, celsius);
    expect(raised.map(({ type }) => type)).toContain('target_reached');
    await until(() => expect(entitiesOf(broker)).toEqual(['door']));
    expect((await rest.delete(PATH)).json.code).toBe('device_in_session');
  });

  test('ends the link to a temperature beacon, which cannot broadcast while it is connected', async () => {
    const { meet, rest, pass } = await startBridge();
    const sensor = new Relay(SENSOR);
    sensor.advertised = bthome('4002ca09');
    await meet(sensor);
    await rest.post(`${PATH}/adopt`);
    await pass(30);
    expect([sensor.connections, sensor.central]).toEqual([1, null]);
    expect((await rest.get(`/api/v1/devices/${SENSOR}`)).json.device.probes[0].celsius).toBe(25.06);
  });

  test.skipIf(!hasShared)('uses only keys that Home Assistant knows', () => {
    const { platforms } = readSharedJson('vectors/ha-discovery-keys.json');
    const leaves = [
      ...[...NUMBERS.values()].map(([name]) => name),
      ...BINARIES.values(),
      'Button',
      'URL',
      'DoorClosed',
    ];
    for (const component of leaves.flatMap((name) => componentOf(name, null, 'Xiaomi Mijia') ?? [])) {
      expect(platforms[component.platform].allowed).toEqual(expect.arrayContaining(Object.keys(component)));
    }
  });
});
