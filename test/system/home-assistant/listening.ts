import { expect, onTestFinished, test } from 'vitest';
import { systemClock as clock, every } from '../../../src/common/clock.ts';
import { IbbqEmulator } from '../../../src/emulators/ibbq.ts';
import { TempSpikeEmulator } from '../../../src/emulators/tempspike.ts';
import { startTestApp } from '../../support/app.ts';
import { restClient } from '../../support/client.ts';
import { encodeAdvertisement } from '../bluetooth/air/advertising.ts';
import { eventually } from './programs.ts';

/** A Bluetooth proxy inside Core that hears what its action is given. From there on all is Core's own code. */
export const PROXY_FILES = {
  'custom_components/test_proxy/manifest.json': JSON.stringify({
    ...{ domain: 'test_proxy', name: 'Test proxy', version: '1.0.0' },
    dependencies: ['bluetooth'],
  }),
  'custom_components/test_proxy/services.yaml': 'hear:\n',
  'custom_components/test_proxy/__init__.py': `
from homeassistant.components import bluetooth

async def async_setup(hass, config):
    # Core's own integrations for these thermometers are not installed.
    bluetooth.match.IntegrationMatcher.match_domains = lambda matcher, info: set()
    scanner = bluetooth.BaseHaRemoteScanner("00:00:00:00:00:01", "proxy", None, False)
    scanner.async_setup()
    bluetooth.async_register_scanner(hass, scanner)

    async def hear(call):
        packet = bytes.fromhex(call.data["packet"])
        scanner._async_on_raw_advertisement(call.data["address"], -70, packet, {}, bluetooth.MONOTONIC_TIME())

    hass.services.async_register("test_proxy", "hear", hear)
    return True
`,
};

export function listeningTests({ core, addOn, pixel, shows }) {
  test('a sensor is adopted in its own unit, wakes a phone and is lost when unavailable; ours are not offered', async () => {
    const rest = restClient(`http://127.0.0.1:${addOn.port}`);
    const path = '/api/v1/devices/sensor.wifi_thermometer';
    const attributes = { friendly_name: 'Ribs', device_class: 'temperature', unit_of_measurement: '°F' };
    const set = (state) => core.rest('/api/states/sensor.wifi_thermometer', { state, attributes });
    const has = (wanted) => eventually(async () => expect((await rest.get(path)).json.device).toMatchObject(wanted));

    await set('167');
    await has({ name: 'Ribs', adoption: 'nearby' });
    await rest.patch(path, { adoption: 'adopted' });
    await has({ live: true, probes: [{ celsius: 75 }] });
    await shows('sensor.ribs_probe_1', '167.0');

    await rest.put(`${path}/probes/1/target`, { value: 168, unit: 'F', label: 'Ribs' });
    await set('168');
    await eventually(() => expect(pixel.pushes.map(({ title }) => title)).toContain('Ribs: done'));
    await set('unavailable');
    await has({ live: false, probes: [{ celsius: null }] });

    const sensors = (await rest.get('/api/v1/devices')).json.devices.filter(
      ({ family }) => family === 'home-assistant',
    );
    expect(sensors.map(({ name }) => name)).toEqual(['Ribs']);
    await rest.post('/api/v1/cook/discard');
  });

  test("thermometers are heard through Core's Bluetooth while they are steady, and no longer once they stop", async () => {
    const { operations } = await startTestApp({ haUrl: core.url, haToken: core.token }, { clock });
    const scene = { probes: [60, 110] };
    const ibbq = new IbbqEmulator({ address: 'C4:7C:8D:00:00:01', clock, scene: () => scene });
    const spike = new TempSpikeEmulator({ address: 'C4:7C:8D:00:00:02', model: 'thermopro_tp960', scene: () => scene });
    const onAir = new Set([ibbq, spike]);
    const send = (emulator) => {
      const packet = Buffer.concat(Object.values(encodeAdvertisement(emulator.advertise()))).toString('hex');
      core.call('test_proxy.hear', { address: emulator.address, packet }).catch(() => {});
    };
    onTestFinished(every(clock, 300, () => onAir.forEach(send)));
    const view = ({ address }) => operations.devices.find(address);
    const reads = (emulator, celsius) => eventually(() => expect(view(emulator)?.probes[0].celsius).toBe(celsius));
    const isReadAgain = (emulator) => {
      const { lastReadAt } = view(emulator);
      return eventually(() => expect(view(emulator).lastReadAt).toBeGreaterThan(lastReadAt));
    };

    await Promise.all([reads(ibbq, 60), reads(spike, 60)]);
    await isReadAgain(ibbq);
    onAir.delete(ibbq);
    // Core does not send the return to 60 °C: its pile of manufacturer data has that entry already.
    for (const celsius of [70, 60]) {
      scene.probes[0] = celsius;
      await reads(spike, celsius);
    }
    await isReadAgain(spike);
    const { lastReadAt } = view(ibbq);
    for (let round = 0; round < 2; round++) await isReadAgain(spike);
    expect(view(ibbq).lastReadAt).toBe(lastReadAt);
  });
}
