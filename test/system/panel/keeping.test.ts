import { expect, test } from 'vitest';
import { MINUTE } from '../../../src/common/clock.ts';
import { TempoDiscEmulator } from '../../../src/emulators/tempo-disc.ts';
import { IGRILL } from '../../support/app.ts';
import { audit } from './support/audit.ts';
import { eventually, openPanel, startAlone, startAsAddOn, useBrowser } from './support/rig.ts';

useBrowser();

test('old cooks are paged, searched, edited, compared, cooked again and deleted', async () => {
  const app = await startAlone();
  await app.addIgrill([40, 110]);
  const targets = [{ address: IGRILL, probeIndex: 1, presetId: 'pork_ribs' }];
  for (let number = 1; number <= 12; number++) {
    await app.rest.post('/api/v1/cook', { name: `Ribs ${number}`, targets });
    await app.clock.advance(MINUTE);
    await app.rest.post('/api/v1/cook/end');
  }
  const panel = await openPanel(`${app.url}/#/history`);
  const { frame, button, link, choose, sees, sheet } = panel;
  await sees('1–10 of 12');
  await frame.locator('pw-sparkline path').first().waitFor({ state: 'attached' });
  await button('Older').click();
  await sees(/Ribs 2 .*Ribs 1 .*11–12 of 12/);
  await frame.getByRole('searchbox').fill('ribs 7');
  await link(/^Ribs 7/).click();

  await button('Edit name and notes').click();
  await sheet.getByLabel('Name').fill('The good ribs');
  await sheet.getByLabel('Notes').fill('More pepper');
  await choose('Save');
  await sees(/The good ribs.*More pepper/);
  await button('Compare').click();
  await sheet.getByRole('button', { name: /^Ribs 12/ }).waitFor();
  await audit(panel);
  await choose(/^Ribs 12/);
  await sees('Pork ribs, 1 Mar', frame.locator('.legend'));

  await button('Cook this again').click();
  await audit(panel);
  await choose('Start cook');
  await button('Stop comparing with The good ribs').waitFor();
  expect(app.operations.cook.current).toMatchObject({
    name: 'The good ribs',
    foods: [{ placements: [{ probeIndex: 1 }], steps: [{ temperature: 88 }] }],
  });

  await panel.go('History');
  await frame.getByRole('searchbox').fill('ribs 3');
  await link(/^Ribs 3/).click();
  await button('Delete').click();
  await choose('Delete');
  await sees('No cook matches');
  expect(app.operations.history.count()).toBe(12);
});

test('a dropped file is previewed, asked about, and imported once', async () => {
  const app = await startAsAddOn();
  const panel = await openPanel(app.url);
  const { frame, choose, sees, sheet } = panel;
  await panel.go('History');
  await sees('drop the files');
  const drop = (name, text) =>
    frame.locator('main').evaluate(
      (main, [name, text]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], name));
        main.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      [name, text],
    );
  const rows = Array.from({ length: 30 }, (_, minute) => `02/01/2026 12:${10 + minute};${50 + minute}`);
  const table = ['Time;Roast', ...rows].join('\n');

  await drop('roast.csv', table);
  await choose('Day');
  await choose('°C');
  await sees(/2 Jan 2026, 12:10 .* Roast 50 °C to 79 °C/, sheet);
  await audit(panel);
  expect(app.operations.history.count()).toBe(0);
  await choose('Import');
  await panel.link(/^roast/).waitFor();

  const { text } = await app.rest.get(
    `/api/v1/cooks/${app.operations.history.list({ limit: 1, offset: 0 })[0].id}/export`,
  );
  await drop('again.json', text);
  await sees(/Already here.*nothing new/, sheet);
  await choose('Close');
  await drop('letter.txt', 'Dear cook');
  await sees('letter.txt', sheet.getByRole('alert'));
  expect(app.operations.history.count()).toBe(1);
});

test('a thermometer is ignored, adopted, renamed, calibrated, released and forgotten', async () => {
  const app = await startAlone({ autoAdopt: 'false' });
  const grill = await app.addIgrill([50]);
  const panel = await openPanel(`${app.url}/#/devices`);
  const { frame, button, choose, sees, sheet } = panel;
  const device = () => app.operations.devices.find(IGRILL);
  await button(/^Ignore/).click();
  await frame.getByText('Ignored (1)').click();
  await audit(panel);
  await button(/^Adopt/).click();
  await panel.link(/Reading.*Battery 80/).click();

  await button('Rename').click();
  await sees('the name that it came with', sheet);
  await panel.page.keyboard.type('Kettle');
  await choose('Save');
  await button(/^Probe 1/).click();
  await sheet.getByLabel('Correction').fill('-1,5');
  await choose('Save');
  await sees(/Kettle.*corrected by -1.5 °C 48.5 °C/);
  await frame.getByRole('switch', { name: /own beeper/ }).click();
  await eventually(() => device().deviceAlarm).toBe(true);
  await audit(panel);

  await button('Release').click();
  await choose('1 h');
  await sees('Released until 23:');
  await button('Take back').click();
  await sees('48.5 °C');
  grill.leave();
  await sees(/connection broke off|off, out of range/);
  await button('Forget').click();
  await choose('Forget');
  await sees('No thermometer is adopted');
  expect(device()).toBeUndefined();
});

