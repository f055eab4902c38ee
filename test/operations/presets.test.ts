import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LANGUAGES } from '../../src/locales/languages.ts';
import { IGRILL, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';

const RIBS = { de: 'Spareribs', nl: 'Spareribs', fr: 'Travers de porc' };
const presetsOf = async ({ rest }) => (await rest.get('/api/v1/presets')).json.presets;

test('every built-in preset has a name in every language', async () => {
  const presets = await presetsOf(await startTestApp());
  expect(presets.find(({ id }) => id === 'pork_ribs')).toMatchObject({ name: 'Pork ribs', translations: RIBS });
  for (const { id, translations } of presets) expect(['en', ...Object.keys(translations)], id).toEqual(LANGUAGES);
});

test('a preset keeps its translations when it is saved under one of them, and loses them when renamed', async () => {
  const { rest } = await startTestApp();
  const save = async (name) => (await rest.put('/api/v1/presets/pork_ribs', { name, value: 90 })).json.preset;
  expect(await save('Travers de porc')).toMatchObject({ name: 'Pork ribs', translations: RIBS });
  await save('Baby backs');
  const { name, translations } = (await presetsOf({ rest })).find(({ id }) => id === 'pork_ribs');
  expect([name, translations]).toEqual(['Baby backs', {}]);
});

test('a preset that was stored with only its German name gains the other languages', async () => {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  const before = await startTestApp({ dbPath });
  const figures = { mode: 'fixed', unit: 'C', value: 90, low: null, high: null, safeMinimumC: null };
  const saved = [{ id: 'pork_ribs', name: 'Pork ribs', translations: { de: 'Spareribs' }, ...figures }];
  before.operations.document('presets').set({ saved, removed: [] });
  await before.stop();
  const presets = await presetsOf(await startTestApp({ dbPath }));
  expect(presets.find(({ id }) => id === 'pork_ribs')).toMatchObject({ value: 90, translations: RIBS });
});

test.each([
  ['fr-CA', 'Blanc de poulet'],
  ['gsw', 'Hähnchenbrust'],
  ['sv', 'Chicken breast'],
])('in a household that speaks %s, a preset labels its probe %s', async (language, label) => {
  const { rest, operations, addIgrill } = await startTestApp();
  operations.home.learn({ household: { unit: 'C', language } });
  await addIgrill([20]);
  const { json } = await rest.put(`/api/v1/devices/${IGRILL}/probes/1/target`, { presetId: 'chicken_breast' });
  expect(json.cook.targets).toMatchObject([{ label }]);
});
