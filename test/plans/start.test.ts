import { describe, expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../src/common/clock.ts';
import { RecentReadings } from '../../src/operations/recent-readings.ts';
import { IGRILL } from '../support/app.ts';
import { BRISKET, kitchen, probe } from './kitchen.ts';

const about = (minute) => expect.toSatisfy((found) => Math.abs(found - minute) <= 3, `within 3 of ${minute}`);
const wentOn = async (home, food = BRISKET) => home.minuteOf((await home.add(food)).startedAt);
const series = async (home) => home.ask('GET', `cooks/${(await home.cook()).id}/series`);

describe('a cook that is set up late', () => {
  test('begins when the food went on, with the readings and the gaps since then', async () => {
    const home = await kitchen([5]);
    await home.glide([25], 20);
    home.grill.leave();
    await home.wait(10);
    home.grill.scene.probes = [35];
    home.grill.comeBack();
    await home.glide([45], 10);
    expect(await wentOn(home)).toEqual(about(0));
    expect(home.minuteOf((await home.cook()).startedAt)).toEqual(about(0));
    const { probes, gaps } = await series(home);
    expect([probes[0].values[0], probes[0].values.at(-1)]).toEqual([7, 45]);
    expect(gaps.map(({ from, to }) => [from, to].map(home.minuteOf))).toEqual([[about(20), about(30)]]);
    expect(await home.ringing()).toEqual([]);
  });

  test('counts a timed step from then', async () => {
    const home = await kitchen([5]);
    await home.glide([35], 30);
    const { next } = await home.add({ presetId: 'ribs_321', probe: probe(1) });
    expect(home.minuteOf(next.expectedAt)).toEqual(about(180));
  });

  const lay = {
    'in the room': [[21], (home) => home.wait(40)],
    'in a hot pit': [[120], (home) => home.wait(40)],
    'in a pit that was lit': [[15], (home) => home.glide([120], 20).then(() => home.wait(20))],
    'in an earlier food': [[20], (home) => home.glide([70], 40)],
  };
  describe.each(Object.entries(lay))('with a probe that lay %s', (_, [first, before]) => {
    test.each([
      ['at once', 24, 24, 1],
      ['while it is still on its way down', 60, 60, 0],
      ['after 8 minutes', 6, 14, 8],
      ['after half an hour', 6, 36, 30],
    ])('does not count that time, %s', async (_, from, to, minutes) => {
      const home = await kitchen(first);
      await before(home);
      await home.glide([from], 1);
      await home.glide([to], minutes);
      const isSameFood = from === 60 && first[0] === 20;
      expect(await wentOn(home)).toEqual(about(isSameFood ? 0 : 41));
    });
  });

  test('does not count the time in the pit before its probe went into food that was already hot', async () => {
    const home = await kitchen([120]);
    await home.wait(40);
    await home.glide([65], 1);
    await home.glide([70], 30);
    expect(await wentOn(home)).toEqual(about(41));
  });

  test('is not cut short by a probe that was out for a moment', async () => {
    const home = await kitchen([20]);
    await home.glide([60], 40);
    for (const celsius of [25, 25, 110, 61, 62]) await home.glide([celsius], 1);
    expect(await wentOn(home)).toEqual(about(0));
  });

  test('gives each food its own start, whichever is set up first', async () => {
    const home = await kitchen([5, 5]);
    await home.glide([25, 5], 20);
    await home.glide([45, 25], 20);
    expect(await wentOn(home, { ...BRISKET, probe: probe(2) })).toEqual(about(20));
    expect(await wentOn(home)).toEqual(about(0));
  });

  test('through the iGrill API begins now, as on the original server', async () => {
    const home = await kitchen([5]);
    await home.glide([25], 20);
    await (await home.app.connect()).request('session_start_request');
    expect(home.minuteOf((await home.cook()).startedAt)).toBe(20);
  });

  test('never begins before the end of the cook before', async () => {
    const home = await kitchen([5]);
    await home.add(BRISKET);
    await home.glide([25], 20);
    await home.ask('POST', 'cook/end');
    await home.glide([35], 10);
    expect(await wentOn(home)).toEqual(about(20));
  });
});

test.each([
  ['is read every second', () => true, 721],
  ['loses its link every other second', (second) => second % 2 === 0, 1440],
])('of a thermometer that %s, no more than 12 hours are kept', (_, isLive, kept) => {
  const recent = new RecentReadings();
  for (let second = 0; second <= (14 * HOUR) / 1000; second++) {
    recent.add({ address: IGRILL, at: second * 1000, live: isLive(second), probes: [] });
  }
  expect(recent.of(IGRILL)).toHaveLength(kept);
  expect(recent.of(IGRILL).at(-1).at).toBeGreaterThan(14 * HOUR - MINUTE);
});

describe('"nothing is watching"', () => {
  const told = (home) => home.count('nothing_watching');
  const roast = async (home) => {
    await home.glide([180], 5);
    await home.wait(10);
  };
  const coolDown = async (home) => {
    await home.glide([20], 5);
    await home.wait(10);
  };

  test('is said once of meat that is on, across a restart too, and ends when it is set up', async () => {
    const home = await kitchen([5], { stored: true });
    await home.glide([45], 40);
    expect(told(home)).toBe(1);
    await home.restart();
    await home.glide([60], 15);
    expect([told(home), await home.ringing()]).toEqual([1, []]);
    await home.add(BRISKET);
    expect(await home.open()).toEqual([]);
  });

  test('is said of meat that goes on after the last food, but not of the pit that is still hot', async () => {
    const home = await kitchen([70, 120, 5]);
    await home.tell(await home.add(BRISKET), 'finish');
    await home.wait(20);
    expect(told(home)).toBe(0);
    await home.glide([undefined, undefined, 45], 40);
    expect(told(home)).toBe(1);
  });

  test('is said of a cook that only records', async () => {
    const home = await kitchen([20]);
    await home.ask('POST', 'cook');
    await roast(home);
    expect(told(home)).toBe(1);
  });

  test.each([
    [
      'a fridge whose door is left open',
      4,
      [
        [14, 15],
        [4, 15],
      ],
    ],
    ['a patio on a hot morning', 26, [[38, 90]]],
    [
      'a probe that comes out of the freezer',
      -18,
      [
        [24, 15],
        [24, 10],
      ],
    ],
    [
      'a probe that is rinsed',
      20,
      [
        [60, 1],
        [60, 1],
        [20, 2],
        [20, 10],
      ],
    ],
  ])('is not said of %s', async (_, first, moves) => {
    const home = await kitchen([first]);
    for (const [celsius, minutes] of moves) await home.glide([celsius], minutes);
    expect(told(home)).toBe(0);
  });

  test('is turned off for the kitchen oven with one tap, for good, until it is turned on again', async () => {
    const home = await kitchen([20], { stored: true });
    await roast(home);
    const [{ id }] = await home.open('nothing_watching');
    for (let phone = 0; phone < 2; phone++) await home.ask('POST', 'alerts/act', { id, action: 'mute_device' });
    await coolDown(home);
    await home.restart();
    await roast(home);
    expect([told(home), (await home.state()).devices[0].unwatchedReminder]).toEqual([1, false]);
    await home.ask('PATCH', `devices/${IGRILL}`, { unwatchedReminder: true });
    expect(told(home)).toBe(2);
  });

  test('is not said of a pit that is still hot from a cook, even after a restart, but is the next time', async () => {
    const home = await kitchen([120], { stored: true });
    await home.addPit({ probe: probe(1), low: 100 });
    await home.wait(5);
    await home.ask('POST', 'cook/end');
    await home.wait(10);
    await home.restart();
    await home.wait(10);
    await coolDown(home);
    expect(told(home)).toBe(0);
    await roast(home);
    expect(told(home)).toBe(1);
  });
});
