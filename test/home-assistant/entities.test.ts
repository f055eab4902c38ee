import { describe, expect, test, vi } from 'vitest';
import { MINUTE, SECOND } from '../../src/common/clock.ts';
import { TARGET_DEFAULTS } from '../../src/cook/model/target.ts';
import { targetsOf } from '../../src/cook/model/target-view.ts';
import { ADDRESS, GRILL, house, PROBE_1 } from './support/house.ts';

const DISCOVERY = `homeassistant/device/pitwatch/${GRILL}/config`;
const celsiusOf = (fahrenheit) => String((fahrenheit - 32) / 1.8);

describe('sensors', () => {
  test('show each probe, and an empty socket as unknown', async () => {
    const home = await house();
    await home.shows(GRILL, { probe_1: 20, probe_2: null, probe_4: 110, battery: 80, connection: 'connected' });
    expect(home.broker.retained.get('pitwatch/status')).toBe('online');
  });

  test('become unknown when the thermometer is lost, and come back with it', async () => {
    const home = await house();
    home.switchOff();
    await home.shows(GRILL, { probe_1: null, probe_4: null, battery: null, signal: null, connection: 'disconnected' });
    home.switchOn();
    await home.shows(GRILL, { probe_1: 20, connection: 'connected' });
  });

  test('follow a changing temperature at most every five seconds, and end on its last value', async () => {
    const home = await house();
    await home.pass(10 * SECOND);
    await home.heardAll();
    const before = home.broker.payloadsOn(`pitwatch/${GRILL}/state`).length;
    for (let celsius = 21; celsius <= 80; celsius++) await home.heat(celsius, SECOND);
    await home.shows(GRILL, { probe_1: 80 });
    const published = home.broker.payloadsOn(`pitwatch/${GRILL}/state`).length - before;
    expect(published).toBeGreaterThanOrEqual(12);
    expect(published).toBeLessThanOrEqual(15);
  });

  test('repeat a steady state often enough not to expire, and announce nothing again', async () => {
    const home = await house();
    await home.pass(10 * SECOND);
    await home.heardAll();
    home.broker.messages.length = 0;
    await home.pass(10 * MINUTE);
    await home.heardAll();
    expect(home.broker.payloadsOn(`pitwatch/${GRILL}/state`)).toHaveLength(10);
    expect(home.broker.json(DISCOVERY).components.probe_1.expire_after).toBe(180);
    expect(home.broker.payloadsOn(DISCOVERY)).toEqual([]);
  });

  test('are left to expire when they cannot be worked out, and return when they can', async () => {
    const home = await house();
    await home.pass(10 * SECOND);
    await home.heardAll();
    const fault = vi.spyOn(home.operations.outlooks, 'ofProbe').mockImplementation(() => {
      throw new Error('a fault of ours');
    });
    home.broker.messages.length = 0;
    await home.heat(50, 4 * MINUTE);
    await home.heardAll();
    expect(home.broker.payloadsOn(`pitwatch/${GRILL}/state`)).toEqual([]);
    fault.mockRestore();
    await home.shows(GRILL, { probe_1: 50 });
  });

  test.each([
    ['igrill_v3', { propane: 75 }],
    ['pulse_1000', { ambient: 150, element_1: 150, element_2_setpoint: 150 }],
  ])('include what the model %s has beside its probes', async (model, expected) => {
    const home = await house({ model, scene: { propane: 75, ambient: 150 } });
    await home.shows(GRILL, expected);
  });
});

