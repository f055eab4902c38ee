import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { configFor, startBroker } from '../../bridge/support/bridge.ts';
import { BATTERY, hex, Relay, serviceData } from '../../bridge/support/gadgets.ts';
import { temporaryFolder } from '../../support/folders.ts';
import { audit } from './support/audit.ts';
import { startIngress } from './support/ingress.ts';
import { DESKTOP, eventually, openPanel, startAlone, useBrowser } from './support/rig.ts';

useBrowser();

const SENSOR = 'A4:C1:38:00:00:01';
const beacon = (address, data) => ({ address, advertise: () => ({ serviceData: serviceData('fcd2', data) }) });

async function startWithFile(text) {
  const file = join(temporaryFolder(), 'bridge.json');
  writeFileSync(file, text);
  return { ...(await startAlone({ bridgeFile: file, allowedHosts: 'homeassistant.test' })), file };
}

test('a device is followed, written, paired and forgotten, its topic copied, and a beacon adopted', async () => {
  const relay = new Relay(undefined, 654321);
  relay.advertised = { name: '<b>Relay</b>' };
  const app = await startWithFile(
    JSON.stringify(configFor(await startBroker(), { ble: { whitelist: [relay.address] } })),
  );
  for (const device of [
    relay,
    beacon(SENSOR, '40015002ca091a01'),
    beacon('A4:C1:38:00:00:02', `41${'00'.repeat(11)}`),
  ]) {
    app.radio.add(device);
  }
  await app.addIgrill([40]);
  const panel = await openPanel((await startIngress(app.ports.direct)).url);
  const { page, frame, button, link, choose, sees, sheet } = panel;
  await panel.go('Bridge');
  await sees(/<b>Relay<\/b>.*Connected.*Temperature 25.06.*Needs a key.*Also in range \(1\)/);
  await audit(panel);

  await link(/Relay/).click();
  await sees(/BatteryService BatteryLevel .* 90 .*passkey is wrong/);
  relay.central.notify(BATTERY, hex('59'));
  await sees(/notifies 89/);
  relay.values[BATTERY] = hex('58');
  await button('Read BatteryLevel').click();
  await sees(/notifies 88/);
  await audit(panel);

  await button(`Copy ${relay.topics.state}/Set`).click();
  await button('Write State').click();
  await sheet.getByLabel('Value').selectOption('true');
  await choose('Write');
  await sees(/State .* true/);
  expect(relay.writes).toEqual(['01']);

  await button('Pair').click();
  await sheet.getByLabel('Passkey').press('Control+V');
  expect(await sheet.getByLabel('Passkey').inputValue()).toBe(`${relay.topics.state}/Set`);
  await choose('Pair');
  await sees('up to six digits', sheet);
  await sheet.getByLabel('Passkey').fill('654321');
  await audit(panel);
  await choose('Pair');
  await sees('open sesame');
  await button('Forget').click();
  await choose('Forget');
  await sees('passkey is wrong');

  await link('Back to the bridge').click();
  await frame.getByRole('link', { name: SENSOR }).click();
  await button('Adopt').click();
  await sees('Adopted');
  await eventually(() => app.operations.devices.find(SENSOR)).toMatchObject({ adoption: 'adopted', live: true });
  await page.setViewportSize(DESKTOP.viewport);
  await link('Back to the bridge').click();
  await link(/Relay/).click();
  await sees('BatteryService');
});

test('a broken file is explained, in German too, and the mended one is taken up', async () => {
  const app = await startWithFile('{"mqtt": {"ble": {}}}');
  const panel = await openPanel(`${app.url}/#/bridge`, { ...DESKTOP, locale: 'de-DE' });
  await panel.sees(/mqtt.ble steht an der falschen Stelle.*Verschiebe es auf die oberste Ebene/);
  await audit(panel);
  writeFileSync(app.file, JSON.stringify(configFor(await startBroker())));
  await panel.button('Neu starten').click();
  await panel.sees(/Mit mqtt:\S+ verbunden.*verbindet sich die Bridge mit jedem Gerät.*Kein Beacon/);
});
