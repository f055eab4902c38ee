import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import mqtt from 'mqtt';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { restClient } from '../../support/client.ts';
import { ROOT } from '../../support/program.ts';
import { openFrontend } from './frontend.ts';
import { Household } from './household.ts';
import { listeningTests } from './listening.ts';
import { eventually } from './programs.ts';

// One story, told in order: Core takes too long to start for each test.
const home = new Household();
const { core, broker, addOn, iphone, pixel, shows } = home;

beforeAll(() => home.setUp());
afterAll(() => home.remove());

const setNumber = (entity_id, value) => core.call('number.set_value', { entity_id, value });
const showsNumber = (entity, value) => eventually(async () => expect(Number(await core.state(entity))).toBe(value));
const pushTo = (phone, wanted) =>
  eventually(() => {
    const push = phone.pushes.find(wanted);
    expect(push).toBeDefined();
    return push;
  });
const silenceAlarms = () => iphone.pushes.filter(({ data }) => data.tag === 'pitwatch-silent');
const silenceWatch = async () => (await core.entity('automation.silent')).attributes;

test('every entity that is announced appears, and all that are enabled are available', async () => {
  const { port, username, password } = broker;
  const listener = await mqtt.connectAsync(`mqtt://127.0.0.1:${port}`, { username, password });
  onTestFinished(() => listener.endAsync());
  const announced = new Map();
  listener.on('message', (topic, payload) => announced.set(topic, Object.values(JSON.parse(payload).components)));
  await listener.subscribeAsync('homeassistant/device/#');

  await eventually(async () => {
    expect(announced.size).toBe(5);
    const ids = [...announced.values()].flat().map(({ unique_id }) => unique_id);
    const entities = await home.entities();
    expect(entities.map(({ unique_id }) => unique_id).sort()).toEqual(ids.sort());
    for (const { entity_id } of entities.filter(({ disabled_by }) => !disabled_by)) {
      expect(await core.state(entity_id), entity_id).not.toBe('unavailable');
    }
  });
  expect((await core.entity('sensor.smoker_probe_2')).attributes.unit_of_measurement).toBe('°F');
  expect(Number(await core.state('sensor.smoker_probe_2'))).toBeGreaterThan(150);
  expect(await core.state('sensor.smoker_probe_3')).toBe('unknown');
  expect(await core.state('select.smoker_probe_1_preset')).toBe('Brisket');
});

test('the device page shows a target and its preset', async () => {
  const devices = await core.command({ type: 'config/device_registry/list' });
  const page = await openFrontend(core, `/config/devices/device/${devices.find(({ name }) => name === 'Smoker').id}`);
  const row = (kind, name) => page.locator(`hui-${kind}-entity-row`, { hasText: name });
  await eventually(async () => {
    expect(Number(await row('number', 'Probe 1 target').locator('input').inputValue())).toBe(203);
  });
  await row('select', 'Probe 1 preset').getByText('Brisket').filter({ visible: true }).first().waitFor();
  if (process.env.UPDATE_SCREENSHOTS)
    await page.screenshot({ path: join(ROOT, 'docs/images/home-assistant-device.png') });
});

test('the example dashboard loads, and shows only entities that exist', async () => {
  const { views } = await core.command({ type: 'lovelace/config', url_path: 'pitwatch-example' });
  expect(views).toHaveLength(1);
  const text = readFileSync(join(ROOT, 'addon/dashboard.yaml'), 'utf8');
  const shown = text.replaceAll('igrill_v2', 'smoker').match(/\b[a-z_]+\.(pitwatch|smoker)_\w+/g);
  const enabled = (await home.entities()).filter(({ disabled_by }) => !disabled_by).map(({ entity_id }) => entity_id);
  expect(shown.filter((id) => !enabled.includes(id))).toEqual([]);
});

