import { describe, expect, it } from 'vitest';
import { log, secondsOf, skim, through } from './support/logs.ts';

const RANGE = { target: { value: 93 }, pitTarget: { mode: 'range', low: 107, high: 135 } } as const;
const noFood = () => null;
const ranged = (until, every, pit) => skim(log(until, every, noFood, pit), RANGE);

describe('an open lid', () => {
  it.each([1, 15, 60])('holds back the pit-low alert, read every %i s', (every) => {
    const replay = ranged(1800, every, through([600, 112], [660, 75], [780, 70], [1080, 112]));
    expect(secondsOf(replay, 'lid_open')).toHaveLength(1);
    expect(secondsOf(replay, 'pit_low')).toEqual([]);
    expect(secondsOf(replay, 'fire_dying')).toEqual([]);
  });

  it.each([
    ['is left open', through([600, 120], [660, 60]), 5],
    ['is a fire that keeps falling fast', through([600, 120], [1200, 20]), 5],
    ['is closed on a pit that comes back too slowly', through([600, 120], [660, 60], [4000, 120]), 10],
    ['is opened again and again', (s) => (s < 600 ? 120 : s % 120 < 60 ? 70 : 100), 10],
  ])('holds it for a bounded time when it %s', (_, pit, minutes) => {
    const [alert, ...more] = secondsOf(ranged(2400, 10, pit), 'pit_low');
    expect(alert).toBeGreaterThan(600 + 4 * 60);
    expect(alert).toBeLessThanOrEqual(620 + minutes * 60);
    expect(more).toEqual([]);
  });
});

describe('a dying fire', () => {
  it.each([0.25, 0.5, 1])('is warned of before the pit leaves its range, at %d °C a minute', (fall) => {
    const pit = (s) => Math.round(124 + Math.sin(s / 50) - (Math.max(0, s - 3600) * fall) / 60);
    const leaves = 3600 + (17 * 60) / fall;
    const replay = ranged(leaves + 600, 10, pit);
    const [warned, ...more] = secondsOf(replay, 'fire_dying');
    expect(warned).toBeGreaterThan(3600);
    expect(warned).toBeLessThan(leaves - 5 * 60);
    expect(more).toEqual([]);
    expect(secondsOf(replay, 'lid_open')).toEqual([]);
    expect(Math.abs(secondsOf(replay, 'pit_low')[0] - leaves)).toBeLessThan(8 * 60);
  });

  it.each([
    ['swings quickly', (s) => 120 + 8 * Math.sin(s / 90)],
    ['swings slowly', (s) => 121 - 8 * Math.cos(s / 400)],
    ['settles after an overshoot', (s) => 118 + 16 * Math.exp(-s / 900)],
  ])('is not seen in a pit that %s', (_, pit) => {
    expect(secondsOf(ranged(4 * 3600, 30, pit), 'fire_dying')).toEqual([]);
  });

  it('is not seen in a room that cools towards its limit', () => {
    const pitTarget = { mode: 'range', low: 5, high: 30 } as const;
    const rows = log(7200, 60, noFood, through([3600, 25], [7200, 6]));
    expect(secondsOf(skim(rows, { ...RANGE, pitTarget }), 'fire_dying')).toEqual([]);
  });

  it('wakes the cook when the pit has no range, unless the food is done', () => {
    const pit = through([3600, 120], [7200, 70]);
    const dying = (meat) =>
      skim(
        log(7200, 60, () => meat, pit),
        93,
      ).alerts.filter(({ type }) => type === 'fire_dying');
    expect(dying(70)).toMatchObject([{ severity: 'urgent' }]);
    expect(dying(94)).toEqual([]);
  });
});
