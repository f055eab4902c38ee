import { describe, expect, test } from 'vitest';
import { advance, dying, food, night, pit, probe, ramp, snooze, steady, target, toward, until } from './night.ts';

expect.extend({
  toBeWithin: (value, from, to) => ({
    pass: value >= from && value <= to,
    message: () => `${value} is not ${from} to ${to}`,
  }),
});
const at = (from, to, type) => [expect.toBeWithin(from, to), type];
const typesOf = (pushes) => pushes.map(([, type]) => type);

const SHOULDER = food(1, { pull: 95 });
const RANGE = pit(2, { low: 105, high: 140 });
const slowMeat = ramp(45, 6);
/** Done at minute 30, and off the heat at 33. */
const chicken = until(ramp(45, 60), 33, (since, from) => toward(from, 20, 45, since));

describe('unknown is not recovered', () => {
  test.each([
    ['its probe is unplugged', { probes: [slowMeat, until(dying(120, 30, 40), 70, () => null)] }],
    ['the link is lost', { probes: [slowMeat, dying(120, 30, 40)], linked: (minute) => minute < 70 }],
    ['the pit has long been cold', { probes: [slowMeat, dying(120, 30, 15)] }],
  ])('the alarm for a dead fire rings on when %s', (_, course) => {
    for (const setUp of [[], [pit(2)], [RANGE]]) {
      const { alarms, ended, ringing } = night({
        minutes: 300,
        does: { 0: [SHOULDER, ...setUp] },
        sleepsThrough: true,
        ...course,
      });
      const [, first] = alarms[0];
      expect([
        ringing.includes(first),
        ended.filter(([minute, type]) => type === first && minute > alarms[0][0]),
      ]).toEqual([true, []]);
    }
  });

  test('a link that comes and goes does not start the wait for an empty socket again', () => {
    const linked = (minute) => minute < 10 || minute % 0.75 >= 0.5;
    const probes = [until(slowMeat, 10, () => null)];
    expect(night({ minutes: 30, everySeconds: 15, probes, linked, does: { 0: SHOULDER } }).alarms).toEqual([
      at(10, 12, 'probe_unplugged'),
    ]);
  });

  test('food that has cooled while the link was away rings when it is back', () => {
    const probes = [until(ramp(60, 8), 60, (since, from) => toward(from, 10, 300, since))];
    const { alarms } = night({
      minutes: 130,
      probes,
      linked: (minute) => minute < 60 || minute > 110,
      does: { 0: SHOULDER },
    });
    expect(alarms).toEqual([at(61, 62, 'device_lost'), at(110, 116, 'food_cooling')]);
  });
});

describe('an acknowledgement covers what the user saw', () => {
  test('a pit that stays a little cool rings once', () => {
    expect(
      night({ minutes: 300, probes: [slowMeat, until(steady(115), 30, steady(100))], does: { 0: [SHOULDER, RANGE] } })
        .alarms,
    ).toHaveLength(1);
  });

  test('a pit that swings across its limit all night is one trouble', () => {
    const swinging = (minute) => 109 + 7 * Math.sin(minute / 4);
    expect(
      night({ minutes: 420, probes: [slowMeat, swinging], does: { 0: [SHOULDER, RANGE] } }).alarms.length,
    ).toBeWithin(1, 2);
  });

  test('opening the lid to add fuel does not ring again, and a fire that then fails does', () => {
    const cooling = until(steady(115), 20, (since) => 115 - since);
    const tended = until(cooling, 38, (since, from) =>
      since < 2 ? from - 15 * since : toward(from - 30, 118, 3, since - 2),
    );
    const { alarms } = night({
      minutes: 100,
      probes: [slowMeat, until(tended, 55, (since, from) => from - since)],
      does: { 0: [SHOULDER, RANGE] },
    });
    expect(alarms.slice(0, 2)).toEqual([at(30, 33, 'pit_low'), at(66, 80, 'pit_low')]);
  });

  test('a snoozed overshoot does not silence a grease fire', () => {
    const flaring = until(steady(144, 1), 20, (since, from) => toward(from, 300, 3, since));
    const { alarms } = night({
      minutes: 24,
      probes: [slowMeat, flaring],
      does: { 0: [SHOULDER, RANGE], 2: snooze(60) },
      sleepsThrough: true,
    });
    expect(alarms).toEqual([at(0, 1, 'target_exceeded'), at(20, 22, 'target_exceeded')]);
  });

  test('a pit probe that fell out does not cover a fire that dies hours later', () => {
    const meat = until(ramp(50, 6), 240, (since, from) => toward(from, 10, 200, since));
    const { alarms } = night({
      minutes: 300,
      probes: [meat, until(steady(120), 30, () => 18)],
      does: { 0: [SHOULDER, RANGE] },
    });
    expect(alarms).toEqual([at(30, 37, 'pit_low'), at(250, 270, expect.stringMatching(/food_cooling|pit_too_cool/))]);
  });

  test('whoever acknowledges "done" and sleeps on is warned that it is still on the heat', () => {
    const { alarms, warnings } = night({ minutes: 180, probes: [ramp(92, 3)], does: { 0: SHOULDER } });
    expect([typesOf(alarms), typesOf(warnings)]).toEqual([['target_reached'], ['target_reminder']]);
  });
});

