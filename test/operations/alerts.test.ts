import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../../src/common/clock.ts';
import { IGRILL, SECOND_IGRILL, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';

const PIT = { low: 110, high: 130 };

/** A cook with one target on probe 1. */
async function cooking(celsius, target, { flags = {}, ...device } = {}) {
  const app = await startTestApp(flags);
  const grill = await app.addIgrill([celsius], device);
  const setTarget = (body) => app.rest.put(`/api/v1/devices/${IGRILL}/probes/1/target`, body);
  expect((await setTarget(target)).status).toBe(200);
  const count = (type) => app.raised.filter((alert) => alert.type === type).length;
  /** Each holds long enough to be believed. */
  const through = async (...temperatures) => {
    for (const temperature of temperatures) {
      await grill.set(temperature);
      await app.clock.advance(2 * MINUTE);
    }
  };
  const attention = () =>
    app.operations.alerts.open().filter((a) => a.severity === 'urgent' && !a.acknowledgedAt && !a.snoozedUntil);
  return { ...app, grill, setTarget, count, through, urgent: () => attention().map(({ type }) => type) };
}

describe('a target', () => {
  test('alerts once, however the reading wavers around it', async () => {
    const { through, count } = await cooking(85, { value: 93 });
    await through(87, 88, 87, 88, 91, 93, 92, 93, 94, 92, 94);
    expect(['target_approaching', 'target_reached', 'target_exceeded'].map(count)).toEqual([1, 1, 1]);
  });

  test('in °F is reached by that figure on a display in °F', async () => {
    const { grill, through, count } = await cooking(72, { value: 165, unit: 'F' });
    grill.emulator.unit = 'F';
    await through(73.4);
    expect(count('target_reached')).toBe(0);
    await through(73.9);
    expect([count('target_reached'), count('target_exceeded')]).toEqual([1, 0]);
  });

  test('is armed again when it is raised, but not when it is lowered', async () => {
    const { through, count, setTarget } = await cooking(59, { value: 60 });
    await through(60);
    await setTarget({ value: 58 });
    await through(61);
    expect(count('target_reached')).toBe(1);
    await setTarget({ value: 63 });
    await through(62, 63);
    expect(count('target_reached')).toBe(2);
  });

  test.each([
    ['rings again for a probe that is moved to a colder spot', [86, 86, 86, 87, 88, 89, 90, 91, 92, 93], 2],
    ['does not ring again after a short dip', [86, 93, 93, 93, 93, 93, 93], 1],
  ])('%s', async (_, afterwards, rings) => {
    const { through, count } = await cooking(92, { value: 93 });
    await through(93, ...afterwards);
    expect(count('target_reached')).toBe(rings);
  });

  test('stays done while the food rests', async () => {
    const { through, rest } = await cooking(92, { value: 93 });
    await through(93, 91, 89, 87, 88, 86, 85, 86, 84, 83, 84, 82);
    expect((await rest.get('/api/v1/state')).json.devices[0].probes[0].status).toBe('done');
  });

  test('is refused with both a value and a range, unless its mode says which counts', async () => {
    const { setTarget } = await cooking(50, { value: 93 });
    expect((await setTarget({ value: 93, ...PIT })).json).toMatchObject({ code: 'invalid_payload', field: 'mode' });
    expect((await setTarget({ value: 93, ...PIT, mode: 'fixed' })).status).toBe(200);
  });

  test('belongs to one device: the same probe of another neither fires nor silences it', async () => {
    const app = await cooking(58, { value: 60 });
    const other = await app.addIgrill([79], { address: SECOND_IGRILL });
    await app.rest.put(`/api/v1/devices/${SECOND_IGRILL}/probes/1/target`, { value: 80 });
    await other.set(80);
    await app.through(59, 60);
    const reached = app.raised.filter(({ type }) => type === 'target_reached');
    expect(reached.map(({ address, celsius }) => [address, celsius])).toEqual([
      [SECOND_IGRILL, 80],
      [IGRILL, 60],
    ]);
  });

  test('is not reached by a probe below zero', async () => {
    const { through, raised } = await cooking(2, { value: 60 });
    await through(-5);
    expect(raised).toEqual([]);
  });
});

describe('a pit range', () => {
  test('warns of a dying fire each time, and not for noise at its edge', async () => {
    const { through, count, clock, urgent } = await cooking(120, PIT);
    await through(120, 115, 111, 109);
    await clock.advance(20 * MINUTE);
    expect(urgent()).toContain('pit_low');
    await through(110, 109, 110, 109);
    expect(count('pit_low')).toBe(1);
    await through(115, 120);
    expect(urgent()).toEqual([]);
    await through(115, 110, 105);
    await clock.advance(20 * MINUTE);
    expect(count('pit_low')).toBe(2);
  });

  test('does not take a dying fire for an open lid when the clock is set back', async () => {
    const { grill, clock, count } = await cooking(122, PIT);
    for (let celsius = 121; celsius > 104; celsius--) {
      if (celsius === 111) clock.jump(-3 * MINUTE);
      await grill.set(celsius);
      await clock.advance(15 * SECOND);
    }
    expect([count('lid_open'), count('pit_low')]).toEqual([0, 1]);
  });

  test('warns of each flare-up', async () => {
    const { through, count } = await cooking(120, PIT);
    await through(135, 130, 131, 120, 140);
    expect(count('target_exceeded')).toBe(2);
  });

  test('is quiet while the pit warms up, unless the fire goes out on the way', async () => {
    const { through, count, clock } = await cooking(20, PIT);
    await through(40, 70, 90);
    expect(count('pit_low')).toBe(0);
    await through(85, 80, 74);
    await clock.advance(20 * MINUTE);
    expect(count('pit_low')).toBe(1);
  });
});

describe('a target counts from the moment it is set', () => {
  test('for a pit that is in range and drops before the next reading', async () => {
    const { grill, clock, urgent, rest } = await cooking(114, PIT);
    await grill.set(109);
    await clock.advance(2 * MINUTE);
    expect(urgent()).toEqual(['pit_low']);
    expect((await rest.get('/api/v1/state')).json.devices[0].probes[0].status).toBe('low');
  });

  test('for a low limit that is raised', async () => {
    const { grill, clock, urgent, through, setTarget } = await cooking(119, PIT);
    await through(119);
    await setTarget({ low: 115, high: 130 });
    await grill.set(114);
    await clock.advance(2 * MINUTE);
    expect(urgent()).toEqual(['pit_low']);
  });

  test('for a probe that is unplugged before the next reading', async () => {
    const { grill, clock, urgent } = await cooking(50, { value: 93 });
    await grill.set(null);
    await clock.advance(MINUTE);
    expect(urgent()).toEqual(['probe_unplugged']);
  });

  test('but one that is corrected before the next reading does not ring', async () => {
    const { setTarget, through, raised } = await cooking(50, { value: 9 });
    await setTarget({ value: 93 });
    await through(50);
    expect(raised).toEqual([]);
  });
});

describe('a pit that does not get into its range', () => {
  test.each([20, 95])('alarms when it stays at %i °C', async (celsius) => {
    const { clock, count } = await cooking(celsius, PIT);
    await clock.advance(44 * MINUTE);
    expect(count('pit_low')).toBe(0);
    await clock.advance(2 * MINUTE);
    expect(count('pit_low')).toBe(1);
  });

  test('is quiet while it climbs slowly, rests just under the limit, or the clock is set forward', async () => {
    const { grill, clock, count } = await cooking(90, PIT);
    clock.jump(3 * HOUR);
    for (const celsius of [90, 95, 100, 105, 108, 108, 108]) {
      await grill.set(celsius);
      await clock.advance(30 * MINUTE);
    }
    expect(count('pit_low')).toBe(0);
  });

  test('alarms again when the fire that was tended fails too', async () => {
    const { through, rest, clock, urgent, count } = await cooking(114, PIT);
    await through(109, 104, 99, 94, 89, 84, 80);
    await rest.post('/api/v1/alerts/acknowledge');
    await through(85, 90, 95, 100);
    expect([count('pit_low'), urgent()]).toEqual([1, []]);
    await through(95, 90, 85);
    await clock.advance(10 * MINUTE);
    expect([count('pit_low'), urgent()]).toEqual([2, ['pit_low']]);
  });

  test('keeps ringing while it climbs back unanswered', async () => {
    const { through, urgent } = await cooking(114, PIT);
    await through(109, 104, 99, 94, 89, 84, 80, 85, 90, 95, 100);
    expect(urgent()).toEqual(['pit_low']);
  });
});

test('food with a range may stall for hours, and wakes the cook when it gets there', async () => {
  const { through, clock, urgent, count } = await cooking(87, { low: 90, high: 96, label: 'Brisket' });
  await clock.advance(2 * HOUR);
  expect(count('pit_low')).toBe(0);
  await through(88, 89, 90);
  expect(urgent()).toEqual(['target_reached']);
});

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

describe('a lost thermometer', () => {
  test('is no alarm within the grace, and is one after it', async () => {
    const { grill, clock, urgent, count } = await cooking(50, { value: 93 });
    grill.leave();
    await clock.advance(30 * SECOND);
    grill.comeBack();
    await clock.advance(5 * MINUTE);
    expect(count('device_lost')).toBe(0);
    grill.leave();
    await clock.advance(59 * SECOND);
    expect(urgent()).toEqual([]);
    await clock.advance(2 * SECOND);
    expect(urgent()).toEqual(['device_lost']);
  });

  test('is recorded and judged again however late it returns, with the gap stored', async () => {
    const { grill, clock, rest, operations, count, urgent } = await cooking(50, { value: 93 });
    const lostAt = clock.now();
    grill.leave();
    await clock.advance(5 * HOUR);
    grill.scene.probes = [95];
    grill.comeBack();
    await clock.advance(2 * MINUTE);
    expect([count('device_lost'), urgent()]).toEqual([1, ['target_reached']]);
    const { gaps, readings } = (await rest.get(`/api/sessions/${operations.cook.current.id}/export`)).json;
    expect(gaps.map(({ from }) => Date.parse(from))).toEqual([lostAt]);
    expect(Date.parse(gaps[0].to) - lostAt).toBeGreaterThanOrEqual(5 * HOUR);
    expect(readings.at(-4)).toMatchObject({ probe_index: 1, temperature: 95 });
  });

  test('includes one whose link stays up but says nothing', async () => {
    const { grill, clock, urgent } = await cooking(50, { value: 93 });
    grill.placement.hung = true;
    await clock.advance(2 * MINUTE);
    expect(urgent()).toEqual(['device_lost']);
  });

  test('that was released to the phone app is missed only when it does not come back', async () => {
    const { grill, clock, rest, count } = await cooking(50, { value: 93 });
    await rest.post(`/api/v1/devices/${IGRILL}/release`, { minutes: 10 });
    grill.leave();
    await clock.advance(10 * MINUTE + 50 * SECOND);
    expect(count('device_lost')).toBe(0);
    await clock.advance(20 * SECOND);
    expect(count('device_lost')).toBe(1);
  });

  test.each([-3 * HOUR, 3 * HOUR])('alarms on time when the clock is set by %i ms meanwhile', async (jump) => {
    const { grill, clock, count } = await cooking(50, { value: 93 });
    grill.leave();
    await clock.advance(10 * SECOND);
    clock.jump(jump);
    await clock.advance(45 * SECOND);
    expect(count('device_lost')).toBe(0);
    await clock.advance(10 * SECOND);
    expect(count('device_lost')).toBe(1);
  });
});

test('an unplugged probe alarms only if it has a target, and the alarm ends when it is back', async () => {
  const { grill, clock, urgent, count } = await cooking(50, { value: 93 });
  await grill.set(50, 20);
  await grill.set(50, null);
  await clock.advance(MINUTE);
  expect(count('probe_unplugged')).toBe(0);
  await grill.set(null);
  await clock.advance(MINUTE);
  expect(urgent()).toEqual(['probe_unplugged']);
  await grill.set(51);
  expect(urgent()).toEqual([]);
});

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
