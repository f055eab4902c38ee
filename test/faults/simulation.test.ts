import { expect, test } from 'vitest';
import { judge } from './simulation/judge/judge.ts';
import { planOf } from './simulation/plan.ts';
import { HOUR } from './simulation/time.ts';
import { runCook } from './simulation/world.ts';

const PLANS = Array.from({ length: 1000 }, (_, place) => planOf(place + 1));
const QUICK = PLANS.filter(({ kind }) => kind === 'quick').slice(0, 23);

test.each(QUICK)('the quick cook of seed $seed keeps every promise', async (plan) => {
  const { faults, checked } = judge(plan, await runCook(plan));
  expect(faults).toEqual([]);
  expect(checked['stored readings']).toBeGreaterThan(0);
});

test('an alarm that is answered twice keeps the later snooze', async () => {
  const plan = planOf(841);
  const record = await runCook(plan);
  expect(judge(plan, record).faults).toEqual([]);
  const isSnoozedAgain = ({ id, second, snoozeSeconds }) =>
    record.answers.some((next) => next.id === id && next.second > second && next.second < second + snoozeSeconds);
  expect(record.answers.filter(({ snoozeSeconds }) => snoozeSeconds < Infinity).some(isSnoozedAgain)).toBe(true);
});

test('an overnight cook keeps every promise, through its stall to the finish', { timeout: 300_000 }, async () => {
  const plan = PLANS.find(({ kind, length, devices, crashes }) => {
    const finishes = devices[0].truthAt(length).food > devices[0].target;
    return kind === 'overnight' && length < 10 * HOUR && devices.length === 1 && crashes.length > 0 && finishes;
  });
  const record = await runCook(plan);
  expect(judge(plan, record).faults).toEqual([]);
  const types = record.stored.alerts.map(({ type }) => type);
  expect(types).toEqual(expect.arrayContaining(['stall_started', 'stall_ended', 'target_reached']));
});

test('a seed gives the same cook again', async () => {
  const plan = QUICK.find(({ crashes, brokerOutages }) => crashes.length > 0 && brokerOutages.length > 0);
  const outline = async () => {
    const { seconds, stored } = await runCook(plan);
    return {
      traffic: seconds.map(({ socket, mqtt, pushes }) => [socket.length, mqtt.length, pushes.length].join()),
      alerts: stored.alerts.map(({ type, raisedAt }) => `${type} ${raisedAt}`),
      readings: stored.readings.map((row) => `${row.recorded_at} ${row.temperature}`),
    };
  };
  expect(await outline()).toEqual(await outline());
});
