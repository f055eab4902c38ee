import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Replay } from '../../src/cook/replay.ts';
import { log, run, secondsOf, skim, through } from './support/logs.ts';
import { average, score } from './support/scoring.ts';
import { RECIPES, simulate } from './support/simulated-cooks.ts';

const HOUR = 3600;
const shoulder = simulate({ ...RECIPES.shoulder, everySeconds: 300 });
const brisket = simulate({ ...RECIPES.brisket, everySeconds: 300 });
const widthOf = ({ earliestAt, latestAt }) => (latestAt - earliestAt) / 1000;

describe('the forecast', () => {
  it.each([
    ['a steak', { ...RECIPES.steak, everySeconds: 10 }],
    ['a loin on a whole-degree probe', { ...RECIPES.loin, stepC: 1, everySeconds: 120 }],
    ['a turkey with no pit probe', { ...RECIPES.turkey, noPit: true, everySeconds: 180 }],
    ['a shoulder read once an hour', { ...RECIPES.shoulder, everySeconds: HOUR }],
    ['a water bath', { ...RECIPES.bath, everySeconds: 120 }],
  ])('closes in on the finish of %s', (_, recipe) => {
    const scores = score(simulate(recipe));
    expect(scores.every(({ answered }) => answered)).toBe(true);
    expect(average(scores.slice(1).map(({ error }) => error))).toBeLessThan(0.1);
    expect(scores.filter(({ inRange }) => inRange).length).toBeGreaterThanOrEqual(2);
  });

  it('still holds the finish in its range after a gap of two hours', () => {
    const gappy = shoulder.rows.filter(({ seconds }) => seconds < HOUR || seconds > 3 * HOUR);
    const { at, earliestAt, latestAt } = skim(gappy, 95, 4 * HOUR).freshOutlook().finish;
    expect(Math.abs(at / 1000 - shoulder.finishSeconds)).toBeLessThan(0.2 * shoulder.finishSeconds);
    expect(earliestAt / 1000).toBeLessThan(shoulder.finishSeconds);
    expect(latestAt / 1000).toBeGreaterThan(shoulder.finishSeconds);
  });

  it('takes no account of the hour that the food waited with its probe in', () => {
    const loin = simulate({ ...RECIPES.loin, everySeconds: 120, noPit: true });
    const waited = [
      ...log(HOUR - 120, 120, () => 6),
      ...loin.rows.map((row) => ({ ...row, seconds: row.seconds + HOUR })),
    ];
    const { finish } = skim(waited, 63, HOUR + loin.finishSeconds / 2).freshOutlook();
    expect(Math.abs(finish.at / 1000 - HOUR - loin.finishSeconds)).toBeLessThan(0.15 * loin.finishSeconds);
  });

  it('gives a wide range in a flat stall, and a sooner and narrower one once the food is wrapped', () => {
    const wrap = { id: 'a', kind: 'wrapped', at: 6 * HOUR * 1000, text: null, probe: null, foodId: null } as const;
    const replay = skim(brisket.rows, 93, 6 * HOUR);
    const open = replay.freshOutlook().finish;
    replay.addEvent(wrap);
    const wrapped = replay.outlook().finish;
    expect(widthOf(open)).toBeGreaterThan(3 * HOUR);
    expect(wrapped.at).toBeLessThan(open.at - HOUR * 1000);
    expect(widthOf(wrapped)).toBeLessThan(widthOf(open));
  });

  it('starts from the preset, and calls that rough', () => {
    const first = (presetId) =>
      run(
        log(0, 1, () => 5),
        { target: { value: 90, presetId } },
      ).outlook().finish;
    expect(first('pork_ribs').at).toBeLessThan(0.7 * first('brisket').at);
    expect(first('brisket').rough).toBe(true);
  });

  it('is steady from minute to minute on a whole-degree probe in a wandering pit', () => {
    const { rows } = simulate({ ...RECIPES.shoulder, stepC: 1, wanderC: 6, everySeconds: 60 });
    const replay = new Replay({ target: { value: 95 } });
    const finishes = rows.slice(0, 300).map((row) => {
      replay.feed(row);
      return replay.outlook().finish.at / 60_000;
    });
    const moves = finishes.slice(120).map((minutes, position) => Math.abs(minutes - finishes[119 + position]));
    expect(average(moves)).toBeLessThan(2);
    expect(Math.max(...moves)).toBeLessThan(15);
  });

  it('is the same each time', () => {
    expect(run(shoulder.rows, 95, 3 * HOUR).outlook()).toEqual(run(shoulder.rows, 95, 3 * HOUR).outlook());
  });

  it('gives ordered, finite times for any readings at any times', () => {
    const celsius = fc.option(fc.double({ min: -40, max: 400, noNaN: true }));
    const step = fc.record({
      wait: fc.oneof(fc.integer({ min: -100, max: 100 }), fc.integer({ min: 0, max: 20_000 })),
      meat: celsius,
      pit: celsius,
    });
    fc.assert(
      fc.property(fc.array(step, { maxLength: 10 }), fc.integer({ min: 0, max: 100 }), (steps, value) => {
        const replay = new Replay({ target: { value }, serveAt: 5_000_000 });
        let seconds = 0;
        for (const { wait, meat, pit } of steps) {
          seconds += wait;
          replay.feed({ seconds, meat, pit });
          const outlook = replay.outlook();
          JSON.stringify(outlook, (_, field) => {
            if (typeof field === 'number') expect(Number.isFinite(field)).toBe(true);
            return field;
          });
          const { earliestAt = replay.now, at = replay.now, latestAt = replay.now } = outlook?.finish ?? {};
          expect([replay.now, earliestAt, at, latestAt].toSorted((a, b) => a - b)).toEqual([
            replay.now,
            earliestAt,
            at,
            latestAt,
          ]);
        }
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});

describe('a pit that is too cool', () => {
  const meat = (s) => 65 - 60 * Math.exp(-s / 5000);

  it('is said to be so in place of a finish, until it is turned up', () => {
    const rows = log(3 * HOUR, 120, meat, through([2 * HOUR, 85], [2.2 * HOUR, 125]));
    const cool = skim(rows, 93, 2 * HOUR);
    expect(cool.outlook()).toMatchObject({ pitTooCool: true, finish: null });
    expect(cool.alerts).toMatchObject([{ type: 'pit_too_cool', severity: 'warning', celsius: 85 }]);
    expect(skim(rows, 93).outlook()).toMatchObject({ pitTooCool: false, finish: expect.any(Object) });
  });

  it('wakes the cook once when it had been hot', () => {
    const { alerts } = skim(log(3 * HOUR, 120, meat, through([HOUR, 120], [HOUR + 60, 70])), 93);
    expect(alerts.filter(({ severity }) => severity !== 'info')).toMatchObject([
      { type: 'fire_dying', severity: 'urgent' },
    ]);
  });

  it('wakes the cook when it had been only just hot enough', () => {
    const { alerts } = skim(log(3 * HOUR, 120, meat, through([HOUR, 98], [1.2 * HOUR, 88])), 93);
    expect(alerts.filter(({ severity }) => severity !== 'info')).toMatchObject([
      { type: 'pit_too_cool', severity: 'urgent' },
    ]);
  });

  it.each([
    ['is still warming up', through([0, 20], [HOUR, 120])],
    ['dips for twenty minutes', through([HOUR, 120], [HOUR + 60, 70], [HOUR + 1200, 70], [HOUR + 1260, 120])],
    ['is a sensor on the patio', () => 18],
  ])('is not seen when the pit %s', (_, pit) => {
    expect(secondsOf(skim(log(2 * HOUR, 120, meat, pit), 93), 'pit_too_cool')).toEqual([]);
  });
});