describe('advice mutes nothing', () => {
  test('an acknowledged wrap that is never confirmed leaves the fire and the pull watched', () => {
    const does = { 0: [food(1, { wrap: 74, pull: 95 }), pit(2)] };
    expect(typesOf(night({ minutes: 240, probes: [ramp(70, 7), steady(120)], does }).alarms)).toEqual([
      'step_due',
      'target_reached',
    ]);
    expect(typesOf(night({ minutes: 80, probes: [ramp(70, 7), dying(120, 40, 30)], does }).alarms).slice(0, 2)).toEqual(
      ['step_due', 'fire_dying'],
    );
  });

  test('a rest that runs out does not replace a "done" that nobody has answered', () => {
    const plan = [
      { action: 'pull', temperature: 74 },
      { action: 'rest', minutes: 5, wake: false },
    ];
    expect(
      night({ minutes: 60, probes: [ramp(70, 20)], does: { 0: food(1, plan) }, sleepsThrough: true }).ringing,
    ).toEqual(['target_reached']);
  });

  test('a quiet step that follows an unanswered one rings too', () => {
    const plan = [
      { action: 'wrap', minutes: 10 },
      { action: 'unwrap', minutes: 10, wake: false },
      { action: 'pull', minutes: 60 },
    ];
    expect(night({ minutes: 30, probes: [], does: { 0: food(null, plan) }, sleepsThrough: true }).ringing).toEqual([
      'step_due',
    ]);
  });

  test('a probe may be out for a quarter of an hour after a step, and no longer', () => {
    const outFor = (length) => (minute) => (minute >= 32 && minute < 32 + length ? 20 : ramp(70, 8)(minute));
    const alarmsOf = (length) =>
      night({ minutes: 70, probes: [outFor(length)], does: { 0: food(1, { wrap: 74, pull: 95 }), 31: advance(1) } })
        .alarms;
    expect(typesOf(alarmsOf(10))).toEqual(['step_due']);
    expect(alarmsOf(30)).toEqual([at(25, 31, 'step_due'), at(46, 47, 'probe_out')]);
  });

  test('any heat is expected after a sear, but not before it', () => {
    const searing = until(steady(115), 42, (since, from) => toward(from, 320, 2, since));
    const setUp = [food(1, { sear: 46, pull: 54 }), RANGE];
    const course = { minutes: 55, probes: [until(ramp(26, 30), 44, (since, from) => from + since), searing] };
    expect(typesOf(night({ ...course, does: { 0: setUp, 41: advance(1) } }).alarms)).toEqual([
      'step_due',
      'target_reached',
    ]);
    expect(typesOf(night({ ...course, does: { 0: setUp } }).alarms)).toContain('target_exceeded');
  });
});

describe('one cause, one alarm', () => {
  test.each([15, 40, 150])('a fire that goes out in %i minutes is told by one rule, a few times', (tau) => {
    const meat = until(ramp(55, 8), 60 + tau / 3, (since, from) => toward(from, 12, 250, since));
    for (const setUp of [[], [pit(2)], [RANGE]]) {
      const { alarms } = night({
        minutes: 200,
        probes: [meat, dying(120, 60, tau), meat],
        does: { 0: [SHOULDER, food(3, { pull: 90 }), ...setUp] },
      });
      expect([new Set(typesOf(alarms)).size, alarms.length]).toEqual([1, expect.toBeWithin(1, 4)]);
    }
  });

  test('a link that drops all night rings once, and again for each long outage', () => {
    const isLong = (minute) => (minute > 200 && minute < 220) || (minute > 300 && minute < 320);
    const { alarms } = night({
      minutes: 400,
      probes: [slowMeat],
      linked: (minute) => minute % 10 < 8 && !isLong(minute),
      does: { 0: SHOULDER },
    });
    expect(alarms).toEqual([at(9, 10, 'device_lost'), at(200, 206, 'device_lost'), at(300, 306, 'device_lost')]);
  });
});

