import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MINUTE, SECOND } from '../../../src/common/clock.ts';
import { toCelsius } from '../../../src/common/temperature.ts';
import { IGRILL } from '../../support/app.ts';
import { temporaryFolder } from '../../support/folders.ts';
import { audit } from './support/audit.ts';
import { eventually, openPanel, startAlone, startAsAddOn, useBrowser } from './support/rig.ts';

useBrowser();

const probe = (probeIndex) => ({ address: IGRILL, probeIndex });
const foodOf = ({ operations }, place = 0) => operations.cook.current.foods[place];
const planOf = ({ steps }) => steps.map((step) => [step.action, step.temperature ?? step.above ?? step.minutes]);
const banner = ({ frame }, name = 'Alarm') => frame.getByRole('region', { name, exact: true });
const textbox = (within, name) => within.getByRole('textbox', { name });
const stepIn = ({ sheet }, name) => sheet.getByRole('group', { name, exact: true });
const buttonIn = (within, name) => within.getByRole('button', { name });

/** Moves the first probe by a degree a minute, beside a pit that wanders a little. */
async function cookTo({ clock }, grill, celsius) {
  for (let now = grill.scene.probes[0]; now !== celsius; ) {
    now += Math.sign(celsius - now);
    await grill.set(now, ...grill.scene.probes.slice(1).map((pit) => pit && pit + (now % 2 ? 1 : -1)));
    await clock.advance(MINUTE - SECOND);
  }
}

test.each([
  ['C', 'Wrap at 74 °C', 'Take off at 93 °C', 'Hold above 60 °C', '95–150 °C'],
  ['F', 'Wrap at 165 °F', 'Take off at 200 °F', 'Hold above 140 °F', '200–300 °F'],
])('a brisket is wrapped, pulled, held, served and cooked again, in °%s', async (unit, wrap, pull, hold, range) => {
  const app = await startAsAddOn();
  await app.rest.patch('/api/v1/preferences', { unit, notifications: { critical: true } });
  const panel = await openPanel(app.url);
  const { frame, button, choose, sees, card, sheet } = panel;
  const [brisket, alarm] = [card(/^Brisket/), banner(panel)];
  await sees('Looking for a thermometer');
  const grill = await app.addIgrill([62, 121]);
  await sees('But no food or pit is being watched', frame.locator('.wake:not(.good)'));

  await button(/^Probe 1/).click();
  await choose(/^Brisket/);
  await audit(panel);
  await choose('Start cook');
  await sees(`Next: ${wrap}`, brisket);
  await frame.locator('.wake.good').waitFor();
  await button(/^Probe 2 ./).click();
  await choose(/^Pit, low and slow/);
  await audit(panel);
  await choose('Save');
  await sees(`Range ${range}`, card(/^Pit/));
  const levels = () =>
    frame.locator('pw-chart').evaluate(({ model }) => model.lines[0]?.levels.map(({ text }) => text));
  await eventually(levels).toEqual(['Wrap', 'Take off']);

  await buttonIn(brisket, "I've wrapped it").click();
  await sees('This step is not due yet', sheet);
  await choose('Cancel');
  await cookTo(app, grill, 75);
  await sees('Wrap Brisket', alarm);
  await audit(panel);
  await buttonIn(alarm, "I've wrapped it").click();
  await panel.gone(alarm);
  await sees(`Next: ${pull}`, brisket);
  await button('Undo').click();
  await sees('Now: Wrap', brisket);
  await buttonIn(brisket, "I've wrapped it").click();
  await sees(/Wrap: done at \d\d:\d\d/, brisket);

  await cookTo(app, grill, 94);
  await sees('Brisket: done', alarm);
  await button('Acknowledge').click();
  await panel.gone(alarm);
  await buttonIn(brisket, "I've taken it off").click();
  await sees(new RegExp(`Held warm.*${hold}`), brisket);
  const isArmedAtOnce = await buttonIn(brisket, "I've served it").evaluate(async (control) => {
    control.click();
    await document.querySelector('pw-sheet').updateComplete;
    return !document.querySelector('dialog .filled').disabled;
  });
  expect(isArmedAtOnce).toBe(false);
  await sees('Brisket: end the hold?', sheet);
  await choose('Cancel');
  await cookTo(app, grill, 59);
  await sees('Brisket: getting too cold', alarm);
  await audit(panel);
  await buttonIn(alarm, "I've served it").click();
  await choose("I've served it");
  await sees(/Finished.*Next piece/, brisket);
  await sees('But no food or pit is being watched', frame.locator('.wake:not(.good)'));

  await app.clock.advance(3 * MINUTE);
  await banner(panel, 'Notice').waitFor();
  expect(await frame.getByText('The last food is off').locator('visible=true').count()).toBe(2);
  expect(await button('Keep watching').count()).toBe(1);
  await audit(panel);
  await buttonIn(banner(panel, 'Notice'), 'End cook').click();
  await sees(/On the heat 3\d min Done after 3\d min Held for 3\d min/, card('Brisket'));
  expect(await frame.locator('.timeline .by-user').allInnerTexts()).toEqual(
    ["I've wrapped it", "I've taken it off", "I've served it"].map((text) => expect.stringContaining(text)),
  );
  await audit(panel);

  await button('Cook this again').click();
  await grill.set(133, 6);
  const chosen = () => sheet.locator('option:checked').allTextContents();
  await eventually(chosen).toEqual([expect.stringMatching(/Probe 2$/), expect.stringMatching(/Probe 1$/)]);
  await audit(panel);
  await choose('Start cook');
  await sees(new RegExp(`^Brisket Probe 2 .*Next: ${wrap}`), brisket);
  expect(app.operations.cook.current.pits).toMatchObject([{ probe: probe(1), unit, guessed: false }]);
  expect(foodOf(app).steps.map(({ action, doneAt }) => [action, doneAt])).toEqual([
    ['wrap', null],
    ['pull', null],
    ['hold', null],
  ]);
});