test('165 °F starts a cook, and reads back as 165', async () => {
  await core.call('switch.turn_off', { entity_id: 'switch.pitwatch_cook' });
  await shows('number.smoker_probe_1_target', 'unknown');
  await shows('switch.pitwatch_cook', 'off');

  await setNumber('number.smoker_probe_1_target', 165);
  await shows('switch.pitwatch_cook', 'on');
  await showsNumber('number.smoker_probe_1_target', 165);
  await shows('sensor.smoker_probe_1_status', 'heating');

  await core.call('text.set_value', { entity_id: 'text.pitwatch_cook_name', value: 'Grüße {{ 1 + 1 }}' });
  await shows('text.pitwatch_cook_name', 'Grüße {{ 1 + 1 }}');
  expect((await addOn.rest('/api/sessions')).sessions[0].name).toBe('Grüße {{ 1 + 1 }}');
});

test('a name that is a template stays text in an entity, a push and an announcement', async () => {
  const calls = await core.record('call_service');
  const rest = restClient(`http://127.0.0.1:${addOn.port}`);
  const probe = '/api/v1/devices/DE:30:00:00:00:01/probes/2';
  const name = '{{ 6 * 7 }} {% a/+/#';
  await rest.patch(probe, { name });
  await eventually(async () =>
    expect((await core.entity('sensor.smoker_probe_2')).attributes.friendly_name).toBe(`Smoker ${name}`),
  );
  await setNumber('number.smoker_probe_2_target', 33);
  await pushTo(pixel, ({ title }) => title === `${name}: done`);
  await eventually(() =>
    expect(calls.map(({ service_data }) => service_data.message)).toContainEqual(
      expect.stringContaining(`${name}: done.`),
    ),
  );
  await core.call('button.press', { entity_id: 'button.smoker_probe_2_clear_target' });
  await shows('binary_sensor.pitwatch_needs_attention', 'off');
  await rest.patch(probe, { name: null });
});

test('a target that is reached wakes both phones and the speaker, and a button on one phone ends it', async () => {
  const calls = await core.record('call_service');
  await core.call('select.select_option', { entity_id: 'select.smoker_probe_1_preset', option: 'Chicken breast' });
  await showsNumber('number.smoker_probe_1_target', 167);
  await setNumber('number.smoker_probe_1_target', 33);

  const isDone = ({ title }) => title === 'Chicken breast: done';
  const push = await pushTo(iphone, isDone);
  await pushTo(pixel, isDone);
  expect(push.message).toMatch(/^It is at [\d.]+ °F\. The target is 33 °F\. Take it off the heat\.$/);
  expect(push.data).toMatchObject({ url: '/app/a0d7b954_pitwatch', push: { 'interruption-level': 'time-sensitive' } });
  await shows('sensor.smoker_probe_1_status', 'done');
  await shows('binary_sensor.pitwatch_needs_attention', 'on');
  expect((await core.entity('event.pitwatch_alert')).attributes).toMatchObject({ label: 'Chicken breast', target: 33 });
  await eventually(() => {
    const spoken = calls.filter(({ service }) => service === 'speak').map(({ service_data }) => service_data.message);
    expect(spoken).toContainEqual(expect.stringMatching(/^Chicken breast: done\. It is at/));
  });

  await iphone.press(push, 'Acknowledge');
  await shows('binary_sensor.pitwatch_needs_attention', 'off');
  await pushTo(pixel, ({ message, data }) => message === 'clear_notification' && data.tag === push.data.tag);

  await core.call('button.press', { entity_id: 'button.smoker_probe_1_clear_target' });
  await shows('number.smoker_probe_1_target', 'unknown');
});

test('the test alarm reaches a phone', async () => {
  await core.call('button.press', { entity_id: 'button.pitwatch_test_alarm' });
  await pushTo(pixel, ({ title }) => title === 'Pitwatch test alarm');
});

/** Every entity with what it shows, but for measurements, which move on, and the times of events and presses. */
async function snapshot() {
  const states = new Map((await core.rest('/api/states')).map((entity) => [entity.entity_id, entity]));
  return (await home.entities()).map(({ entity_id }) => {
    const { state, attributes } = states.get(entity_id) ?? {};
    const moves = attributes?.state_class || /^(event|button)\./.test(entity_id);
    return [entity_id, moves && /^-?\d/.test(state) ? 'a value' : state];
  });
}