describe('every food has a backstop', () => {
  test.each([
    ['in the stall', until(ramp(66, 1), 120, (since, from) => toward(from, 10, 300, since)), 140, 170],
    ['early, in a frost', until(ramp(4, 30), 50, (since, from) => toward(from, 0, 200, since)), 80, 115],
    ['early, on a summer night', until(ramp(4, 30), 50, (_, from) => from), 80, 115],
  ])('a fire that dies %s rings with no pit probe', (_, meat, from, to) => {
    expect(night({ minutes: 200, probes: [meat], does: { 0: SHOULDER } }).alarms[0][0]).toBeWithin(from, to);
  });

  test.each([
    ['a stall that sags by 3 °C', { probes: [(minute) => 73 - 3 * Math.sin((Math.PI * minute) / 400)] }],
    [
      'a whole-degree stall beside a controller',
      { probes: [(minute) => Math.min(70, 62 + minute / 10), (minute) => toward(20, 107, 5, minute)] },
    ],
    [
      'a probe that is moved to a colder spot',
      { probes: [until(ramp(70, 3), 100, (since, from) => from - 9 + since / 20)] },
    ],
    [
      'a probe that goes from the room into cold meat',
      { probes: [(minute) => (minute < 5 ? 24 : toward(4, 70, 150, minute - 5))] },
    ],
    [
      'a pit that overshoots at first',
      { probes: [slowMeat, (minute) => 107 + 50 * Math.exp(-minute / 25) + 8 * Math.sin(minute / 3)] },
    ],
    [
      'a pit that is turned up to finish',
      { probes: [slowMeat, until(steady(110), 200, (since, from) => toward(from, 165, 8, since))] },
    ],
    [
      'a pit that is turned down after a hot start',
      { probes: [slowMeat, until(steady(160), 90, (since, from) => toward(from, 110, 15, since))] },
    ],
    [
      'a lid that is opened each hour',
      {
        probes: [slowMeat, (minute) => (minute > 30 ? toward(70, 115, 3, (minute % 60) - 2) : 115) + Math.sin(minute)],
      },
    ],
  ])('%s rings nothing', (_, course) => {
    const { alarms, warnings } = night({ minutes: 400, does: { 0: SHOULDER }, ...course });
    expect([alarms, warnings]).toEqual([[], []]);
  });

  test('a pit that runs away rings without a limit, but not a grill that heats up', () => {
    const runaway = until(steady(115), 60, (since, from) => toward(from, 280, 6, since));
    expect(night({ minutes: 70, probes: [slowMeat, runaway], does: { 0: SHOULDER } }).alarms[0]).toEqual(
      at(62, 67, 'pit_runaway'),
    );
    expect(
      night({ minutes: 90, probes: [null, (minute) => toward(20, 310, 12, minute)], does: { 0: pit(2) } }).alarms,
    ).toEqual([]);
  });

  test.each([
    ['beside a lively pit', [ramp(66, 1), steady(118, 4)], 1, 85, 95],
    ['in cool food with no pit probe', [ramp(25, 15)], 1, 100, 110],
    ['in tenths of a degree', [(minute) => 70 + minute / 50 + Math.sin(minute) / 10], 0.1, 175, 185],
  ])('numbers that freeze %s ring once', (_, courses, stepC, from, to) => {
    const probes = courses.map((course) => until(course, 60, (_since, frozen) => frozen));
    expect(night({ minutes: 300, probes, stepC, does: { 0: SHOULDER } }).alarms).toEqual([
      at(from, to, 'device_frozen'),
    ]);
  });

  test.each([96, 98, 100])(
    'a probe that falls into a pit of %i °C wakes the cook, who is told that it is either',
    (air) => {
      const fallen = until(ramp(84, 4), 30, (since, from) => toward(from, air, 0.3, since));
      const putBack = until(fallen, 40, (since) => 87 + since / 5);
      const { raised } = night({
        minutes: 90,
        everySeconds: 15,
        probes: [putBack],
        does: { 0: food(1, { pull: 93 }) },
      });
      const alarms = raised
        .filter(({ severity }) => severity === 'urgent')
        .map(({ minute, details }) => [minute, details.wording]);
      expect(alarms).toEqual([at(30, 32, 'done_or_out'), at(66, 71, undefined)]);
    },
  );

  test('a calibration is no cooling, and no jump', () => {
    const calibrate = (live) => live.calibrate(probe(1), -8);
    const probes = [(minute) => ramp(66, 2)(minute) - (minute > 60 ? 8 : 0)];
    const { alarms, cook } = night({ minutes: 120, probes, does: { 0: SHOULDER, 60: calibrate } });
    expect([alarms, cook.foods[0].phase]).toEqual([[], 'stall']);
  });
});

