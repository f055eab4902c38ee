import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../../../src/common/clock.ts';
import { LANGUAGES } from '../../../src/locales/languages.ts';
import { IGRILL, START } from '../../support/app.ts';
import { audit } from './support/audit.ts';
import { DESKTOP, eventually, openPanel, startAlone, useBrowser } from './support/rig.ts';

useBrowser();

const PROBE_1 = `/api/v1/devices/${IGRILL}/probes/1`;

/** A table of a cook with a reading every 10 s, noisy enough that no point can be left out for being level. */
function longCook(hours, probes) {
  const head = ['time', ...Array.from({ length: probes }, (_, probe) => `Probe ${probe + 1} (°C)`)];
  const rows = Array.from({ length: hours * 360 + 1 }, (_, row) => [
    new Date(START - 48 * HOUR + row * 10 * SECOND).toISOString(),
    ...head.slice(1).map((_, probe) => (100 + row / 100 + probe + Math.sin(row * 7)).toFixed(2)),
  ]);
  return [head, ...rows].join('\n');
}

test.each(LANGUAGES)('the first load in %s is at most 90 kB gzipped', async (locale) => {
  const app = await startAlone();
  await app.addIgrill([60, 120]);
  await app.rest.put(`${PROBE_1}/target`, { presetId: 'brisket' });
  const sizes = [];
  const prepare = (page) =>
    page.on('response', (response) => sizes.push(response.body().then((body) => gzipSync(body).length)));
  const panel = await openPanel(app.url, { prepare, locale });
  await panel.frame.locator('canvas').waitFor();
  const bytes = (await Promise.all(sizes)).reduce((sum, size) => sum + size);
  console.info(`First load in ${locale}: ${bytes} bytes gzipped, in ${sizes.length} requests`);
  expect(bytes).toBeGreaterThan(30_000);
  expect(bytes).toBeLessThanOrEqual(90_000);
});

test('a 16-hour cook of eight probes is drawn from at most 100 kB, and can be read and zoomed', async () => {
  const app = await startAlone();
  const [{ id }] = (await app.rest.post('/api/v1/import?fileName=long.csv', longCook(16, 8))).json.cooks;
  const sizes = [];
  const prepare = (page) =>
    page.on(
      'response',
      (response) => response.url().includes('/api/') && sizes.push(response.body().then(({ length }) => length)),
    );
  const { page, frame, sees, button } = await openPanel(`${app.url}/#/history/${id}`, {
    ...DESKTOP,
    hasTouch: true,
    prepare,
  });
  const { x, y, width } = await frame.locator('.u-over').boundingBox();
  const bytes = (await Promise.all(sizes)).reduce((sum, size) => sum + size);
  console.info(`16 hours of 8 probes: ${bytes} bytes, not compressed`);
  expect(bytes).toBeLessThanOrEqual(100_000);

  const chart = frame.locator('pw-chart');
  const hoursShown = () => chart.evaluate(({ visible }) => Math.round((visible.to - visible.from) / 3_600_000));
  const at = (share) => ({ x: x + width * share, y: y + 150 });
  await page.mouse.move(at(0.5).x, at(0.5).y);
  await sees(/0[56]:\d\d Probe 1 1(27|28|29)/, frame.locator('.readout'));
  await page.mouse.down();
  await page.mouse.move(at(0.75).x, at(0.75).y);
  await page.mouse.up();
  await eventually(hoursShown).toBe(4);
  const pointsShown = () =>
    chart.evaluate(
      ({ visible, model }) => model.lines[0].times.filter((time) => time > visible.from && time < visible.to).length,
    );
  await eventually(pointsShown).toBeGreaterThan(250);
  await button('All').click();
  await eventually(hoursShown).toBe(16);

  const touch = await page.context().newCDPSession(page);
  const fingers = (type, ...shares) => touch.send('Input.dispatchTouchEvent', { type, touchPoints: shares.map(at) });
  await fingers('touchStart', 0.45, 0.55);
  await fingers('touchMove', 0.3, 0.7);
  await fingers('touchMove', 0.1, 0.9);
  await fingers('touchEnd');
  await eventually(hoursShown).toBe(2);
  await page.touchscreen.tap(at(0.25).x, at(0.25).y);
  await sees(/05:(29|30|31) Probe 1/, frame.locator('.readout'));
  await frame.getByRole('application').press('-');
  await eventually(hoursShown).toBe(4);

  // A drag or a pinch can begin at any fraction of a millisecond.
  await chart.evaluate((element) => {
    element.drawnTexts = [];
    element.querySelector('canvas').getContext('2d').fillText = (text) => element.drawnTexts.push(text);
    const from = element.model.whole.from + 0.75;
    element.zoomTo({ from, to: from + 2 * 3_600_000 });
  });
  await eventually(() => chart.evaluate(({ drawnTexts }) => drawnTexts)).toContain('23:00');
});