test("an air sensor's commands are forms, ask before they erase, and its log is drawn and saved", async () => {
  const app = await startAlone();
  const address = 'D0:00:00:00:00:01';
  const disc = new TempoDiscEmulator({ address, clock: app.clock, scene: () => ({ probes: [14.5], humidity: 61 }) });
  disc.log = Array.from({ length: 60 }, (_, hour) => [10 + hour / 10, 60, 5]);
  app.radio.add(disc);
  const panel = await openPanel(`${app.url}/#/devices/${address}`);
  const { frame, button, choose, sees, sheet } = panel;
  await sees(/14.5 °C.*Humidity 61 %.*Temperature, 24 h mean/);

  await button('Set the group').click();
  await sheet.getByRole('textbox').first().fill('99999');
  await choose('Send');
  await sees('Enter a whole number from');
  await audit(panel);
  await sheet.getByRole('textbox').first().fill('7');
  await choose('Send');
  await sees('Done', sheet);
  expect(disc.commands).toContain('*id7');
  await sheet.getByRole('button', { name: 'Close' }).last().click();

  await button('Download the log').click();
  await choose('Send');
  await sees(/Temperature Dew point.*Humidity/, frame.locator('.device-log'));
  await audit(panel);
  const { text } = await panel.download(panel.link('Download the log as CSV'));
  expect(text.trim().split('\n')).toHaveLength(61);
  disc.fault = { atPacket: 4, kind: 'disconnect' };
  await button('Download the log').click();
  await choose('Send');
  await sees('The transfer broke off');

  disc.fault = null;
  await button('Erase the log').click();
  await choose('Send');
  await sees('Erase the log?', sheet);
  expect(disc.log).toHaveLength(60);
  await choose('Send');
  await eventually(() => disc.log).toEqual([]);
});

test('a disc that could not be locked again is told of in the language of the page', async () => {
  const app = await startAlone();
  const address = 'D0:00:00:00:00:01';
  const disc = new TempoDiscEmulator({ address, clock: app.clock, scene: () => ({ probes: [14.5], humidity: 61 }) });
  // It takes a password away, but never a new one.
  let password = '1234';
  Object.defineProperty(disc, 'password', { get: () => password, set: () => (password = null) });
  app.radio.add(disc);
  const { button, choose, sees, sheet } = await openPanel(`${app.url}/#/devices/${address}`, { locale: 'de' });
  await button('Verlauf herunterladen').click();
  await sheet.locator('input[type=password]').fill('1234');
  await choose('Senden');
  await sees('Der Sensor ließ sich nicht wieder sperren.', sheet);
  expect(await sheet.innerText()).not.toContain('locked');

  password = '1234';
  const { json } = await app.rest.post(`/api/v1/devices/${address}/commands/blink`, { values: { password } });
  expect(json.lines).toEqual(['Ok', 'The disc could not be locked again.']);
});

test('the unit, presets, retention and log levels are set', async () => {
  const app = await startAlone();
  await app.addIgrill([100]);
  const panel = await openPanel(`${app.url}/#/settings`, { colorScheme: 'dark' });
  const { frame, button, choose, sees, sheet } = panel;
  const select = (name) => frame.getByRole('combobox', { name });
  await sees('Set PITWATCH_MQTT_URL');
  await select(/^Unit/).selectOption('F');

  await frame.getByText('Presets (27)').click();
  await sees('Brisket 200 °F');
  await button('New preset').click();
  await sheet.getByLabel('At, °F').fill('131');
  for (const [name, complaint] of [
    ['Brisket', 'Name: Another preset has this name'],
    ['V'.repeat(200), 'Name: Must have at most 100 characters'],
  ]) {
    await sheet.getByLabel('Name').fill(name);
    await choose('Save');
    await sees(complaint, sheet);
  }
  await sheet.getByLabel('Name').fill('Venison');
  await sheet.getByLabel('Safe minimum').fill('145');
  await choose('Save');
  await sees('Venison Under the safe minimum of 145 °F 131 °F');

  await select(/^Delete/).selectOption('365');
  await choose('Cancel');
  await panel.gone(sheet);
  expect(await select(/^Delete/).inputValue()).toBe('');
  await select(/^Thin out/).selectOption('90');
  await choose('Thin out');
  await eventually(() => select(/^Thin out/).inputValue()).toBe('90');
  expect(app.operations.preferences.current.retention).toEqual({ thinAfterDays: 90, deleteAfterDays: null });

  await frame.getByText('Log levels').click();
  await select(/^Bluetooth/).selectOption('debug');
  await eventually(() => app.operations.system.logLevels().ble).toBe('debug');
  await audit(panel);
  await panel.go('Cook');
  await sees('212°F');
});

test("one of Home Assistant's sensors is adopted, and gets a card", async () => {
  const app = await startAsAddOn();
  app.core.sensors.set('sensor.oven', 356, {
    device_class: 'temperature',
    unit_of_measurement: '°F',
    friendly_name: 'Oven',
  });
  const panel = await openPanel(app.url);
  await panel.sees('Looking for a thermometer');
  await panel.go('Devices');
  await panel.frame.getByText('Home Assistant sensors (1)').click();
  await panel.sees('Oven Home Assistant sensor sensor.oven');
  await panel.button('Adopt Oven').click();
  await panel.go('Cook');
  await panel.sees(/^Oven Home Assistant 180°C/, panel.card('Oven'));
});