test('a plan is changed on a °F page while another phone renames the food, and its faults are told', async () => {
  const app = await startAlone();
  await app.addIgrill([20, 21]);
  const { food } = (await app.rest.post('/api/v1/cook/foods', { presetId: 'brisket', probe: probe(1) })).json;
  await app.rest.patch('/api/v1/preferences', { unit: 'F' });
  const panel = await openPanel(app.url);
  const { button, choose, sees, sheet, card } = panel;
  const pullField = textbox(stepIn(panel, 'Take off'), 'At, °F');
  await button(/^Brisket ./).click();
  await pullField.fill('150');
  await choose('Save');
  await sees(/^Step 2: Its temperature is lower than that of an earlier step$/, sheet.locator('.form-error'));
  expect(await pullField.getAttribute('aria-invalid')).toBe('true');

  await stepIn(panel, 'Wrap').getByRole('switch', { name: 'Wrap' }).click();
  await pullField.fill('203 c');
  await choose('Save');
  await sees('397.4 °F in the food?', sheet);
  await choose('Cancel');
  await pullField.fill('142');
  await sees('Under the safe minimum of 145 °F', sheet);
  await sheet.getByRole('combobox', { name: 'Add a step' }).selectOption('Own step');
  await textbox(sheet, 'What to do').fill('Spritz');
  await textbox(stepIn(panel, 'Own step'), 'Or after').fill('90');
  await stepIn(panel, 'Own step').getByRole('switch', { name: 'Wake me' }).click();
  await textbox(sheet, 'Weight, lb').fill('12');
  await sheet.getByText('Second probe, ceiling').click();
  await sheet.getByLabel('Second probe').selectOption(`${IGRILL}#2`);
  await audit(panel);
  await app.rest.patch(`/api/v1/cook/foods/${food.id}`, { name: 'The flat' });
  await choose('Save');
  await sees(/Target 142 °F.*Next: Spritz after 1 h 30 min.*Probe 2: 69.8 °F.*safe minimum/, card('The flat'));
  expect(foodOf(app)).toMatchObject({ unit: 'F', weightKg: 5.443, presetId: 'brisket' });
  expect(planOf(foodOf(app))).toEqual([
    ['custom', 90],
    ['pull', 142],
    ['hold', 140],
  ]);
  expect(foodOf(app).steps[1].id).toBe(food.steps[1].id);

  await app.clock.advance(90 * MINUTE);
  await buttonIn(banner(panel, 'Notice'), "I've done it").click();
  await sees('Next: Take off at 142 °F', card('The flat'));
});

