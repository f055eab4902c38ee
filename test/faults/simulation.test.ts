import { expect, test } from 'vitest';
import { judge } from './simulation/oracle.ts';
import { planOf } from './simulation/plan.ts';
import { cook } from './simulation/world.ts';

const SEEDS = Array.from({ length: 24 }, (_, place) => place + 1);

test.each(SEEDS)('the cook of seed %i keeps every promise', async (seed) => {
  const plan = planOf(seed);
  const { faults, checked } = judge(plan, await cook(plan));
  expect(faults).toEqual([]);
  expect(checked['stored readings']).toBeGreaterThan(0);
});

test('a seed gives the same cook again', async () => {
  const plan = SEEDS.map(planOf).find(({ crashes, brokerOutages }) => crashes.length > 0 && brokerOutages.length > 0);
  const outline = async () => {
    const { seconds, stored } = await cook(plan);
    return {
      traffic: seconds.map(({ socket, mqtt, pushes }) => [socket.length, mqtt.length, pushes.length].join()),
      alerts: stored.alerts.map(({ type, raisedAt }) => `${type} ${raisedAt}`),
      readings: stored.readings.map((row) => `${row.recorded_at} ${row.temperature}`),
    };
  };
  expect(await outline()).toEqual(await outline());
});
