import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MINUTE, SECOND } from '../../src/common/clock.ts';
import { IGRILL, SECOND_IGRILL, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';
import { cooking } from './support.ts';

test('a timer brings its device into the cook, unless it is refused', async () => {
  const { addIgrill, rest, operations } = await cooking(50, { value: 93 });
  await addIgrill([20], { address: SECOND_IGRILL });
  const timer = (body) => rest.post(`/api/v1/devices/${SECOND_IGRILL}/probes/1/timer`, body);
  expect((await timer({ action: 'start' })).json.code).toBe('timer_not_found');
  expect(operations.cook.has(SECOND_IGRILL)).toBe(false);
  await timer({ action: 'upsert', mode: 'count_up' });
  const { devices } = (await rest.get('/api/v1/state')).json;
  expect(devices.find(({ address }) => address === SECOND_IGRILL).probes[0].timer).toMatchObject({ mode: 'count_up' });
});

test('a countdown ends on the millisecond, keeps fractions across pauses, and stops with the cook', async () => {
  const { rest, clock, count } = await cooking(50, { value: 93 });
  const timer = (index, body) => rest.post(`/api/v1/devices/${IGRILL}/probes/${index}/timer`, body);
  await timer(1, { action: 'upsert', mode: 'count_down', durationSecs: 3 });
  for (let run = 0; run < 3; run++) {
    await timer(1, { action: 'start' });
    await clock.advance(800);
    await timer(1, { action: 'pause' });
  }
  await timer(1, { action: 'resume' });
  await clock.advance(599);
  expect(count('timer_complete')).toBe(0);
  await clock.advance(1);
  expect(count('timer_complete')).toBe(1);

  await timer(2, { action: 'upsert', mode: 'count_up' });
  await timer(2, { action: 'start' });
  await clock.advance(5 * SECOND);
  expect((await rest.post('/api/v1/cook/end')).json.cook.timers[1]).toMatchObject({
    startedAt: null,
    accumulatedSecs: 5,
  });
});

test('a timer that is removed does not ring, stops ringing, and is gone from the database', async () => {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  const { rest, clock, urgent, count, connect, stop } = await cooking(50, { value: 93 }, { flags: { dbPath } });
  const { request, messages } = await connect();
  const path = (index) => `/api/v1/devices/${IGRILL}/probes/${index}/timer`;
  for (const index of [1, 2]) {
    await rest.post(path(index), { action: 'upsert', mode: 'count_down', durationSecs: 60 });
    await rest.post(path(index), { action: 'start' });
  }
  expect((await rest.delete(path(2))).status).toBe(200);
  await clock.advance(2 * MINUTE);
  expect([count('timer_complete'), urgent()]).toEqual([1, ['timer_complete']]);
  await rest.delete(path(1));
  expect(urgent()).toEqual([]);
  expect((await rest.delete(path(1))).status).toBe(200);

  expect((await request('status_request')).payload.sessionTimers).toEqual([]);
  const removals = messages.filter(({ type }) => type === 'probe_timer_removed');
  expect(removals.map(({ payload }) => payload.probe_index)).toEqual([2, 1]);
  await stop();
  expect((await startTestApp({ dbPath }, { clock })).operations.cook.current.timers).toEqual([]);
});
