import { expect, test } from 'vitest';
import { SECOND } from '../../src/common/clock.ts';
import { IbbqEmulator } from '../../src/emulators/ibbq.ts';
import { TempoDiscEmulator } from '../../src/emulators/tempo-disc.ts';
import { translatorFor } from '../../src/locales/catalogue.ts';
import { startTestApp } from '../support/app.ts';

const ADDRESS = 'C0:00:00:00:00:01';
const PATH = `/api/v1/devices/${ADDRESS}`;
const [german, dutch] = ['de', 'nl'].map((language) => translatorFor({ language }));

async function appWith(Emulator) {
  const app = await startTestApp();
  app.radio.add(new Emulator({ address: ADDRESS, clock: app.clock, scene: () => ({ probes: [20] }) }));
  await app.clock.advance(2 * SECOND);
  return app;
}

test('a command keeps its English and German, and can be put in another language', async () => {
  const { rest } = await appWith(TempoDiscEmulator);
  const { commands } = (await rest.get(`${PATH}/commands`)).json;
  const { title, fields } = commands.find(({ id }) => id === 'setAdvertisingInterval');
  expect(title).toMatchObject({ en: 'Set the advertising interval', de: 'Sendeintervall setzen' });
  expect(dutch(title)).toBe('Zendinterval instellen');
  const { label } = fields[0].options[0];
  expect([label.en, label.de, dutch(label)]).toEqual(['100 ms', '100 ms', '100 ms']);
});

test('the refusal of a command names no internal word', async () => {
  const { rest } = await appWith(TempoDiscEmulator);
  const { json } = await rest.post(`${PATH}/commands/downloadLog`, { values: { series: 'pressure' } });
  expect(german(json.text)).toBe('Dieser Sensor misst nur Temperatur, Luftfeuchte und Taupunkt');
});

test("a device's error is translated with its cause, and so is its model", async () => {
  const { rest, radio, clock } = await appWith(IbbqEmulator);
  radio.remove(ADDRESS);
  await clock.advance(0);
  const { error, modelNameText } = (await rest.get(PATH)).json.device;
  expect(error.message).toBe('Reading failed: the link was lost');
  expect(german(error.text)).toBe('Das Lesen ist fehlgeschlagen: Die Verbindung ist abgerissen');
  expect(german(modelNameText)).toBe('iBBQ, 4 Fühler (IBT-4XS)');
});