test('a food goes without a probe, is moved, finished and deleted, and a next piece follows', async () => {
  const app = await startAlone();
  const grill = await app.addIgrill([20, 30]);
  const panel = await openPanel(app.url);
  const { frame, button, choose, sees, sheet, card } = panel;
  await button('Add food').click();
  await choose(/^Beef, rare/);
  await choose('Start cook');
  await sees('No probe', card('Beef, rare').locator('.badge.bad'));
  await button(/^Beef, rare ./).click();
  await sheet.getByRole('combobox', { name: /^Probe/ }).selectOption(`${IGRILL}#2`);
  await choose('Save');
  await sees(/Probe 2 .*30°C/, card('Beef, rare'));

  await button(/^Beef, rare ./).click();
  await choose('Finish');
  await choose('Finish');
  await button('Keep watching').waitFor();
  await grill.set(20, 8);
  await button('Next piece').click();
  await choose('Add food');
  await sees(/8°C.*Next: Take off at 52 °C/, card('Beef, rare'));
  expect(app.operations.cook.current.foods.map(({ phase }) => phase)).toEqual(['finished', 'heating']);
  await frame.getByText('Finished (1)').click();
  await audit(panel);

  await buttonIn(card('Beef, rare'), /^Beef, rare/).click();
  await choose('Delete');
  await choose('Delete');
  await button('Keep watching').click();
  await eventually(() => app.operations.cook.current).toMatchObject({ keepWatching: true, foods: [{}] });
});

test('a guessed pit is denied or confirmed, and gets a set point', async () => {
  const app = await startAlone();
  const grill = await app.addIgrill([30, 130, 140]);
  await app.rest.post('/api/v1/cook', {});
  await cookTo(app, grill, 50);
  const panel = await openPanel(app.url);
  const { button, choose, sees, sheet, card } = panel;
  await sees('Taken for the pit', card('Pit Probe 3'));
  await audit(panel);
  await buttonIn(card('Pit Probe 3'), 'Not a pit').click();
  await sees('Food or pit', card(/^Probe 3/));
  await button('It is the pit').click();
  await panel.gone(button('It is the pit'));

  await button('Pit Probe 2').click();
  await choose('Set point');
  await textbox(sheet, 'Set point').fill('125');
  await choose('Save');
  await sees('Range 110–140 °C', card('Pit Probe 2'));
  await button('Pit Probe 2').click();
  await textbox(sheet, 'Margin').fill('20');
  await choose('Save');
  await sees('Range 105–145 °C', card('Pit Probe 2'));
  expect(app.operations.cook.current.pits).toMatchObject([{ probe: probe(2), setPoint: 125, guessed: false }]);
});

test('a repeating timer belongs to its food and does not wake, and a named one does', async () => {
  const app = await startAlone();
  await app.addIgrill([20]);
  await app.rest.post('/api/v1/cook/foods', { presetId: 'brisket', probe: probe(1) });
  const panel = await openPanel(app.url);
  const { button, choose, sees, sheet, card } = panel;
  await button(/^Brisket ./).click();
  await choose('Timer');
  await textbox(sheet, 'Name').fill('Spritz');
  await sheet.getByRole('switch', { name: /^Repeat/ }).click();
  await audit(panel);
  await choose('45 min');
  await sees(/Spritz: 4\d:\d\d left every 45 min/, card('Brisket'));
  await button('New timer').click();
  await textbox(sheet, 'Name').fill('Beans');
  await choose('10 min');
  await button(/^Beans: /).click();
  await choose('Pause');
  await choose('Start');
  await audit(panel);
  await choose('Close');
  await app.clock.advance(10 * MINUTE);
  await sees('Time is up for Beans', banner(panel));
  expect(app.operations.cook.current.timers).toMatchObject([
    { name: 'Spritz', foodId: foodOf(app).id, repeat: true, wake: false },
    { name: 'Beans', foodId: null, wake: true },
  ]);
});

