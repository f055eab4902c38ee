import { expect, test } from 'vitest';
import { hasShared, readSharedJson } from '../support/shared.ts';
import { ADDRESS, GRILL, house, PROBE_1 } from './support/house.ts';

const discoveryOf = ({ broker }, group) => broker.json(`homeassistant/device/pitwatch/${group}/config`);
const entityIds = (message, wanted = () => true) =>
  Object.values(message.components)
    .filter(wanted)
    .map(({ default_entity_id }) => default_entity_id);

test('entity ids, unique ids and topics stay as they were published', async () => {
  const home = await house();
  expect(entityIds(discoveryOf(home, 'hub'))).toEqual(
    expect.arrayContaining([
      ...['switch.pitwatch_cook', 'text.pitwatch_cook_name', 'sensor.pitwatch_cook_started', 'event.pitwatch_alert'],
      ...['binary_sensor.pitwatch_watching', 'binary_sensor.pitwatch_needs_attention'],
      ...['button.pitwatch_acknowledge', 'button.pitwatch_snooze', 'button.pitwatch_test_alarm'],
    ]),
  );
  expect(discoveryOf(home, GRILL).components.probe_2_target).toMatchObject({
    platform: 'number',
    unique_id: 'pitwatch_70918f000001_probe_2_target',
    default_entity_id: 'number.igrill_v2_probe_2_target',
    state_topic: 'pitwatch/70918f000001/state',
    command_topic: 'pitwatch/70918f000001/probe_2_target/set',
    availability_topic: 'pitwatch/status',
  });
});

test('the signal, and the low limit of all but the likely pit probe, start disabled', async () => {
  const home = await house();
  const disabled = entityIds(discoveryOf(home, GRILL), ({ enabled_by_default }) => enabled_by_default === false);
  expect(disabled.filter((id) => /low_limit|signal|target|preset|status/.test(id))).toEqual([
    ...[1, 2, 3].map((index) => `number.igrill_v2_probe_${index}_low_limit`),
    'sensor.igrill_v2_signal',
  ]);
});

test('names follow the user and the language, while ids and templates do not', async () => {
  const home = await house();
  const before = discoveryOf(home, GRILL).components;
  home.operations.devices.edit(ADDRESS, { customName: 'Grüner/Smoker #1' });
  home.operations.devices.editProbe(PROBE_1, { name: '{{ 1 / 0 }}' });
  home.core.config.language = 'de';
  home.core.fire('core_config_updated');
  await home.until(() => expect(discoveryOf(home, GRILL).components.probe_2_target.name).toBe('Fühler 2 Ziel'));

  const { device, components } = discoveryOf(home, GRILL);
  expect(device.name).toBe('Grüner/Smoker #1');
  expect(components.probe_1).toEqual({
    ...before.probe_1,
    name: '{{ 1 / 0 }}',
    default_entity_id: 'sensor.gruner_smoker_1_probe_1',
  });
  expect(components.probe_1_preset.options).toContain('Hähnchenbrust');
});

test('a new unit, preset or probe name is announced, each by itself', async () => {
  const home = await house();
  const announces = (components) =>
    home.until(() => expect(discoveryOf(home, GRILL).components).toMatchObject(components));
  home.operations.preferences.update({ unit: 'C' });
  await announces({ probe_1_rate: { unit_of_measurement: '°C/h' } });
  home.operations.presets.save(null, { name: 'Goose', mode: 'fixed', unit: 'C', value: 80, low: null, high: null });
  await announces({ probe_1_preset: { options: expect.arrayContaining(['Goose']) } });
  home.operations.devices.editProbe(PROBE_1, { name: 'Flat' });
  await announces({ probe_1: { name: 'Flat' } });
});

test('both prefixes can be set', async () => {
  const home = await house({ settings: { mqttTopicPrefix: 'yard/BBQ', mqttDiscoveryPrefix: 'ha' }, wait: false });
  await home.until(() => expect(home.broker.json(`yard/BBQ/${GRILL}/state`)).toMatchObject({ probe_1: 20 }));
  expect(home.broker.json(`ha/device/yard_bbq/${GRILL}/config`).components.probe_1.unique_id).toMatch(/^yard_bbq_/);
  await home.broker.publish('yard/BBQ/hub/cook/set', 'ON');
  await home.until(() => expect(home.operations.cook.current).not.toBeNull());
});

test.skipIf(!hasShared).each(['igrill_v3', 'pulse_1000'])(
  'the messages for the model %s hold only keys that Home Assistant knows',
  async (model) => {
    const keys = readSharedJson('vectors/ha-discovery-keys.json');
    const home = await house({ model, addOn: true, scene: { propane: 50, ambient: 100 } });
    await home.until(() => expect(discoveryOf(home, GRILL).device).toHaveProperty('configuration_url'));
    const check = (object, { required = [], allowed }) => {
      expect(Object.keys(object).filter((key) => !allowed.includes(key))).toEqual([]);
      expect(required.filter((key) => !(key in object))).toEqual([]);
    };
    for (const message of [discoveryOf(home, 'hub'), discoveryOf(home, GRILL)]) {
      check(message, keys.root);
      check(message.device, keys.device);
      check(message.origin, keys.origin);
      for (const component of Object.values(message.components)) {
        check(component, keys.platforms[component.platform]);
        expect(component.default_entity_id).toMatch(new RegExp(keys.component.default_entity_id_pattern));
      }
    }
  },
);
