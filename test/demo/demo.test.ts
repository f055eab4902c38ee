import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SECOND } from '../../src/common/clock.ts';
import { VirtualClock } from '../../src/common/virtual-clock.ts';
import { TimeLapseClock } from '../../src/demo/time-lapse.ts';
import { START, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';

test.each([{}, { pollInterval: '5', timeout: '3' }])(
  'with %j, the seeded cooks have a step coming up, a held food, forecasts, and no gap or false alarm',
  async (flags) => {
    const { rest } = await startTestApp({ demo: 'true', ...flags });
    const { cook, alerts } = (await rest.get('/api/v1/state')).json;
    const [brisket, ribs, shoulder] = cook.foods;
    expect([brisket, shoulder].map(({ outlook }) => Boolean(outlook.finish))).toEqual([true, true]);
    expect(brisket.next).toEqual({ stepId: brisket.steps[0].id, due: false, expectedAt: expect.any(String) });
    expect([brisket.steps[0].action, ribs.phase]).toEqual(['wrap', 'holding']);
    expect(alerts.filter(({ needsAttention }) => needsAttention)).toEqual([]);
    const earlier = (await rest.get('/api/v1/cooks')).json.cooks.find(({ id }) => id !== cook.id);
    const [now, before] = await Promise.all(
      [cook, earlier].map(async ({ id }) => (await rest.get(`/api/v1/cooks/${id}`)).json.cook),
    );
    expect([now.gaps, before.gaps]).toEqual([[], []]);
    expect(now.alerts.filter(({ severity }) => severity === 'urgent')).toMatchObject([
      { type: 'target_reached', foodId: ribs.id },
    ]);
    expect(now.alerts.map(({ type }) => type)).toContain('stall_started');
    expect(before.alerts.filter(({ label }) => label === 'Chicken').map(({ type }) => type)).toContain(
      'target_reached',
    );
  },
);

test('its cooks are named in the language of the locale', async () => {
  const { rest } = await startTestApp({ demo: 'true' }, { locale: 'fr_FR.UTF-8' });
  const { cooks } = (await rest.get('/api/v1/cooks')).json;
  expect(cooks.map(({ name }) => name)).toEqual(['Poitrine de bœuf du dimanche', 'Poulet rôti']);
});

test('its uptime leaves out the simulated hours, and its temperatures are whole in both units', async () => {
  const { rest, clock } = await startTestApp({ demo: 'true' });
  await clock.advance(3 * SECOND);
  expect((await rest.get('/health')).json.uptime_seconds).toBe(3);
  const { cooks } = (await rest.get('/api/v1/cooks')).json;
  const figures = cooks.flatMap(({ foods, pits }) => [
    ...foods.flatMap(({ steps }) => steps.map(({ temperature, above }) => temperature ?? above)),
    ...pits.flatMap(({ low, high }) => [low, high]),
  ]);
  expect(figures.map((celsius) => (celsius * 9) % 5)).toEqual(Array(12).fill(0));
});

test("its cooks are named in the household's language, if an earlier start has stored that", async () => {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  const before = await startTestApp({ dbPath });
  before.operations.home.learn({ household: { unit: 'C', language: 'fr' } });
  await before.stop();
  const { rest } = await startTestApp({ dbPath, demo: 'true' });
  const [, roast] = (await rest.get('/api/v1/cooks')).json.cooks;
  expect(roast).toMatchObject({ name: 'Poulet rôti', foods: [{ name: 'Poulet' }], pits: [{ name: 'Barbecue boule' }] });
});

test('the time that seeding took is simulated too, so the clock does not seem to be set', async () => {
  const present = new VirtualClock(START);
  const clock = new TimeLapseClock(START);
  const origin = clock.now() - clock.elapsed();
  await present.advance(19 * SECOND);
  await clock.join(present);
  expect([clock.now(), clock.now() - clock.elapsed()]).toEqual([present.now(), origin]);
});