test('a cook that is ended elsewhere rings with Resume, and one that is ended here only offers it', async () => {
  const app = await startAlone();
  await app.addIgrill([60]);
  await app.rest.post('/api/v1/cook/foods', { presetId: 'brisket', probe: probe(1) });
  const panel = await openPanel(app.url);
  const { button, choose, sees, sheet, card } = panel;
  await app.rest.post('/api/v1/cook/end');
  await sees('The cook was ended with food still on', banner(panel));
  await button('Resume').click();
  await sees('Next: Wrap', card('Brisket'));

  await button('End cook').click();
  await sees('Not finished yet: Brisket', sheet);
  await choose('End cook');
  await button('Cook this again').waitFor();
  await panel.go('Cook');
  await sees('The last cook can be resumed until');
  expect(app.operations.alerts.open().map(({ type }) => type)).not.toContain('cook_ended');
  await button('Resume').click();
  await sees('Next: Wrap', card('Brisket'));
});

test('an oven that nothing watches is silenced for good from the banner, and the device page takes that back', async () => {
  const app = await startAlone();
  const grill = await app.addIgrill([20]);
  const panel = await openPanel(app.url);
  await cookTo(app, grill, 65);
  await panel.sees('nothing is watching it', banner(panel));
  await panel.button('Never for this device').click();
  await panel.gone(banner(panel));
  await panel.link(/^iGrill/).click();
  await panel.frame.getByRole('switch', { name: /^Remind me/, checked: false }).click();
  await eventually(() => app.operations.lookout.mutedDevices).toEqual([]);
});

test('a damaged database is told once, in the banner', async () => {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  writeFileSync(dbPath, 'not a database'.repeat(500));
  const app = await startAlone({ dbPath });
  const panel = await openPanel(app.url);
  await panel.sees('Pitwatch is not watching your cook', banner(panel));
  expect(app.operations.system.health().storage.state).toBe('problem');
  expect(await panel.frame.locator('main .notice.bad').count()).toBe(0);
});

test('a shipped plan is changed in the settings, and a cook without a plan says so when it is cooked again', async () => {
  const app = await startAlone();
  await app.addIgrill([20]);
  const { id } = (await app.rest.post('/api/v1/cook', {})).json.cook;
  await app.rest.post('/api/v1/cook/end');
  await app.rest.patch('/api/v1/preferences', { unit: 'F' });
  const panel = await openPanel(`${app.url}/#/settings`);
  const { frame, button, choose, sees, sheet } = panel;
  await frame.getByText(/^Presets/).click();
  await button(/^Brisket ./).click();
  await textbox(stepIn(panel, 'Wrap'), 'At, °F').fill('170');
  await stepIn(panel, 'Hold').getByRole('switch', { name: 'Hold' }).click();
  await textbox(sheet, 'Safe minimum, °F').fill('150');
  await audit(panel);
  await choose('Save');
  await panel.gone(sheet);
  const preset = app.operations.presets.get('brisket');
  expect([preset.unit, preset.safeMinimumC, ...planOf(preset)]).toEqual([
    'F',
    toCelsius(150, 'F'),
    ['wrap', 170],
    ['pull', 200],
  ]);

  await frame.goto(`${app.url}/#/history/${id}`);
  await button('Cook this again').click();
  await sees('This cook has no plan to repeat', sheet);
  await choose('Record without a plan');
  await button(/^Stop comparing/).waitFor();
});
