import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MINUTE, SECOND } from '../../src/common/clock.ts';
import { temporaryFolder } from '../support/folders.ts';
import { listeningApp } from './support/listening.ts';

const ID = 'sensor.fireboard_channel_1';
const ADDRESS = 'SENSOR.FIREBOARD_CHANNEL_1';

const inUnit = (unit_of_measurement, more = {}) => ({ device_class: 'temperature', unit_of_measurement, ...more });
const adopt = (home, id) => home.app.rest.patch(`/api/v1/devices/${id}`, { adoption: 'adopted' });
const offered = async (home) =>
  (await home.app.rest.get('/api/v1/state')).json.otherDevices
    .filter(({ adoption }) => adoption === 'nearby')
    .map(({ address }) => address.toLowerCase());

/** One sensor at 70 °C, adopted and in a cook with a target of 90 °C. */
async function cooking(flags = {}) {
  const home = await listeningApp(flags, ({ sensors }) =>
    sensors.set(ID, 70, inUnit('°C', { friendly_name: 'Brisket' })),
  );
  expect(home.device(ID)).toMatchObject({ address: ADDRESS, name: 'Brisket', adoption: 'nearby', live: false });
  await adopt(home, ID);
  const celsius = () => home.device(ID).probes[0].celsius;
  expect(celsius()).toBe(70);
  expect((await home.app.rest.put(`/api/v1/devices/${ID}/probes/1/target`, { value: 90 })).status).toBe(200);
  const set = async (...state) => {
    home.core.sensors.set(ID, ...state);
    await home.pass(SECOND);
  };
  return Object.assign(home, { celsius, set });
}

describe('a sensor of Home Assistant as a probe', () => {
  it('stays live through a stall, is recorded, and raises the alarm at its target', async () => {
    const home = await cooking({ macPrefix: '70:91:8F', haBluetooth: 'false' });
    await home.pass(3 * MINUTE, () => expect(home.celsius()).toBe(70));
    expect(home.alerts()).toEqual([]);
    // A cloud thermometer reports seldom, and so in steps.
    for (const celsius of [75, 80, 85]) {
      await home.set(celsius);
      await home.pass(2 * MINUTE);
    }
    await home.set(90.5);
    expect(await home.until(() => expect(home.alerts()).toContain('target_reached'))).toBeLessThanOrEqual(MINUTE);
    expect(home.alerts()).not.toContain('probe_out');
    const { id } = home.app.operations.cook.current;
    const { readings, gaps } = (await home.app.rest.get(`/api/sessions/${id}/export`)).json;
    expect(new Set(readings.map(({ temperature }) => temperature))).toEqual(new Set([70, 75, 80, 85, 90.5]));
    expect(gaps).toEqual([]);
  });

  it('is read in its unit, also when that changes', async () => {
    const home = await cooking();
    for (const [state, unit, celsius] of [
      [167, '°F', 75],
      [-40, '°F', -40],
      [353.15, 'K', 80],
      [0, '°C', 0],
    ]) {
      await home.set(state, inUnit(unit));
      expect(home.celsius()).toBe(celsius);
    }
    expect(home.alerts()).not.toContain('target_reached');
  });

  it.each([
    ['is unavailable', ({ core }) => core.sensors.set(ID, 'unavailable')],
    ['is removed', ({ core }) => core.sensors.remove(ID)],
    ['has no unit any more', ({ core }) => core.sensors.set(ID, 158, { device_class: 'temperature' })],
  ])('is lost at once when it %s, and the alarm follows after the grace', async (_, lose) => {
    const home = await cooking();
    lose(home);
    await home.pass(SECOND);
    expect([home.device(ID).live, home.celsius()]).toEqual([false, null]);
    await home.pass(55 * SECOND);
    expect(home.alerts()).toEqual([]);
    await home.pass(10 * SECOND);
    expect(home.alerts()).toEqual(['device_lost']);
    await home.set(71, inUnit('°C'));
    await home.pass(5 * SECOND);
    expect(home.celsius()).toBe(71);
  });

  it.each(['unknown', '', 'NaN', '65535'])('is an empty socket while its state is "%s"', async (state) => {
    const home = await cooking();
    await home.set(71);
    await home.set(state);
    expect(home.device(ID)).toMatchObject({ live: true, probes: [{ celsius: null, unplugged: true }] });
    await home.pass(25 * SECOND);
    expect(home.alerts()).toEqual(['probe_unplugged']);
  });

  it('is lost at once when Home Assistant goes away, and a quick restart wakes nobody', async () => {
    const home = await cooking();
    home.core.stop();
    expect(await home.until(() => expect(home.device(ID).live).toBe(false))).toBeLessThan(10 * SECOND);
    home.core.sensors.set(ID, 72);
    await home.core.start();
    await home.until(() => expect(home.celsius()).toBe(72));
    await home.pass(MINUTE);
    expect(home.alerts()).toEqual([]);
  });

  it('is lost within 25 s when Home Assistant hangs', async () => {
    const home = await cooking();
    home.core.frozen = true;
    expect(await home.until(() => expect(home.device(ID).live).toBe(false))).toBeLessThanOrEqual(25 * SECOND);
    await home.pass(70 * SECOND, () => expect(home.celsius()).toBeNull());
    expect(home.alerts()).toEqual(['device_lost']);
    home.core.frozen = false;
    await home.until(() => expect(home.celsius()).toBe(70));
  });

  it('is read afresh after an event that cannot be understood', async () => {
    const home = await cooking();
    home.core.sensors.send({ c: { [ID]: null } });
    await home.until(() => expect(home.device(ID).live).toBe(false));
    home.core.sensors.set(ID, 72);
    await home.until(() => expect(home.celsius()).toBe(72));
  });

  it('is still adopted and in the cook after a restart', async () => {
    const home = await cooking({ dbPath: join(temporaryFolder(), 'pitwatch.db') });
    await home.restart();
    await home.until(() => expect(home.celsius()).toBe(70));
    await home.set(91);
    await home.until(() => expect(home.alerts()).toContain('target_reached'));
  });
});