test('an own temperature takes a comma and either unit, says what is wrong with it, and can be changed mid-cook', async () => {
  const app = await startAlone();
  await app.addIgrill([20]);
  const panel = await openPanel(app.url);
  const { button, choose, sees, sheet } = panel;
  const field = sheet.getByRole('textbox', { name: /^At, °C/ });
  await button(/^Probe 1 ./).click();
  await choose(/^Chicken breast/);
  await field.fill('warm');
  await choose('Start cook');
  await sees('Step 1: Enter a temperature');
  await field.fill('150,5 F');
  await sees(/= 65.8 °C.*Under the safe minimum of 73.9 °C/, sheet);
  await choose('Start cook');
  await sees(/Target 65.8 °C.*Under the safe minimum/, panel.card('Chicken breast'));
  expect(app.operations.cook.current.foods).toMatchObject([{ steps: [{ temperature: 150.5 }], unit: 'F' }]);

  await button('Chicken breast Probe 1').click();
  await field.fill('70');
  await choose('Save');
  await sees(/Target 70 °C.*Under the safe minimum/, panel.card('Chicken breast'));
  await button('Chicken breast Probe 1').click();
  await choose('Delete');
  await choose('Delete');

  await button(/^Probe 1 ./).click();
  await choose('Timer');
  await choose('5 min');
  await sees(/0[0-5]:\d\d left/, panel.card('Probe 1'));
  await button(/^Probe 1 ./).click();
  await app.clock.advance(5 * MINUTE);
  await sees('Time is up for Probe 1', sheet);
  await choose(/^Snooze/);
  await eventually(
    () => app.operations.alerts.open().find(({ type }) => type === 'timer_complete').snoozedUntil,
  ).not.toBeNull();
  await choose('Close');
  await sees(/Time is up for Probe 1 .*: snoozed until/);
  await button('Timer: time is up').click();
  await audit(panel);
  await choose('Remove timer');
  await panel.gone(
    panel.frame
      .locator('.probe, .notice')
      .getByText(/time is up/i)
      .first(),
  );
  expect(app.operations.cook.current.timers).toEqual([]);

  await button('Discard').click();
  await choose('Discard');
  await sees('No cook is running');
  expect(app.operations.history.count()).toBe(0);
});

test('a lost device shows no number as live, and its gap is a gap', async () => {
  const app = await startAlone();
  const grill = await app.addIgrill([60]);
  await app.rest.put(`${PROBE_1}/target`, { presetId: 'brisket' });
  await app.clock.advance(MINUTE);
  const panel = await openPanel(app.url);
  await panel.sees('60°C');
  grill.leave();
  await app.clock.advance(5 * MINUTE);
  await panel.sees(/No signal Last 60 °C, \d+ min ago/, panel.card('Brisket'));
  await panel.sees('signal lost');
  expect(await panel.frame.locator('.reading').count()).toBe(0);
  await audit(panel);

  grill.comeBack();
  await app.clock.advance(2 * MINUTE);
  await panel.sees('60°C');
  const drawn = () =>
    panel.frame.locator('pw-chart').evaluate(({ model: { lines, gaps } }) => ({
      runs: lines[0].values.filter((value, place, all) => value !== all[place - 1]),
      gaps: gaps.length,
    }));
  await eventually(drawn).toEqual({ runs: [60, null, 60], gaps: 1 });
});

