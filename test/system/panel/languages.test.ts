import { expect, test } from 'vitest';
import { IGRILL } from '../../support/app.ts';
import { audit } from './support/audit.ts';
import { eventually, openPanel, startAlone, startAsAddOn, useBrowser } from './support/rig.ts';

useBrowser();

const TARGET = `/api/v1/devices/${IGRILL}/probes/1/target`;
const LANGUAGE_FILES = /\/static\/.*\.json$/;
const RAW_KEY = /\b[a-z]\w+\.[a-z]\w+\.[a-z]\w+/;

/** Runs in the page: counts the notes that it plays. */
function countNotes() {
  window.notes = 0;
  const { start } = OscillatorNode.prototype;
  OscillatorNode.prototype.start = function (...args) {
    window.notes++;
    return start.apply(this, args);
  };
}

test.each([
  ['en-GB', /Probe 1 \(iGrill_V2\): done.*The target is 62.5 °C/, 'Acknowledge'],
  ['de-CH', /Fühler 1 \(iGrill_V2\): fertig.*Ziel.* 62,5 °C/, 'Bestätigen'],
  ['nl-BE', /Sonde 1 \(iGrill_V2\): klaar.*doel.* 62,5 °C/, 'Bevestigen'],
  ['fr-FR', /Sonde 1 \(iGrill_V2\) : .*cible.* 62,5 °C/, 'Acquitter'],
])('a cook rings in %s, and no other language is fetched', async (locale, alarm, acknowledge) => {
  const app = await startAlone();
  const grill = await app.addIgrill([20]);
  await app.rest.put(TARGET, { value: 62.5 });
  const files = [];
  const prepare = (page) => {
    page.on('request', (request) => LANGUAGE_FILES.test(request.url()) && files.push(request.url().split('/').at(-1)));
    return page.addInitScript(countNotes);
  };
  const panel = await openPanel(app.url, { locale, prepare });
  const { frame, sees } = panel;
  const language = locale.slice(0, 2);
  await frame.locator('h1').click();
  await grill.set(63);
  await sees(alarm, frame.locator('.banner.alarm'));
  await eventually(() => frame.evaluate('notes')).toBeGreaterThan(0);
  expect(await frame.locator('html').getAttribute('lang')).toBe(language);
  await audit(panel);
  await panel.button(acknowledge).click();
  await panel.gone(frame.locator('.banner.alarm'));
  expect(files).toEqual([`first.${language}.json`]);

  for (const view of ['history', 'devices', 'settings']) {
    await frame.locator(`nav a[href="#/${view}"]`).click();
    await frame.locator(`pw-${view} h1`).waitFor();
    expect(await frame.locator('pw-app').textContent()).not.toMatch(RAW_KEY);
    await audit(panel);
  }
  expect(files).toEqual([`first.${language}.json`, `more.${language}.json`]);
});

test.each([
  ['de', 'Garvorgang bearbeiten', 'Speichern', /^Notizen: .*höchstens 100.?000 Zeichen/],
  ['fr', 'Modifier la cuisson', 'Enregistrer', /^Notes : .*100.?000 caractères/],
])(
  'a form that the server refuses shows no English and no internal name in %s',
  async (locale, edit, save, refusal) => {
    const app = await startAlone();
    await app.addIgrill([20]);
    await app.rest.put(TARGET, { value: 90 });
    const { button, choose, sees, sheet } = await openPanel(app.url, { locale });
    await button(edit).click();
    await sheet.locator('textarea').fill('o '.repeat(60_000));
    await choose(save);
    await sees(refusal, sheet.locator('.form-error'));
    expect(await sheet.locator('.form-error').innerText()).not.toMatch(/notes|must|Must|characters/);
  },
);

test('an alarm, a health problem and a failed tap are still worded when the server has gone', async () => {
  const app = await startAsAddOn({ language: 'de' });
  const grill = await app.addIgrill([20]);
  await app.rest.put(TARGET, { value: 60 });
  const { frame, button, sees } = await openPanel(app.url, {
    prepare: (page) => page.route(/\/more\./, (route) => route.abort()),
  });
  await grill.set(61);
  await app.core.stop();
  await sees('Home Assistant ist nicht erreichbar');
  await button('Bestätigen').waitFor();
  await app.stop();
  await sees(/Keine Verbindung zu Pitwatch.*Fühler 1 \(iGrill_V2\): fertig/);
  await button('Bestätigen').click();
  await sees('Pitwatch antwortet nicht', frame.locator('.toast'));
  await frame.getByRole('link', { name: 'Verlauf' }).click();
  await sees('Diese Ansicht konnte nicht geladen werden');
  expect(await frame.locator('pw-app').textContent()).not.toMatch(RAW_KEY);
});

test('a language that cannot be fetched leaves a notice, and the page starts by itself once it can', async () => {
  const app = await startAlone();
  const prepare = (page) => page.route(LANGUAGE_FILES, (route) => route.abort());
  const { page, frame, sees } = await openPanel(app.url, { locale: 'fr', prepare });
  await sees('Pitwatch does not answer');
  await page.unroute(LANGUAGE_FILES);
  await sees('Recherche d’un thermomètre');
  expect(await frame.locator('body').innerText()).not.toContain('does not answer');
});

test('the language is changed in place and remembered, and stays as it is if the new one cannot be fetched', async () => {
  const app = await startAlone();
  const { page, frame, sees } = await openPanel(`${app.url}/#/settings`);
  const picker = (name) => frame.getByRole('combobox', { name });
  await frame.getByText('Log levels').click();
  await sees(/machine-made.*English Deutsch Nederlands Français.*Cooks Debug/);

  await page.route(LANGUAGE_FILES, (route) => route.abort());
  await picker(/^Language/).selectOption('Nederlands');
  await sees('Pitwatch does not answer', frame.locator('.toast'));
  expect(await picker(/^Language/).inputValue()).toBe('');

  await page.unroute(LANGUAGE_FILES);
  await picker(/^Language/).selectOption('Nederlands');
  // The log levels are still unfolded, which they would not be after a reload.
  await sees(/Instellingen.*Logniveaus.*Sessies Debug/);
  expect(await picker(/^Taal/).inputValue()).toBe('nl');
  await page.reload();
  await sees('Logniveaus');
});