describe('which sensors are offered', () => {
  it('only temperatures, never our own, and whatever their names', async () => {
    const home = await listeningApp({ mqttTopicPrefix: 'garden/bbq' }, ({ sensors }) => {
      sensors.set('sensor.ibbq', 20, inUnit('°C', { friendly_name: 'iBBQ' }));
      sensors.set('sensor.no_class', 68, { unit_of_measurement: '°F' });
      sensors.set('sensor.switched_off', 'unavailable');
      sensors.set('sensor.other_mqtt', 20);
      sensors.set('sensor.ours', 20);
      sensors.set('sensor.light', 2700, { unit_of_measurement: 'K' });
      sensors.set('sensor.rise', 3, inUnit('°C', { device_class: 'temperature_delta' }));
      sensors.set('sensor.humidity', 50, { device_class: 'humidity', unit_of_measurement: '%' });
      sensors.entries['sensor.other_mqtt'] = { platform: 'mqtt', unique_id: '0x00158d_temperature' };
      sensors.entries['sensor.ours'] = { platform: 'mqtt', unique_id: 'garden_bbq_70918f000001_probe_1' };
    });
    home.core.sensors.entries['sensor.ours_too'] = { platform: 'mqtt', unique_id: 'garden_bbq_70918f000001_probe_2' };
    for (const id of ['sensor.ours_too', 'sensor.new']) home.core.sensors.set(id, 20);
    await home.pass(6 * SECOND);
    const expected = ['ibbq', 'new', 'no_class', 'other_mqtt', 'switched_off'].map((name) => `sensor.${name}`);
    expect((await offered(home)).sort()).toEqual(expected);
    expect(home.device('sensor.ibbq')).toMatchObject({ family: { id: 'home-assistant' }, adoption: 'nearby' });
    for (const id of ['sensor.ours', 'sensor.light', 'sensor.none']) expect((await adopt(home, id)).status).toBe(404);
  });

  const crowd = ({ sensors }) => {
    for (let room = 100; room < 700; room++) sensors.set(`sensor.room_${room}`, 21);
    sensors.set('sensor.wifi_meat_probe', 'unavailable');
    sensors.set('sensor.xyz_channel_2', 240, inUnit('°F'));
    sensors.set('sensor.cpu', 75);
    sensors.entries['sensor.cpu'] = { platform: 'systemmonitor', entity_category: 'diagnostic' };
  };

  it('of 600, the 40 likeliest; their changes tell nobody, and a thermometer is still found', async () => {
    const home = await listeningApp({}, crowd);
    const offer = await offered(home);
    expect(offer).toHaveLength(40);
    expect(offer.slice(0, 2)).toEqual(['sensor.wifi_meat_probe', 'sensor.xyz_channel_2']);
    expect(offer).not.toContain('sensor.cpu');

    const news = [];
    const { deviceChanges, readings } = home.app.operations.events;
    for (const channel of [deviceChanges, readings]) channel.listen((item) => news.push(item));
    for (let room = 100; room < 700; room++) home.core.sensors.set(`sensor.room_${room}`, 22);
    await home.pass(7 * MINUTE);
    expect(news).toHaveLength(0);
    expect(await offered(home)).toEqual(offer);
    expect(home.app.operations.devices.unknownDevices()).toEqual([]);
    const { address } = await home.app.addIgrill([20]);
    expect(home.device(address).live).toBe(true);
  });

  it('any other when it is given the label, when one is ignored, or by its entity id', async () => {
    const home = await listeningApp({}, crowd);
    home.core.sensors.entries['sensor.room_650'] = { platform: 'zha', labels: ['outside', 'pitwatch'] };
    home.core.fire('entity_registry_updated', { action: 'update', entity_id: 'sensor.room_650' });
    await home.pass(6 * SECOND);
    expect(await offered(home)).toContain('sensor.room_650');

    expect(await offered(home)).not.toContain('sensor.room_138');
    for (const room of [100, 101])
      await home.app.rest.patch(`/api/v1/devices/sensor.room_${room}`, { adoption: 'ignored' });
    await home.pass(35 * SECOND);
    expect(await offered(home)).toContain('sensor.room_138');

    expect((await adopt(home, 'sensor.room_699')).status).toBe(200);
    await home.pass(MINUTE, () => expect(home.device('sensor.room_699').probes[0].celsius).toBe(21));
  });
});
