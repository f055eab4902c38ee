import { readFileSync, rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { MINUTE, SECOND } from '../../src/common/clock.ts';
import { needsAttention } from '../../src/cook/alerts/alert.ts';
import { ramp } from './format-1/cooks.ts';
import { format1File, houseWithFile, pathOf, query } from './format-1/support.ts';

const STOPS = JSON.parse(readFileSync(pathOf('stops', 'json'), 'utf8'));

/** Starts on a file of format 1, ten seconds after the program that wrote it has stopped. */
async function upgraded(name, meddle = (_dbPath, _home) => {}) {
  const { stoppedAt, probes } = STOPS[name];
  const { home, dbPath } = await houseWithFile(probes);
  let before = [];
  await home.restart(async () => {
    for (const ending of ['-wal', '-shm']) rmSync(dbPath + ending, { force: true });
    before = query(format1File(name, dbPath), 'SELECT * FROM alerts');
    meddle(dbPath, home);
    await home.clock.advance(stoppedAt + 10 * SECOND - home.clock.now());
    home.core.pushes.length = 0;
  });
  await home.connected();
  await home.pass(MINUTE);
  const pushes = () => home.core.pushes.filter(({ title, data }) => title && data.tag !== 'pitwatch-progress');
  return {
    home,
    pushes,
    idOf: (type) => before.findLast((alert) => alert.type === type).id,
    titles: () => pushes().map(({ title }) => title),
    ringing: () => home.operations.alerts.open().filter(needsAttention),
    /** The types of the cook's alerts since the upgrade. */
    raised: () =>
      home.operations.history
        .alertsOf(before[0].cook_id)
        .filter(({ id }) => !before.some((old) => old.id === id))
        .map(({ type }) => type),
  };
}

describe('food that was done', () => {
  test.each(['done-unanswered', 'done-unanswered-and-cooled'])('%s rings on, as the same alarm', async (name) => {
    const { home, pushes, idOf, ringing } = await upgraded(name);
    const alarms = () => pushes().filter(({ title }) => title === 'Brisket: done');
    // It repeats every five minutes, counted from the last push before the upgrade.
    expect(alarms()).toEqual([]);
    await home.pass(4 * MINUTE);
    expect(ringing()).toMatchObject([{ id: idOf('target_reached') }]);
    expect(alarms().map(({ data }) => data.tag)).toEqual([`pitwatch-${idOf('target_reached')}`]);

    home.operations.alerts.act(idOf('target_reached'), 'advance');
    expect(ringing()).toEqual([]);
    expect(home.operations.cook.current.foods).toMatchObject([{ phase: 'finished' }]);
  });

  test('and acknowledged is not announced again', async () => {
    const { home, titles, raised } = await upgraded('done-answered');
    await home.pass(10 * MINUTE);
    expect([titles(), raised()]).toEqual([[], []]);
    expect(home.operations.cook.current.foods).toMatchObject([{ phase: 'done' }]);
  });

  test('and snoozed rings when the snooze is over, and no sooner', async () => {
    const { home, pushes, idOf, raised } = await upgraded('done-snoozed');
    await home.pass(8 * MINUTE);
    expect(pushes()).toEqual([]);
    await home.pass(MINUTE);
    expect(pushes()).toMatchObject([{ data: { tag: `pitwatch-${idOf('target_reached')}` } }]);
    expect(raised()).toEqual([]);
  });

  test('cools on without an alarm, and the next piece on its probe is announced', async () => {
    const { home, raised, ringing } = await upgraded('done-and-cooled');
    await ramp(home, { 1: 60 }, 15);
    expect(raised()).toEqual(['all_done']);
    await ramp(home, { 1: 94 }, 30);
    expect(ringing()).toMatchObject([{ type: 'target_reached', foodId: home.operations.cook.current.foods[1].id }]);
  });

  test('has its next reminder on time', async () => {
    const { home, raised } = await upgraded('reminded');
    // The last one came about 85 seconds before the stop, and they are five minutes apart.
    await home.pass(2 * MINUTE);
    expect(raised()).toEqual([]);
    await home.pass(MINUTE);
    expect(raised()).toEqual(['target_reminder']);
  });
});

test('food that was nearly done is not said to be so again, and rings when it is done', async () => {
  const { home, titles } = await upgraded('nearly-done');
  await ramp(home, { 1: 94 }, 12);
  expect(titles()).toEqual(['Brisket: done']);
});

test('a stall is not pushed again, and its end is noted', async () => {
  const { home, titles, raised } = await upgraded('stalled');
  await home.pass(10 * MINUTE);
  expect(home.operations.cook.current.foods).toMatchObject([{ phase: 'stall' }]);
  await ramp(home, { 1: 78 }, 30);
  expect([titles(), raised()]).toEqual([[], ['stall_ended']]);
});

describe('a pit', () => {
  test('that was in range rings if it has gone out during the upgrade', async () => {
    const { home, ringing } = await upgraded('nearly-done', (_dbPath, { scene }) => {
      scene.probes[3] = 60;
    });
    await home.pass(11 * MINUTE);
    expect(ringing()).toContainEqual(expect.objectContaining({ type: 'pit_low', label: 'Pit' }));
  });

  test('that was known to be too cold rings again only when it gets clearly worse', async () => {
    const { home, titles, idOf, ringing, raised } = await upgraded('pit-low-answered');
    await home.pass(5 * MINUTE);
    expect([titles(), raised()]).toEqual([[], []]);
    await ramp(home, { 4: 80 }, 15);
    expect(ringing()).toMatchObject([{ id: idOf('pit_low') }]);
  });

  test('that was past a fixed target does not ring for that again', async () => {
    const { home, titles, raised } = await upgraded('pit-at-fixed-target');
    await home.pass(10 * MINUTE);
    expect([titles(), raised()]).toEqual([[], []]);
  });

  test('without a target, whose dying fire was acknowledged, stays quiet until that is over', async () => {
    const { home, titles, idOf, raised } = await upgraded('fire-dying');
    await home.pass(10 * MINUTE);
    expect([titles(), raised()]).toEqual([[], []]);
    expect(home.operations.cook.current.pits).toMatchObject([{ guessed: true, probe: { probeIndex: 4 } }]);
    await ramp(home, { 1: 75, 4: 120 }, 35);
    expect(home.operations.alerts.open().map(({ id }) => id)).not.toContain(idOf('fire_dying'));
  });
});

test('food that fell under its range rings until it is warm again, and is held', async () => {
  const { home, idOf, ringing, raised } = await upgraded('bath-too-cold');
  expect(ringing()).toMatchObject([{ id: idOf('pit_low'), type: 'hold_low' }]);
  await ramp(home, { 1: 58 }, 5);
  expect(ringing()).toEqual([]);
  expect(raised()).toEqual([]);
  await ramp(home, { 1: 53 }, 10);
  expect(ringing()).toMatchObject([{ type: 'hold_low' }]);
});

test.each([
  ['over-its-range', 'target_exceeded'],
  ['advised', 'pull_now'],
  ['probe-out-answered', 'probe_out'],
])('in %s, an acknowledged %s stays open and quiet', async (name, type) => {
  const { home, titles, idOf, raised } = await upgraded(name);
  await home.pass(5 * MINUTE);
  expect([titles(), raised()]).toEqual([[], []]);
  expect(home.operations.alerts.open().map(({ id }) => id)).toContain(idOf(type));
});

test('a lost thermometer rings on until it is back', async () => {
  const { home, idOf, ringing, raised } = await upgraded('device-lost', (_dbPath, home) => home.switchOff());
  await home.pass(5 * MINUTE);
  expect(ringing()).toMatchObject([{ id: idOf('device_lost') }]);
  home.switchOn();
  await home.pass(2 * MINUTE);
  expect([ringing(), raised()]).toEqual([[], []]);
});

test('a timer that ran out and an unplugged probe ring on, and each ends with its cause', async () => {
  const { home, idOf, ringing, raised } = await upgraded('timer-and-unplugged');
  expect(ringing().map(({ id }) => id)).toEqual([idOf('probe_unplugged'), idOf('timer_complete')]);
  await home.heat(60, MINUTE);
  home.operations.timers.remove(home.operations.cook.current.timers[0].id);
  expect([ringing(), raised()]).toEqual([[], []]);
});

test('the alarm for a damaged database goes on in the notification that the phone shows', async () => {
  const { home, pushes } = await upgraded('cook-lost');
  expect(pushes()).toEqual([]);
  await home.pass(4 * MINUTE);
  expect(pushes()).toMatchObject([{ title: 'Pitwatch is not watching your cook', data: { tag: 'pitwatch-storage' } }]);
  home.core.press(pushes()[0], 'Acknowledge');
  await home.pass(6 * MINUTE);
  expect(pushes().filter(({ data }) => data.tag === 'pitwatch-storage')).toHaveLength(1);
  expect(home.operations.system.health().storage.code).toBe('ok');
});

test('after a rescue that lost the alerts, a "done" that nobody answered rings again', async () => {
  const { home, titles } = await upgraded('done-unanswered', (dbPath) =>
    new Sqlite(dbPath).exec(`UPDATE alerts SET target = '{"mo'`).close(),
  );
  expect(home.operations.system.health().storage.code).toBe('database_rescued');
  expect(titles()).toContain('Brisket: done');
});

describe('an ended cook', () => {
  test('has food that was done at its last target, with its events and alerts', async () => {
    const { home, idOf } = await upgraded('ended');
    const { history, readings } = home.operations;
    const [cook] = history.list({ limit: 1, offset: 0 });
    const [[food], [pit], alerts] = [cook.foods, cook.pits, history.alertsOf(cook.id)];
    const raisedAt = (type) => alerts.find(({ id }) => id === idOf(type)).raisedAt;
    const seconds = (at) => Math.round((at - cook.startedAt) / SECOND);
    expect(alerts.filter(({ type, foodId }) => type === 'target_reached' && foodId === food.id)).toHaveLength(2);
    expect(await readings.foodStatistics(cook, home.clock.now())).toMatchObject([
      { secondsToDone: seconds(raisedAt('target_reached')), secondsOnHeat: seconds(raisedAt('rest_peak')), maxC: 94 },
    ]);
    expect(alerts.filter(({ probeIndex }) => probeIndex === 4)).toMatchObject([{ pitId: pit.id, foodId: null }]);
    expect(history.eventsOf(cook.id).map(({ foodId }) => foodId)).toEqual([food.id, null]);
  });

  test('leaves presets that have plans around their temperatures', async () => {
    const { presets } = (await upgraded('ended')).home.operations;
    const planOf = (name) => presets.all().find((preset) => preset.name === name).steps;
    expect(planOf('Venison')).toMatchObject([{ action: 'pull', temperature: 56 }]);
    expect(planOf('Brisket')).toMatchObject([
      { action: 'wrap', temperature: 165 },
      { action: 'pull', temperature: 203 },
      { action: 'hold', above: 140 },
    ]);
  });
});