test.each([
  ['Pitwatch', addOn, 190],
  ['the broker', broker, 195],
  ['Home Assistant', core, 200],
])('after a restart of %s all is as before, and commands and pushes work', async (_, program, fahrenheit) => {
  await setNumber('number.smoker_probe_1_target', fahrenheit);
  await showsNumber('number.smoker_probe_1_target', fahrenheit);
  await shows('sensor.smoker_probe_1_status', 'heating');
  const before = await snapshot();

  expect(await program.stop()).toBe(0);
  if (program !== core) await shows('sensor.smoker_probe_1', 'unavailable');
  await program.start();
  await eventually(async () => expect(await snapshot()).toEqual(before));

  pixel.pushes.length = 0;
  await setNumber('number.smoker_probe_1_target', 34);
  await pixel.press(await pushTo(pixel, ({ title }) => title === 'Probe 1 (Smoker): done'), 'Acknowledge');
  await shows('sensor.smoker_probe_1_status', 'done');
  await shows('binary_sensor.pitwatch_needs_attention', 'off');
});

test('the blueprint raises the alarm when Pitwatch dies in a cook, also after Home Assistant restarts', async () => {
  await eventually(async () => expect((await silenceWatch()).current).toBe(0));
  iphone.pushes.length = 0;
  await addOn.stop('SIGKILL');
  await eventually(() => expect(silenceAlarms()).toHaveLength(1));
  expect(silenceAlarms()[0].data).toMatchObject({ channel: 'alarm_stream', push: { sound: { critical: 1 } } });
  await eventually(async () => {
    await iphone.press(silenceAlarms()[0], 'Acknowledge');
    expect((await silenceWatch()).current).toBe(0);
  });

  await core.stop();
  await core.start();
  await eventually(() => expect(silenceAlarms()).toHaveLength(2));
  await addOn.start();
  await eventually(async () => expect((await silenceWatch()).current).toBe(0));
});

test('it raises the alarm when the broker dies in a cook', async () => {
  const alarms = silenceAlarms().length;
  await broker.stop('SIGKILL');
  await eventually(() => expect(silenceAlarms()).toHaveLength(alarms + 1));
  await broker.start();
  await shows('binary_sensor.pitwatch_watching', 'on');
  await eventually(async () => expect((await silenceWatch()).current).toBe(0));
});

test('it stays quiet when Pitwatch stops between cooks', async () => {
  await core.call('switch.turn_off', { entity_id: 'switch.pitwatch_cook' });
  await shows('sensor.pitwatch_cook_started', 'unknown');
  const [alarms, { last_triggered }] = [silenceAlarms().length, await silenceWatch()];
  await addOn.stop();
  await eventually(async () => {
    const now = await silenceWatch();
    expect(now.last_triggered).not.toBe(last_triggered);
    expect(now.current).toBe(0);
  });
  expect(silenceAlarms()).toHaveLength(alarms);
  await addOn.start();
  await shows('sensor.smoker_connection', 'connected');
});

test('forgetting a thermometer removes its entities', async () => {
  await core.call('switch.turn_off', { entity_id: 'switch.pitwatch_cook' });
  await shows('switch.pitwatch_cook', 'off');
  await addOn.rest('/api/v1/devices/DE:30:00:00:00:01', 'DELETE');
  await eventually(async () => {
    expect((await home.entities()).filter(({ entity_id }) => entity_id.includes('.smoker_'))).toEqual([]);
  });
});

listeningTests(home);

test('Home Assistant has logged no warning about any of it, and Pitwatch no error', () => {
  const ofTheRig = [
    /Skipping pip|zlib_ng|haffmpeg|libturbojpeg|custom integration test_proxy/,
    // The speaker and its voice do not exist, and the broker was stopped on purpose.
    /Referenced entities tts\.voice/,
    /Error returned from MQTT server|Failed to connect to MQTT server|Error re-connecting|publish_birth_message/,
    // A small machine under load.
    /is taking over \d+ seconds|Waiting (on|for) integrations|took [\d.]+ seconds/,
  ];
  const entries = core.output.split(/^(?=\d{4}-\d\d-\d\d )/m);
  const warnings = entries.filter((entry) => /^\S+ \S+ (WARNING|ERROR|CRITICAL) /.test(entry));
  expect(warnings.length).toBeGreaterThan(0);
  expect(warnings.filter((entry) => !ofTheRig.some((pattern) => pattern.test(entry)))).toEqual([]);
  expect(addOn.output).not.toMatch(/ (ERROR|FATAL) /);
});