describe('targets', () => {
  test('165 °F starts a cook, reads back as 165 everywhere, and is reached', async () => {
    const home = await house();
    await home.command(GRILL, 'probe_1_target', celsiusOf(165));
    await home.shows(GRILL, { probe_1_target: expect.closeTo(73.89), probe_1_status: 'heating' });
    await home.shows('hub', { cook: 'ON', watching: 'ON', needs_attention: 'OFF' });
    expect(targetsOf(home.operations.cook.current)).toMatchObject([
      { ...PROBE_1, mode: 'fixed', unit: 'F', value: 165 },
    ]);

    await home.heat(74);
    await home.shows(GRILL, { probe_1_status: 'done' });
    await home.shows('hub', { needs_attention: 'ON' });
    expect(home.broker.payloadsOn('pitwatch/hub/alert').map((payload) => JSON.parse(payload))).toContainEqual(
      expect.objectContaining({ event_type: 'target_reached', urgent: true, target: 165, temperature: 165.2 }),
    );
    await home.command('hub', 'acknowledge', 'PRESS');
    await home.shows('hub', { needs_attention: 'OFF' });
  });

  test('a preset, another finish and the clear button', async () => {
    const home = await house();
    await home.command(GRILL, 'probe_1_preset', 'Brisket');
    await home.shows(GRILL, { probe_1_preset: 'Brisket', probe_1_target: expect.closeTo(93.33) });
    await home.command(GRILL, 'probe_1_target', celsiusOf(203));
    await home.shows(GRILL, { probe_1_preset: 'Brisket', probe_1_target: 95 });
    expect(targetsOf(home.operations.cook.current)).toMatchObject([{ label: 'Brisket', value: 203 }]);
    await home.command(GRILL, 'probe_1_clear_target', 'PRESS');
    await home.shows(GRILL, { probe_1_target: null, probe_1_status: null });
    expect(targetsOf(home.operations.cook.current)).toEqual([]);
  });

  test('a low limit alone is an armed range', async () => {
    const home = await house();
    await home.command(GRILL, 'probe_4_low_limit', celsiusOf(225));
    await home.shows(GRILL, {
      probe_4_low_limit: expect.closeTo(107.22),
      probe_4_target: 135,
      probe_4_status: 'in_range',
    });
    await home.pass(20 * SECOND);
    home.scene.probes[3] = 90;
    await home.shows(GRILL, { probe_4_status: 'low' });
    await home.shows('hub', { needs_attention: 'ON' });
  });

  test('one that is set elsewhere shows too', async () => {
    const home = await house();
    home.operations.targets.set(PROBE_1, { ...TARGET_DEFAULTS, value: 57 });
    await home.shows(GRILL, { probe_1_target: expect.closeTo(57) });
    home.operations.cook.end();
    await home.shows(GRILL, { probe_1_target: null });
  });

  test('presets that a select could not tell apart or would take for unknown can be chosen', async () => {
    const home = await house();
    home.operations.presets.save(null, { name: 'None', mode: 'fixed', unit: 'C', value: 44, low: null, high: null });
    await home.until(() => expect(home.broker.json(DISCOVERY).components.probe_1_preset.options).toContain('None*'));
    await home.command(GRILL, 'probe_1_preset', 'None*');
    await home.shows(GRILL, { probe_1_preset: 'None*', probe_1_target: expect.closeTo(44) });
  });

  test.each([
    [GRILL, 'probe_1_target', ''],
    [GRILL, 'probe_1_target', 'hot'],
    [GRILL, 'probe_1_target', '1e9'],
    [GRILL, 'probe_1_preset', 'Unicorn'],
    [GRILL, 'probe_9_target', '60'],
    [GRILL, 'probe_1', '60'],
    ['hub', 'cook', 'maybe'],
    ['hub', 'acknowledge', ''],
  ])('%s/%s refuses "%s", says why and changes nothing', async (group, key, payload) => {
    const home = await house();
    await home.command(group, key, payload);
    await home.until(() => expect(home.log()).toContain(`Refused "${payload}" on pitwatch/${group}/${key}/set: `));
    expect(home.operations.cook.current).toBeNull();
  });

  test('a retained command is dropped', async () => {
    const home = await house();
    await home.restart(() => home.broker.publish(`pitwatch/${GRILL}/probe_1_target/set`, '60', true));
    await home.until(() => expect(home.log()).toContain('Dropped a retained command'));
    expect(home.operations.cook.current).toBeNull();
  });
});

describe('the Pitwatch device', () => {
  test('names, starts and ends a cook, and a second ON does not replace it', async () => {
    const home = await house();
    await home.command('hub', 'cook_name', 'Sunday');
    await home.command('hub', 'cook', 'ON');
    await home.shows('hub', { cook: 'ON', cook_name: 'Sunday' });
    const { id, name, startedAt } = home.operations.cook.current;
    expect(name).toBe('Sunday');

    await home.command('hub', 'cook', 'ON');
    await home.command('hub', 'cook_name', 'Monday');
    await home.shows('hub', { cook_name: 'Monday', cook_started: new Date(startedAt).toISOString() });
    expect(home.operations.cook.current).toMatchObject({ id, name: 'Monday' });

    await home.command('hub', 'cook', 'OFF');
    await home.shows('hub', { cook: 'OFF', cook_name: '', cook_started: null });
  });

  test('gives a name typed beforehand to the cook that a target starts', async () => {
    const home = await house();
    await home.command('hub', 'cook_name', 'Sunday');
    await home.command(GRILL, 'probe_1_target', '60');
    await home.until(() => expect(home.operations.cook.current?.name).toBe('Sunday'));
  });
});

