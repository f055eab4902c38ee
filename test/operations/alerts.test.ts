import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../../src/common/clock.ts';
import { IGRILL, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';
import { cooking } from './support.ts';

test('battery and propane warn once, however they flicker', async () => {
  const { grill, through, count } = await cooking(50, { value: 93 }, { model: 'igrill_v3', propane: 50 });
  for (const [battery, propane] of [
    [16, 50],
    [15, 25],
    [17, 50],
    [14, 25],
  ]) {
    Object.assign(grill.scene, { battery, propane });
    await through(50, 50, 50);
  }
  expect([count('battery_low'), count('propane_low')]).toEqual([1, 1]);
});

test('a snoozed alert comes back, and an acknowledged one does not', async () => {
  const { through, rest, clock, urgent } = await cooking(92, { value: 93 });
  await through(93);
  expect((await rest.post('/api/v1/alerts/snooze', { minutes: 5 })).json.alerts).toMatchObject([
    { type: 'target_reached' },
  ]);
  await clock.advance(5 * MINUTE - 1);
  expect(urgent()).toEqual([]);
  await clock.advance(1);
  expect(urgent()).toEqual(['target_reached']);
  await rest.post('/api/v1/alerts/acknowledge');
  await clock.advance(HOUR);
  expect(urgent()).toEqual([]);
  expect((await rest.post('/api/v1/alerts/acknowledge', { id: 'nothing' })).json.code).toBe('alert_not_found');
});

describe('after a restart', () => {
  const restarted = async (before, dbPath) => {
    await before.stop();
    await before.clock.advance(10 * MINUTE);
    return startTestApp({ dbPath }, { clock: before.clock });
  };

  test('no alert fires again, one that is unanswered still stands, and the pause is a gap', async () => {
    const dbPath = join(temporaryFolder(), 'pitwatch.db');
    const before = await cooking(92, { value: 93 }, { flags: { dbPath } });
    await before.through(93, 94);
    const open = before.operations.alerts.open();
    const after = await restarted(before, dbPath);
    await after.addIgrill([94]);
    await after.clock.advance(5 * MINUTE);
    expect(after.raised).toEqual([]);
    expect(after.operations.alerts.open()).toEqual(open);
    const [gap, ...others] = after.operations.history.gapsOf(after.operations.cook.current.id);
    expect([Math.floor((gap.to - gap.from) / MINUTE), others]).toEqual([10, []]);
  });

  test('a thermometer that does not come back alarms, and a timer that ran out meanwhile rings', async () => {
    const dbPath = join(temporaryFolder(), 'pitwatch.db');
    const before = await cooking(50, { value: 93 }, { flags: { dbPath } });
    for (const action of ['upsert', 'start']) {
      await before.rest.post(`/api/v1/devices/${IGRILL}/probes/1/timer`, {
        action,
        mode: 'count_down',
        durationSecs: 60,
      });
    }
    const after = await restarted(before, dbPath);
    await after.clock.advance(61 * SECOND);
    expect(after.operations.alerts.open().map(({ type }) => type)).toEqual(['timer_complete', 'device_lost']);
  });
});
