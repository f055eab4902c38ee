import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../../src/common/clock.ts';
import { TARGET_DEFAULTS } from '../../src/cook/model/target.ts';
import { house, PROBE_1 } from '../home-assistant/support/house.ts';
import { cooking, PIT } from '../operations/support.ts';
import { IGRILL, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';

test.each([6, 10])('a dying fire does not pass for an open lid when the clock is set back by %i s', async (back) => {
  const { grill, clock, count } = await cooking(122, PIT, { flags: { pollInterval: '20' } });
  for (let celsius = 120; celsius > 100; celsius -= 2) {
    if (celsius === 112) clock.jump(-back * SECOND);
    grill.scene.probes = [celsius];
    await clock.advance(20 * SECOND);
  }
  expect([count('lid_open'), count('pit_low')]).toEqual([0, 1]);
});

test.each([-3 * MINUTE, -3 * HOUR])('an alarm is repeated on time when the clock is set by %i ms', async (jump) => {
  const home = await house({ broker: false, notify: ['mobile_app_pixel'] });
  home.operations.targets.set(PROBE_1, home.operations.presets.target('brisket'));
  const alarms = () => home.core.pushes.filter(({ title }) => title === 'Brisket: done').length;
  await home.heat(94);
  await home.until(() => expect(alarms()).toBe(1));
  await home.pass(4 * MINUTE);
  home.clock.jump(jump);
  await home.pass(50 * SECOND);
  expect(alarms()).toBe(1);
  await home.pass(20 * SECOND);
  expect(alarms()).toBe(2);
});

test('a reminder comes on time when the clock is set back', async () => {
  const { through, clock, count } = await cooking(92, { value: 93, reminderIntervalSecs: 300 });
  await through(94, 94);
  clock.jump(-6 * MINUTE);
  await through(94);
  expect(count('target_reminder')).toBe(1);
});

test('a probe that was moved to a colder spot rings again, though the clock is set back', async () => {
  const { through, clock, count } = await cooking(92, { value: 93 });
  await through(93, 86, 86, 86);
  clock.jump(-15 * MINUTE);
  await through(87, 88, 89, 90, 91, 92, 93);
  expect(count('target_reached')).toBe(2);
});

describe('after a restart', () => {
  async function restartedAfter(prepare, jumpWhileDown = 0) {
    const flags = { dbPath: join(temporaryFolder(), 'pitwatch.db') };
    const before = await cooking(92, { value: 93 }, { flags });
    await prepare(before);
    await before.stop();
    before.clock.jump(jumpWhileDown);
    return startTestApp(flags, { clock: before.clock });
  }
  const startCountdown = async ({ rest }) => {
    const timer = `/api/v1/devices/${IGRILL}/probes/1/timer`;
    await rest.post(timer, { action: 'upsert', mode: 'count_down', durationSecs: 3600 });
    await rest.post(timer, { action: 'start' });
  };
  const snoozeDone = async ({ through, operations }) => {
    await through(93);
    operations.alerts.snooze();
  };

  /** Holds that `happened` turns true when `ms` have passed, and not before. */
  async function expectAfter({ clock }, ms, happened) {
    await clock.advance(ms - SECOND);
    expect(happened()).toBe(false);
    await clock.advance(SECOND);
    expect(happened()).toBe(true);
  }
  const hasRunOut = ({ raised }) => raised.some(({ type }) => type === 'timer_complete');
  const isAwake = ({ operations }) => operations.alerts.open().every(({ snoozedUntil }) => snoozedUntil === null);

  test('a countdown keeps its length when the clock is set back', async () => {
    const app = await restartedAfter(startCountdown);
    app.clock.jump(-3 * HOUR);
    await expectAfter(app, HOUR, () => hasRunOut(app));
  });

  test('a countdown keeps its length on a Pi that boots with an old time and then learns the right one', async () => {
    const app = await restartedAfter(startCountdown, -3 * HOUR);
    app.clock.jump(3 * HOUR);
    await expectAfter(app, HOUR, () => hasRunOut(app));
  });

  test.each([HOUR, 2 * HOUR, 72 * HOUR])('done food stays done, though the clock went back %i ms', async (back) => {
    const climb = (from, to) => Array.from({ length: to - from + 1 }, (_, step) => from + step);
    const flags = { dbPath: join(temporaryFolder(), 'pitwatch.db') };
    const before = await cooking(20, { value: 60 }, { flags });
    await before.through(...climb(20, 35));
    before.clock.jump(-back);
    await before.through(...climb(36, 60));
    expect(before.count('target_reached')).toBe(1);
    await before.stop();

    const app = await startTestApp(flags, { clock: before.clock });
    await app.addIgrill([60]);
    await app.clock.advance(10 * MINUTE);
    expect(app.raised).toEqual([]);
  });

  test.each([0, 3 * HOUR])('a pit that stays cold rings on a Pi that boots early and gains %i ms', async (jump) => {
    const flags = { dbPath: join(temporaryFolder(), 'pitwatch.db') };
    const before = await cooking(95, PIT, { flags });
    await before.stop();
    before.clock.jump(-3 * HOUR);
    const app = await startTestApp(flags, { clock: before.clock });
    await app.addIgrill([95]);
    app.clock.jump(jump);
    await app.clock.advance(46 * MINUTE);
    expect(app.raised.map(({ type }) => type)).toEqual(['pit_low']);
  });

  test('a thermometer that was left to the phone app is missed on time, though the clock went back', async () => {
    const app = await restartedAfter(async ({ operations, clock, raised }) => {
      operations.devices.release(IGRILL, 10);
      await clock.advance(MINUTE);
      clock.jump(-3 * HOUR);
      await clock.advance(4 * MINUTE);
      expect(raised.map(({ type }) => type)).not.toContain('device_lost');
    });
    await expectAfter(app, 6 * MINUTE, () => app.raised.some(({ type }) => type === 'device_lost'));
  });

  test.each([0, -3 * HOUR])('a snooze ends on time with a clock that is off by %i ms', async (jump) => {
    const app = await restartedAfter(snoozeDone, jump);
    await expectAfter(app, 10 * MINUTE, () => isAwake(app));
  });
});

test('a clock that is set forward does not use up the time to act after an acknowledgement', async () => {
  const home = await house({ broker: false, notify: ['mobile_app_pixel'] });
  home.operations.targets.set(PROBE_1, { ...TARGET_DEFAULTS, mode: 'range', unit: 'C', low: 105, high: 140 });
  const worse = () => home.core.pushes.filter(({ title }) => title?.startsWith('Worse')).length;
  await home.heat(120, MINUTE);
  await home.heat(145, MINUTE);
  home.operations.alerts.acknowledge();
  home.clock.jump(HOUR);
  await home.heat(165, 2 * MINUTE);
  expect(worse()).toBe(0);
  await home.pass(7 * MINUTE);
  await home.until(() => expect(worse()).toBe(1));
});
