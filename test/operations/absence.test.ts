import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../../src/common/clock.ts';
import { IGRILL } from '../support/app.ts';
import { cooking } from './support.ts';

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
