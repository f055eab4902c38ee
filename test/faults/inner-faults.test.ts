import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { MINUTE, SECOND } from '../../src/common/clock.ts';
import { Forecaster } from '../../src/cook/forecast/forecaster.ts';
import { LiveCook } from '../../src/cook/live-cook.ts';
import { TARGET_DEFAULTS } from '../../src/cook/model/target.ts';
import { GRILL, house, PROBE_1 } from '../home-assistant/support/house.ts';
import { IGRILL, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';

afterEach(() => vi.restoreAllMocks());

async function cooking(flags = {}) {
  const app = await startTestApp(flags);
  const grill = await app.addIgrill([59]);
  const cook = app.operations.targets.set({ address: IGRILL, probeIndex: 1 }, { ...TARGET_DEFAULTS, value: 60 });
  return { ...app, grill, cook, types: () => app.raised.map(({ type }) => type) };
}

test.each(['of', 'work'] as const)(
  'a fault in the forecast (%s) holds back no alarm and no reading',
  async (method) => {
    const { grill, clock, types, logs, connect, operations } = await cooking();
    const client = await connect();
    vi.spyOn(Forecaster.prototype, method).mockImplementation(() => {
      throw new Error('A planted fault');
    });
    await grill.set(58);
    await grill.set(60);
    expect(types()).toContain('target_reached');
    expect((await client.received('reading')).at(-1).data.probes[0].temperature).toBe(60);

    operations.targets.set({ address: IGRILL, probeIndex: 1 }, { ...TARGET_DEFAULTS, value: 70 });
    grill.leave();
    await clock.advance(MINUTE + 5 * SECOND);
    expect(types()).toContain('device_lost');
    expect(logs.lines.join()).toContain('A planted fault');
    expect(logs.lines.length).toBeLessThan(50);
  },
);

test.each([false, true])('a fault in the outlook keeps no alarm from a phone, progress being %s', async (progress) => {
  const home = await house({ notify: ['mobile_app_pixel'], scene: { probes: [93, null, null, 110] } });
  home.operations.preferences.update({ notifications: { progress } });
  home.operations.targets.set(PROBE_1, home.operations.presets.target('brisket'));
  vi.spyOn(LiveCook.prototype, 'outlook').mockImplementation(() => {
    throw new Error('A planted fault');
  });
  await home.heat(94, 10 * SECOND);
  await home.until(() => expect(home.core.pushes.map(({ title }) => title)).toContain('Brisket: done'));
  await home.shows(GRILL, { probe_1: 94, probe_1_status: 'done', probe_1_phase: null });
  await home.until(() => expect(home.broker.payloadsOn('pitwatch/hub/alert').join()).toContain('target_reached'));
  expect(home.log().split('The outlook failed')).toHaveLength(2);
});

test('when too much has waited for the database, alarms go on and the readings that are dropped are a gap', async () => {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  const { operations, grill, clock, cook, types, rest } = await cooking({ dbPath });
  const other = new Sqlite(dbPath).exec('BEGIN IMMEDIATE');
  onTestFinished(() => void other.close());
  await grill.set(58);
  expect(operations.system.health().storage.code).toBe('database_busy');
  const filler = operations.document('filler');
  for (let count = 0; count < 50_000; count++) filler.set(count);

  const droppedFrom = clock.now();
  await grill.set(59);
  await grill.set(60);
  expect(types()).toContain('target_reached');
  other.exec('COMMIT');
  await clock.advance(MINUTE);

  expect(operations.system.health().storage.code).toBe('ok');
  const { readings, gaps, alerts } = (await rest.get(`/api/sessions/${cook.id}`)).json;
  const food = readings.filter((row) => row.probe_index === 1);
  expect(food.slice(0, 2).map(({ temperature }) => temperature)).toEqual([58, 60]);
  expect(gaps.map(({ from, to }) => [Date.parse(from), to])).toEqual([[droppedFrom, food[1].recorded_at]]);
  expect(alerts.map(({ type }) => type)).toContain('target_reached');
});
