import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE, SECOND } from '../../src/common/clock.ts';
import { cooking, PIT } from './support.ts';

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