test('the finish time is on the card and on the chart, and a serving time gets a verdict', async () => {
  const app = await startAlone();
  const grill = await app.addIgrill([10, 130]);
  await app.rest.put(`${PROBE_1}/target`, { presetId: 'brisket' });
  for (let minute = 1; minute <= 40; minute++) {
    await grill.set(Math.round(10 + minute * 0.6), 130);
    await app.clock.advance(MINUTE);
  }
  const panel = await openPanel(app.url);
  await panel.sees(/\+\d+°\/h.*Done .*\d\d:\d\d in .* to /, panel.card('Brisket'));
  const finish = () => panel.frame.locator('pw-chart').evaluate(({ model }) => model.lines[0]?.finish?.range.to ?? 0);
  await eventually(finish).toBeGreaterThan(app.clock.now() + HOUR);

  await panel.button('Serve at').click();
  await panel.sheet.getByLabel('Serve at').fill('00:15');
  await audit(panel);
  await panel.choose('Save');
  await panel.sees(/Late by \d+ h/, panel.card('Brisket'));
  const serve = () => panel.frame.locator('pw-chart').evaluate(({ model }) => model.serve?.text);
  await eventually(serve).toBe('Serve at 00:15');
  expect(app.operations.cook.current.serveAt).toBe(Date.parse('2026-03-02T00:15:00Z'));
});

test('a fast cook is told when to come off, and a toast leaves the buttons of the alarm free', async () => {
  const app = await startAlone();
  const grill = await app.addIgrill([5, 180]);
  await app.rest.put(`${PROBE_1}/target`, { value: 63, label: 'Loin' });
  // Heat soaks in through an outer layer, which goes on warming the core once the food is off.
  let [outer, core] = [5, 5];
  const roastTo = async (celsius) => {
    while (core < celsius) {
      outer += (180 - outer) / 110;
      core += (outer - core) / 22;
      await grill.set(Math.round(core), 180);
      await app.clock.advance(MINUTE - SECOND);
    }
  };
  await roastTo(42);
  const panel = await openPanel(app.url);
  await panel.sees(/Take off at [45]\d °C about \d\d:\d\d/, panel.card('Loin'));
  await audit(panel);

  await roastTo(60);
  const alarm = panel.frame.getByRole('region', { name: 'Alarm', exact: true });
  await panel.sees('Take Loin off the heat', alarm);
  await panel.button('Spritzed').click();
  const toast = await panel.frame.locator('.toast').boundingBox();
  expect(toast.y + toast.height).toBeLessThanOrEqual((await alarm.boundingBox()).y);
  await audit(panel);
});

test('a simulated thermometer is tried, and leaves nothing behind that could be missed', async () => {
  const app = await startAlone();
  const { button, choose, sees, card } = await openPanel(app.url);
  await button('Try a simulated one').click();
  await sees(/\d+°C/, card('Pit'));
  await button('Record without a plan').click();
  await button('End cook').waitFor();
  await button('Stop').click();
  await sees('Its cook ends');
  await choose('Stop');
  await sees('Looking for a thermometer');
  expect(app.operations.cook.current).toBeNull();

  await button('Try a simulated one').click();
  await sees(/\d+°C/, card('Pit'));
  await app.addIgrill([50]);
  await sees('50°C');
  await app.rest.post('/api/v1/cook', {});
  await button('End cook').waitFor();
  await button('Stop').click();
  await choose('Stop');
  const addresses = async () => (await app.rest.get('/api/v1/state')).json.devices.map(({ address }) => address);
  await eventually(addresses).toEqual([IGRILL]);
  expect(app.operations.cook.current).not.toBeNull();
});