describe('a second look at the same trouble', () => {
  /** The lid is open for two minutes from `from`. */
  const withLid = (course, from) => (minute) =>
    course(minute) - (minute < from ? 0 : minute < from + 2 ? 45 : toward(45, 0, 1.5, minute - from - 2));

  test('a lid that was opened during a short dropout is still a lid, and a dead fire is still dead', () => {
    const linked = (minute) => minute < 30 || minute >= 32;
    const alarmsOf = (fire) =>
      night({ minutes: 50, probes: [slowMeat, fire], linked, does: { 0: [SHOULDER, RANGE] } }).alarms.filter(
        ([, type]) => type !== 'device_lost',
      );
    expect(alarmsOf(withLid(steady(120), 30.5))).toEqual([]);
    expect(alarmsOf(dying(120, 29.5, 10))[0]).toEqual(at(32, 35, 'pit_low'));
  });

  test('a fire that was turned down leaves the next lid its excuse', () => {
    const fire = withLid(
      until(steady(139, 0), 30, () => 112),
      41,
    );
    expect(night({ minutes: 60, probes: [slowMeat, fire], does: { 0: [SHOULDER, RANGE] } }).alarms).toEqual([]);
  });

  test('held food that cooled during a dropout is believed, and rings at its limit', () => {
    const held = until(ramp(90, 10), 35, (since, from) => toward(from, 20, 80, since));
    const { alarms } = night({
      minutes: 110,
      probes: [held, until(steady(120), 35, (since) => held(35 + since) + 2 + toward(25, 0, 5, since))],
      linked: (minute) => minute < 37 || minute >= 57,
      does: { 0: [food(1, { pull: 94, hold: 60 }), pit(2)], 35: advance(1) },
    });
    expect(typesOf(alarms).slice(0, 3)).toEqual(['target_reached', 'device_lost', 'hold_low']);
  });

  test('food that nobody took off is done again when its fire is lit again', () => {
    const meat = until(chicken, 50, (since, from) => from + since / 2);
    const fire = until(dying(130, 31, 5), 48, (since, from) => toward(from, 130, 3, since));
    const alarmsOf = (said) =>
      night({ minutes: 110, probes: [meat, fire], does: { 0: [food(1, { pull: 75 }), pit(2)], ...said } }).alarms;
    expect(alarmsOf({})).toEqual([at(29, 31, 'target_reached'), at(75, 85, 'target_reached')]);
    expect(alarmsOf({ 32: advance(1) })).toEqual([at(29, 31, 'target_reached')]);
  });

  test.each([
    ['was caught on its way into the pit', (minute) => (minute < 7 ? 57 : minute < 10 ? 220 : 43 + minute)],
    ['lay in a cool pit, and was then unplugged', (minute) => (minute < 8 ? 88 : minute < 11 ? null : 41 + minute)],
  ])('the true finish rings after a probe that %s', (_, afterwards) => {
    const steak = (minute) => (minute < 6 ? 21 + 4 * minute : afterwards(minute));
    const { alarms } = night({ minutes: 25, probes: [steak], does: { 0: food(1, { pull: 56 }) } });
    expect(alarms.at(-1)).toEqual(at(13, 16, 'target_reached'));
  });

  test.each([
    ['on the table is a warning', 18, ['probe_unplugged']],
    ['in the pit is an alarm', 125, ['probe_unplugged', 'probe_out']],
  ])('a probe that is plugged back in and lies %s', (_, celsius, expected) => {
    const probes = [
      until(
        until(ramp(55, 6), 20, () => null),
        30,
        () => celsius,
      ),
    ];
    const { alarms, raised } = night({ minutes: 40, probes, does: { 0: SHOULDER } });
    expect([typesOf(alarms), raised.at(-1).type]).toEqual([expected, 'probe_out']);
  });
});

