import { expect, test } from 'vitest';
import { IGRILL } from '../support/app.ts';
import { BRISKET, kitchen } from './kitchen.ts';

const STOPWATCH = { name: null, foodId: null, durationSecs: null, repeat: false, wake: true };

const addTimer = async (home, timer) => (await home.ask('POST', 'cook/timers', timer)).timer;
const editTimer = async (home, { id }, change) => (await home.ask('PATCH', `cook/timers/${id}`, change)).timer;
const rung = async (home) => (await home.open('timer_complete')).map(({ label }) => label);

test('named timers start a cook, ring each by its name, and run on through a restart', async () => {
  const home = await kitchen([20], { stored: true });
  const beans = await addTimer(home, { name: 'Beans', durationSecs: 300 });
  await addTimer(home, { name: 'Bread', durationSecs: 600 });
  await addTimer(home, { name: 'Since lighting' });
  await home.wait(5);
  expect([await rung(home), await home.ringing()]).toEqual([['Beans'], ['timer_complete']]);
  await home.ask('DELETE', `cook/timers/${beans.id}`);
  await home.restart(4);
  expect(await rung(home)).toEqual([]);
  await home.wait(1);
  expect(await rung(home)).toEqual(['Bread']);
});

test('a timer stands while it is paused, and a reset ends its alarm', async () => {
  const home = await kitchen([20]);
  const timer = await addTimer(home, { name: 'Beans', durationSecs: 300 });
  await home.wait(2);
  expect(await editTimer(home, timer, { action: 'pause' })).toMatchObject({ accumulatedSecs: 120, startedAt: null });
  await home.wait(10);
  await editTimer(home, timer, { action: 'resume' });
  await home.wait(2.9);
  expect(await rung(home)).toEqual([]);
  await home.wait(0.1);
  expect(await rung(home)).toEqual(['Beans']);
  await editTimer(home, timer, { action: 'reset' });
  expect(await rung(home)).toEqual([]);
});

test('a timer that has run out and is given longer rings again then', async () => {
  const home = await kitchen([20]);
  const timer = await addTimer(home, { name: 'Beans', durationSecs: 300 });
  await home.wait(6);
  await editTimer(home, timer, { durationSecs: 600 });
  await home.wait(3.9);
  expect(await rung(home)).toEqual([]);
  await home.wait(0.1);
  expect(await home.ringing()).toEqual(['timer_complete']);
});

test("a repeating timer does not wake, and ends with its food's next step", async () => {
  const home = await kitchen([72]);
  const { id: foodId } = await home.add(BRISKET);
  await addTimer(home, { name: 'Spritz', foodId, durationSecs: 180, repeat: true });
  await home.wait(10);
  expect([home.count('timer_complete'), await home.ringing()]).toEqual([3, []]);
  await home.heat(74);
  await home.wait(10);
  expect([home.count('timer_complete'), (await home.cook()).namedTimers]).toEqual([3, []]);
});

test('a repeating timer that is asked to wake does so each round', async () => {
  const home = await kitchen([20]);
  await addTimer(home, { name: 'Add a split', durationSecs: 180, repeat: true, wake: true });
  for (let round = 0; round < 2; round++) {
    await home.wait(3);
    expect(await home.ringing()).toEqual(['timer_complete']);
    await home.acknowledge();
  }
});

test("a probe's timer is one among the others, and the released list holds only it", async () => {
  const home = await kitchen([20]);
  await addTimer(home, { name: 'Beans', durationSecs: 300 });
  const upsert = { action: 'upsert', mode: 'count_down', durationSecs: 60 };
  const { timer } = await home.ask('POST', `devices/${IGRILL}/probes/1/timer`, upsert);
  const { received } = await home.app.connect();
  await editTimer(home, timer, { action: 'start' });
  expect(await received('probe_timer_update')).toMatchObject([{ probe_index: 1, started_at: expect.any(String) }]);
  expect(await home.cook()).toMatchObject({ timers: [{ address: IGRILL }], namedTimers: [{ name: 'Beans' }] });
});

test('a timer that makes no sense is refused, and so is the 51st', async () => {
  const home = await kitchen([20]);
  const refused = (body) => home.refused('POST', 'cook/timers', body);
  expect(await refused({ repeat: true })).toMatchObject({ code: 'invalid_payload', field: 'durationSecs' });
  expect(await refused({ repeat: true, durationSecs: 59 })).toMatchObject({ field: 'durationSecs' });
  expect(await refused({ foodId: 'gone' })).toMatchObject({ code: 'not_found', field: 'foodId' });
  for (let added = 0; added < 50; added++) home.app.operations.timers.add(STOPWATCH);
  expect((await refused({})).error).toBe('A cook can have 50 named timers');
  expect(await home.refused('DELETE', 'cook/timers/gone')).toMatchObject({ status: 404, code: 'timer_not_found' });
});
