import { expect, test } from 'vitest';
import { MINUTE } from '../../../src/common/clock.ts';
import { audit } from './support/audit.ts';
import { DESKTOP, eventually, openPanel, PHONE, startAlone, startAsAddOn, useBrowser } from './support/rig.ts';

useBrowser();

/** Counts the notes that the page plays. */
const listen = (page) =>
  page.addInitScript(() => {
    const { start } = OscillatorNode.prototype;
    window.notes = 0;
    OscillatorNode.prototype.start = function (at) {
      window.notes++;
      start.call(this, at);
    };
  });

test.each([
  ['directly, at a desk, in the dark', startAlone, { ...DESKTOP, colorScheme: 'dark' }],
  ['behind ingress, on a phone', startAsAddOn, PHONE],
])('from the first run to the download, %s', async (_how, start, device) => {
  const app = await start();
  const panel = await openPanel(app.url, { ...device, prepare: listen });
  const { frame, button, choose, sees, card } = panel;
  await sees('Looking for a thermometer');
  await sees("Close its maker's app");
  await audit(panel);

  const grill = await app.addIgrill([88, null, null, 120]);
  await sees('88°C', card('Probe 1'));
  expect(await frame.getByRole('article').count()).toBe(2);

  await button(/^Probe 1/).click();
  await choose(/^Brisket/);
  for (const name of ['Wrap', 'Hold']) await panel.sheet.getByRole('switch', { name }).click();
  await audit(panel);
  await choose('Start cook');
  await sees('Target 93 °C', card('Brisket'));
  expect(app.operations.cook.current.foods).toMatchObject([{ steps: [{ temperature: 93 }], presetId: 'brisket' }]);

  await button('Wrapped').click();
  await sees('Wrapped', frame.locator('.timeline'));
  expect(await frame.evaluate('notes')).toBe(0);
  for (const celsius of [90, 91, 92, 93]) {
    await app.clock.advance(MINUTE / 2);
    await grill.set(celsius, null, null, 120);
  }
  const alarm = frame.getByRole('region', { name: 'Alarm', exact: true });
  await sees('Brisket: done', alarm);
  await eventually(() => frame.evaluate('notes')).toBeGreaterThan(0);
  await audit(panel);
  await button('Acknowledge').click();
  await panel.gone(alarm);
  expect(app.operations.alerts.open().find(({ type }) => type === 'target_reached').acknowledgedAt).not.toBeNull();

  await button('End cook').click();
  await choose('Cancel');
  await panel.gone(panel.sheet);
  expect(app.operations.cook.current).not.toBeNull();
  await button('End cook').click();
  await choose('End cook');
  await sees('Done after');
  expect(app.operations.cook.current).toBeNull();

  await panel.go('History');
  await panel.link(/^Brisket/).waitFor();
  await audit(panel);
  await panel.link(/^Brisket/).click();
  await sees(/At the start 88 °C Maximum 93 °C/, card('Brisket'));
  await sees(/Wrapped.*Brisket: done/, frame.locator('.timeline'));
  await audit(panel);
  const csv = await panel.download(panel.link('Download as CSV'));
  expect(csv.name).toMatch(/\.csv$/);
  expect(csv.text).toMatch(/Brisket[\s\S]*,88,[\s\S]*,93,/);
  const json = await panel.download(panel.link('Download as JSON'));
  expect(JSON.parse(json.text).cook.id).toBe(app.operations.history.lastEndedId);
  expect(app.ingress?.strays ?? []).toEqual([]);
});

test('it says who will be woken, tests the alarm, and says so when nobody will', async () => {
  const app = await startAsAddOn();
  await app.addIgrill([60]);
  await app.rest.put('/api/v1/devices/70:91:8F:00:00:01/probes/1/target', { value: 90 });
  const panel = await openPanel(app.url);
  expect(await panel.frame.evaluate('isSecureContext')).toBe(false);
  await panel.sees(/Alarms go to iphone, pixel/i);
  await panel.button('Test alarm').click();
  await panel.sees('Test alarm sent');
  expect(app.core.pushes.map(({ service }) => service).sort()).toEqual(['mobile_app_iphone', 'mobile_app_pixel']);
  await panel.button('Turn on watchdog').click();
  await eventually(() => app.supervisor.watchdog).toBe(true);

  await panel.go('Settings');
  await panel.frame.getByRole('switch', { name: /iphone/i }).click();
  await panel.sees(/Alarms go to pixel/i);
  await audit(panel);
  app.core.stop();
  await panel.sees('No phone will ring');
  await panel.button('Test alarm').click();
  await panel.sees(/^No phone will ring: \w/, panel.frame.locator('.toast.bad'));
});

test("it takes Home Assistant's language and follows its theme", async () => {
  const app = await startAsAddOn({ language: 'de' });
  await app.addIgrill([60]);
  await app.rest.patch('/api/v1/devices/70:91:8F:00:00:01/probes/1', { offset: 0.5 });
  const panel = await openPanel(app.url);
  await panel.sees('60,5°C', panel.card('Fühler 1'));
  await panel.page.evaluate(() => {
    document.documentElement.style.cssText =
      '--primary-background-color: #10141f; --card-background-color: #1b2233; --primary-text-color: #eee; --primary-color: navy';
  });
  const cardColour = () => panel.card('Fühler 1').evaluate((card) => getComputedStyle(card).backgroundColor);
  await eventually(cardColour).toBe('rgb(27, 34, 51)');
  await audit(panel);
});

test('a connection that dies without closing is noticed, rings if it lasts, and the chart is filled in afterwards', async () => {
  const app = await startAsAddOn();
  const grill = await app.addIgrill([60]);
  await app.rest.post('/api/v1/cook', {});
  // The first reading of a cook is stored with the next poll.
  await app.clock.advance(20_000);
  const panel = await openPanel(app.url, { prepare: (page) => page.clock.install() });
  await panel.sees('60°C');
  const values = () => panel.frame.locator('pw-chart').evaluate((chart) => chart.model.lines[0].values);
  await eventually(values).toContain(60);

  app.ingress.frozen = true;
  for (const celsius of [63, 66]) {
    await grill.set(celsius);
    await app.clock.advance(20_000);
  }
  await panel.page.clock.fastForward(26_000);
  await panel.sees('No connection to Pitwatch');
  await panel.sees('cannot tell whether you will be woken');
  expect(await panel.card('Probe 1').evaluate((card) => getComputedStyle(card).filter)).toBe('grayscale(1)');
  await audit(panel);

  await panel.page.clock.fastForward(3 * MINUTE);
  await panel.button('Silence').click();

  app.ingress.frozen = false;
  await panel.sees('66°C');
  await panel.gone(panel.frame.getByText('No connection to Pitwatch'));
  await eventually(async () => [...new Set(await values())]).toEqual([60, 63, 66]);
});

test('alone, it asks for the token, remembers it and downloads with it', async () => {
  const token = 'smoke & fire+salt/2026';
  const app = await startAlone({ sessionToken: token });
  const panel = await openPanel(app.url);
  const signIn = async (typed) => {
    await panel.frame.getByLabel('Token').fill(typed);
    await panel.button('Sign in').click();
  };
  await signIn('a guess');
  await panel.sees('That token is wrong');
  await audit(panel);
  await signIn(token);
  await panel.button('Try a simulated one').click();
  await panel.card('Probe 1').waitFor();

  await panel.page.reload();
  await panel.go('Devices');
  const { text } = await panel.download(panel.link('Download diagnostics'));
  expect(JSON.parse(text).devices).toHaveLength(1);
  expect(text).not.toContain(token);
});
