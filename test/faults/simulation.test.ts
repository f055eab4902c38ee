import { expect, test } from 'vitest';
import { judge } from './simulation/judge/judge.ts';
import { planOf } from './simulation/plan.ts';
import { runCook } from './simulation/world.ts';

/** They hold every kind of cook, a night included. */
const SEEDS = Array.from({ length: 30 }, (_, place) => place + 1);

test('no needed alarm is missed, few are needless, and every promise is kept', { timeout: 900_000 }, async () => {
  const verdicts = [];
  for (const plan of SEEDS.map((seed) => planOf(seed))) verdicts.push(judge(plan, await runCook(plan)));
  const all = (part) =>
    verdicts.flatMap((verdict, place) => verdict[part].map((one) => ({ seed: SEEDS[place], ...one })));

  expect(all('needs').map(({ kind }) => kind)).toEqual(
    expect.arrayContaining(['done', 'step due', 'fire dying', 'fire running away', 'probe out', 'link lost', 'timer']),
  );
  expect.soft(all('missed')).toEqual([]);
  expect.soft(all('faults')).toEqual([]);
  const needless = all('needless');
  expect(needless.length, JSON.stringify(needless)).toBeLessThanOrEqual(Math.ceil(SEEDS.length / 20));
});

test('a seed gives the same cook again', async () => {
  const plan = Array.from({ length: 200 }, (_, place) => planOf(place + 1)).find(
    ({ kind, crashes, brokerOutages }) => kind === 'quick' && crashes.length > 0 && brokerOutages.length > 0,
  );
  const outline = async () => {
    const { seconds, stored, deeds } = await runCook(plan);
    return {
      deeds,
      traffic: seconds.map(({ socket, mqtt, pushes }) => [socket.length, mqtt.length, pushes.length].join()),
      alerts: stored.alerts.map(({ type, raisedAt }) => `${type} ${raisedAt}`),
      readings: stored.readings.map((row) => `${row.recorded_at} ${row.temperature}`),
    };
  };
  expect(await outline()).toEqual(await outline());
});
