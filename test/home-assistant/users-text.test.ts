import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ALERT_TYPES } from '../../src/cook/alerts/types.ts';
import { alertWording } from '../../src/cook/alerts/wording.ts';
import { TARGET_DEFAULTS } from '../../src/cook/model/target.ts';
import { alertWords } from '../../src/home-assistant/alert-event.ts';
import { idFrom } from '../../src/home-assistant/entities/topics.ts';
import { alertNotification, plainNotification } from '../../src/home-assistant/push/notification.ts';
import { currentProgress } from '../../src/home-assistant/push/progress.ts';
import { LANGUAGES } from '../../src/locales/languages.ts';
import { IGRILL, startTestApp } from '../support/app.ts';
import { ADDRESS, GRILL, house, PROBE_1 } from './support/house.ts';

const seeded = (numRuns) => ({ seed: 3, numRuns });

/** Messages that the companion apps carry out instead of showing. All are one word. */
const APP_COMMANDS = ['clear_notification', 'command_dnd', 'request_location_update', 'remove_channel', 'TTS'];
const PIECES = [
  ...['{{ 1 / 0 }}', '{% if', '{#', '+', '#', '/', '$SYS', '"', '\\', '\n', '\0', '🔥', 'None', 'Ribs'],
  ...['<b>', '</a>', '&lt;', '&#60', '_', '**', '`', '![x](y)'],
];
const name = fc.oneof(
  fc.constantFrom(...APP_COMMANDS),
  fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 5 }).map((pieces) => `${pieces.join('')}.`),
);

test('no address gives an id that a topic or discovery would refuse', () => {
  fc.assert(
    fc.property(fc.oneof(name, fc.string({ unit: 'binary' })), (address) => /^[a-z0-9_-]*$/.test(idFrom(address))),
    seeded(500),
  );
});

test('names arrive whole, and change no topic, unique id or template', async () => {
  const home = await house();
  const { devices, presets } = home.operations;
  const discovery = () => home.broker.json(`homeassistant/device/pitwatch/${GRILL}/config`);
  const machinery = () =>
    Object.values(discovery().components).map(({ name, options, default_entity_id, ...others }) => others);
  await home.until(() => expect(discovery().components.probe_1_rate.unit_of_measurement).toBe('°F/h'));
  const before = { machinery: machinery(), topics: [...home.broker.retained.keys()] };
  const preset = { mode: 'fixed', unit: 'C', value: 90, low: null, high: null };
  const { id } = presets.save(null, { ...preset, name: 'Mine' });

  const property = fc.asyncProperty(name, async (text) => {
    const trimmed = text.trim();
    devices.edit(ADDRESS, { customName: trimmed });
    devices.editProbe(PROBE_1, { name: trimmed });
    presets.save(id, { ...preset, name: trimmed });
    await home.until(() => expect(discovery().components.probe_1_preset.options).toContain(trimmed), { stepMs: 1000 });
    await home.command(GRILL, 'probe_1_preset', trimmed);
    await home.command('hub', 'cook_name', text);
    await home.shows('hub', { cook_name: trimmed });
    await home.shows(GRILL, { probe_1_preset: trimmed });

    const { device, components } = discovery();
    expect([device.name, components.probe_1.name]).toEqual([trimmed, trimmed]);
    expect(components.probe_1.default_entity_id).toMatch(/^sensor\.[a-z0-9]+(_[a-z0-9]+)*$/);
    expect({ machinery: machinery(), topics: [...home.broker.retained.keys()] }).toEqual(before);
  });
  await fc.assert(property, { ...seeded(25), endOnFailure: true });
});

test('no name makes markup or a command of a push', () => {
  const target = { ...TARGET_DEFAULTS, value: 90, low: 100, high: 130 };
  const alerts = fc.record({
    type: fc.constantFrom(...ALERT_TYPES),
    deviceName: name,
    label: fc.option(name),
    probeIndex: fc.constantFrom(1, null),
    target: fc.constantFrom(target, { ...target, mode: 'range' }),
    celsius: fc.constant(90),
    ...{ foodId: fc.constant(null), pitId: fc.constant(null), timerId: fc.constant(null), details: fc.constant({}) },
  });
  const property = fc.property(alerts, name, fc.constantFrom(...LANGUAGES), (alert, food, language) => {
    const household = { unit: 'C', language };
    const words = alertWords(alertWording(alert, { foods: [food], celsius: 90 }), household);
    const [phone, other] = [alertNotification('id', 'urgent', words, { household }), plainNotification(words)];
    const letters = ({ title, message }) => `${title}${message}`.replace(/[^\p{L}\d]/gu, '');
    for (const push of [phone, other]) {
      expect(`${push.title} ${push.message}`).not.toMatch(/[<>]|&(#|\w+;)/);
      expect(push.message).toMatch(/^\p{Lu}[\p{Ll}’]+ /u);
      expect(letters(push)).toBe(letters(words));
    }
    expect(`${other.title} ${other.message}`).not.toMatch(/[_*`[\]]/);
  });
  fc.assert(property, seeded(1000));
});

test.each(APP_COMMANDS)('a food named %s does not make that command of the progress notification', async (label) => {
  const { operations, addIgrill } = await startTestApp();
  await addIgrill([20]);
  operations.targets.set({ address: IGRILL, probeIndex: 1 }, { ...TARGET_DEFAULTS, label });
  expect(currentProgress(operations).words.message).toBe(`${label}: 20 °C`);
});