describe('restarts', () => {
  test('everything is published again for a broker that lost it, with the alert that it missed', async () => {
    const home = await house();
    home.operations.targets.set(PROBE_1, { ...TARGET_DEFAULTS, value: 60 });
    await home.broker.stop();
    await home.until(() => expect(home.operations.home.mqtt.current.state).toBe('problem'));
    await home.heat(60);
    await home.broker.start();
    await home.shows(GRILL, { probe_1: 60, probe_1_status: 'done' });
    await home.until(() => expect(home.broker.payloadsOn('pitwatch/hub/alert').join()).toContain('target_reached'));
    expect(home.broker.json(DISCOVERY).components).toHaveProperty('probe_1');
    expect(home.broker.retained.get('pitwatch/status')).toBe('online');
  });

  test('an alert that the broker missed is still sent after a restart of Pitwatch, once', async () => {
    const home = await house();
    const events = () => home.broker.payloadsOn('pitwatch/hub/alert').filter((text) => text.includes('target_reached'));
    home.operations.targets.set(PROBE_1, { ...TARGET_DEFAULTS, value: 60 });
    await home.broker.stop();
    await home.heat(60);
    await home.restart(() => home.broker.start());
    await home.until(() => expect(events()).toHaveLength(1));
    await home.heardAll();

    await home.restart();
    await home.until(() => expect(home.operations.home.mqtt.current.state).toBe('ok'));
    await home.pass(20_000);
    await home.heardAll();
    expect(events()).toHaveLength(1);
  });

  test('everything is published again when Home Assistant comes online', async () => {
    const home = await house();
    home.broker.retained.clear();
    await home.broker.publish('homeassistant/status', 'online');
    await home.until(() => expect(home.broker.retained.size).toBe(5));
  });

  test('a stop says offline and removes nothing, and a start does not revive old temperatures', async () => {
    const home = await house();
    await home.restart(async () => {
      await expect.poll(() => home.broker.retained.get('pitwatch/status')).toBe('offline');
      expect(home.broker.retained.has(DISCOVERY)).toBe(true);
      home.switchOff();
      home.broker.messages.length = 0;
    });
    await home.until(() => expect(home.broker.retained.get('pitwatch/status')).toBe('online'));
    const beforeOnline = home.broker.messages.slice(
      0,
      home.broker.messages.findIndex(({ payload }) => payload === 'online'),
    );
    const state = beforeOnline.find(({ topic }) => topic === `pitwatch/${GRILL}/state`);
    expect(JSON.parse(state.payload)).toMatchObject({ probe_1: null });
  });

  test('a broken connection leaves the will, and is made again', async () => {
    const home = await house();
    home.broker.dropClients();
    await home.until(() => expect(home.broker.payloadsOn('pitwatch/status')).toEqual(['online', 'offline', 'online']));
  });
});

describe('forgetting', () => {
  const topicsOfGrill = ({ broker }) => [...broker.retained.keys()].filter((topic) => topic.includes(GRILL));

  test('removes the entities of the device', async () => {
    const home = await house();
    expect(topicsOfGrill(home)).toHaveLength(2);
    home.operations.devices.forget(ADDRESS);
    await home.until(() => expect(topicsOfGrill(home)).toEqual([]));
  });

  test('removes what the broker kept of an unknown device, and leaves other programs alone', async () => {
    const home = await house();
    const [leftover, foreign] = ['pitwatch/0123', 'other/0123'].map((id) => `homeassistant/device/${id}/config`);
    await home.restart(() => Promise.all([leftover, foreign].map((topic) => home.broker.publish(topic, '{}', true))));
    await home.until(() => expect(home.broker.retained.has(leftover)).toBe(false), { stepMs: 5 * SECOND });
    expect(home.broker.retained.has(foreign)).toBe(true);
    expect(topicsOfGrill(home)).toHaveLength(2);
  });
});