describe('with nothing left to protect, nothing rings', () => {
  const CHICKEN = food(1, { pull: 75 });

  test.each([
    ['the thermometer is switched off at once', { probes: [chicken, steady(130)], linked: (minute) => minute < 31 }],
    ['the vents are shut', { probes: [chicken, dying(130, 33, 20)] }],
    ['the grate is burnt clean', { probes: [chicken, until(steady(130), 40, () => 320)] }],
    ['the probes are unplugged', { probes: [until(chicken, 32, () => null), until(steady(130), 32, () => null)] }],
    [
      'the food is warmed again in the oven',
      { probes: [until(chicken, 70, (since, from) => toward(from, 68, 30, since)), steady(130)] },
    ],
  ])('when %s after the last food', (_, course) => {
    const { alarms, warnings, news } = night({ minutes: 200, does: { 0: [CHICKEN, RANGE] }, ...course });
    expect([typesOf(alarms), typesOf(warnings).filter((type) => type !== 'pull_now')]).toEqual([
      ['target_reached'],
      [],
    ]);
    expect(typesOf(news).filter((type) => type === 'all_done')).toHaveLength(1);
  });

  test.each([
    ['another food is still on', { 0: [CHICKEN, food(3, { pull: 95 }), RANGE] }],
    [
      'the user keeps watching',
      { 0: [CHICKEN, RANGE], 45: (live, now) => live.update({ ...live.cook, keepWatching: true }, now) },
    ],
    ['there never was a food', { 0: RANGE }],
  ])('but a dead fire rings when %s', (_, does) => {
    const { alarms } = night({ minutes: 75, probes: [chicken, dying(125, 60, 30), slowMeat], does });
    expect(alarms.at(-1)[1]).toBe('pit_low');
  });

  test('but a held food is watched, whether or not anyone said that it is off', () => {
    const held = until(ramp(90, 10), 35, (since, from) => toward(from, 20, 300, since));
    for (const said of [{}, { 35: advance(1) }]) {
      const { alarms, warnings } = night({
        minutes: 240,
        probes: [held, dying(120, 35, 20)],
        does: { 0: [food(1, { pull: 95, hold: 60 }), RANGE], ...said },
      });
      expect([alarms, warnings]).toEqual([
        [at(26, 31, 'target_reached'), at(218, 228, 'hold_low')],
        [at(195, 212, 'hold_ending')],
      ]);
    }
  });

  test('but the next batch rings, though nobody set it up', () => {
    const batches = until(chicken, 40, (since) => (since < 3 ? 22 : 8 + (since - 3) * 2));
    const { alarms, cook } = night({ minutes: 85, probes: [batches], does: { 0: CHICKEN } });
    expect([alarms, cook.foods.map(({ phase }) => phase)]).toEqual([
      [at(29, 31, 'target_reached'), at(76, 78, 'target_reached')],
      ['finished', 'done'],
    ]);
  });
});

describe('news of a stall', () => {
  const stalls = (course) =>
    typesOf(night({ minutes: 420, ...course }).news).filter((type) => type.startsWith('stall'));

  test('comes once, though the food stalls twice', () => {
    const twice = (minute) => 66 + Math.min(Math.max(minute - 120, 0), 60) / 5 + minute / 200;
    expect(stalls({ probes: [twice], does: { 0: SHOULDER } })).toEqual(['stall_started']);
  });

  test.each([
    [
      'in a hold',
      {
        probes: [until(ramp(90, 10), 35, (since) => toward(95, 68, 30, since))],
        does: { 0: food(1, { pull: 95, hold: 60 }) },
      },
    ],
    [
      'when the target is raised',
      {
        probes: [
          until(
            () => 74,
            100,
            (since) => 74 + since / 10,
          ),
        ],
        does: { 0: target(1, { value: 74 }), 100: target(1, { value: 95 }) },
      },
    ],
    [
      'when the fire dies',
      { probes: [until(ramp(50, 20), 60, (since, from) => toward(from, 10, 200, since))], does: { 0: SHOULDER } },
    ],
  ])('does not come %s', (_, course) => {
    expect(stalls(course)).toEqual([]);
  });
});

test('of two probes the colder counts, and one that falls out rings while the other goes on', () => {
  const does = { 0: food([1, 2], { pull: 90 }) };
  expect(night({ minutes: 130, probes: [ramp(80, 10), ramp(70, 10)], does }).alarms).toEqual([
    at(116, 121, 'target_reached'),
  ]);
  const { alarms } = night({ minutes: 130, probes: [until(ramp(80, 10), 20, () => 125), ramp(70, 10)], does });
  expect(alarms).toEqual([at(20, 22, 'probe_out'), at(116, 121, 'target_reached')]);
});
