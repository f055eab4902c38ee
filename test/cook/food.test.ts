import { describe, expect, it } from 'vitest';
import { restMs } from '../../src/cook/forecast/serve-time.ts';
import { newCook } from '../../src/cook/model/cook.ts';
import { pullCelsius } from '../../src/cook/model/food.ts';
import { TARGET_DEFAULTS } from '../../src/cook/model/target.ts';
import { withTargets } from '../../src/cook/model/target-commands.ts';
import { log, run, secondsOf, skim, through } from './support/logs.ts';
import { RECIPES, simulate } from './support/simulated-cooks.ts';

const HOUR = 3600;

describe('a stall', () => {
  it.each([66, 84])('at %i °C begins and ends once, on a whole-degree probe', (level) => {
    const curve = through([0, 40], [HOUR, level], [4 * HOUR, level + 2], [4 * HOUR + (94 - level) * 400, 96]);
    const rows = log(
      6 * HOUR,
      240,
      (s) => Math.round(curve(s)),
      () => 120,
    );
    const replay = skim(rows, 96);
    expect(secondsOf(replay, 'stall_started').map((s) => Math.round(s / HOUR))).toEqual([2]);
    expect(secondsOf(replay, 'stall_ended').map((s) => Math.floor(s / HOUR))).toEqual([4]);
    expect(skim(rows, 96, 3 * HOUR).outlook().phase).toBe('stall');
    expect(skim(rows, 96, 4.75 * HOUR).outlook()).toMatchObject({
      phase: 'finishing',
      ratePerHour: expect.closeTo(9, -0.8),
    });
  });

  it('is not seen in food that creeps up on its water bath', () => {
    const rows = log(
      4 * HOUR,
      300,
      (s) => 70 - 60 * Math.exp(-s / 3000),
      () => 70,
    );
    expect(secondsOf(skim(rows, 69.9), 'stall_started')).toEqual([]);
  });
});

describe('carry-over', () => {
  const loin = { ...RECIPES.loin, everySeconds: 60 };

  it.each([loin, { ...RECIPES.turkey, everySeconds: 120 }])(
    'lands food on $targetC °C when the advice is followed',
    (recipe) => {
      const advice = run(simulate(recipe).rows, recipe.targetC).alerts.find(({ type }) => type === 'pull_now');
      expect(advice.celsius).toBeLessThan(recipe.targetC - 3);
      const { rows, peakC } = simulate({ ...recipe, pullAtC: advice.celsius });
      expect(Math.abs(peakC - recipe.targetC)).toBeLessThan(3);
      const rested = run(rows, recipe.targetC);
      expect(rested.outlook()).toMatchObject({
        phase: 'resting',
        finish: null,
        restPeakCelsius: expect.closeTo(peakC, 0),
      });
      expect(rested.alerts.filter(({ type }) => type === 'rest_peak')).toMatchObject([
        { celsius: expect.closeTo(peakC, 0) },
      ]);
    },
  );

  it('warns when the food peaks short of its target', () => {
    const { rows } = simulate({ ...loin, pullAtC: 55 });
    const { seconds: pulledAt } = rows.find(({ meat }) => meat >= 55);
    const replay = run(rows, 63, pulledAt);
    replay.advance();
    replay.feed(...rows.filter(({ seconds }) => seconds > pulledAt));
    const later = replay.alerts.filter(({ raisedAt, severity }) => raisedAt > pulledAt * 1000 && severity !== 'info');
    expect(later).toMatchObject([{ type: 'rest_peak', severity: 'warning' }]);
  });

  it.each([
    ['poultry short of its safe minimum', { ...RECIPES.turkey, targetC: 75 }, 'chicken_breast'],
    ['barbecue', RECIPES.shoulder, null],
    ['food in a water bath', RECIPES.bath, null],
  ])('never advises pulling %s', (_, recipe, presetId) => {
    const { rows, targetC } = simulate({ ...recipe, everySeconds: 240 });
    expect(secondsOf(run(rows, { target: { value: targetC, presetId } }), 'pull_now')).toEqual([]);
  });
});

describe('a serve time', () => {
  const { rows, finishSeconds } = simulate({ ...RECIPES.loin, everySeconds: 120 });
  const served = (seconds, until) => run(rows, { target: { value: 63 }, serveAt: seconds * 1000 }, until);

  it('allows for a rest that grows with the cook', () => {
    expect([9, 47, 180, 960].map((minutes) => restMs(minutes * 60_000) / 60_000)).toEqual([5, 10, 30, 60]);
  });

  it('is on time, at risk or late, rest included', () => {
    const halfway = (seconds) => served(seconds, finishSeconds / 2).outlook();
    const { serve, finish } = halfway(2 * finishSeconds);
    expect(serve).toMatchObject({ verdict: 'on_time', readyAt: finish.at + serve.restSeconds * 1000 });
    expect(halfway(serve.readyAt / 1000 + 60).serve).toMatchObject({ verdict: 'at_risk', spareSeconds: 60 });
    expect(halfway(finish.at / 1000 + 60).serve.verdict).toBe('late');
  });

  it('alerts once when the cook slips, and not while it holds', () => {
    const serveAt = finishSeconds * 1.5;
    expect(secondsOf(served(serveAt, Infinity), 'running_late')).toEqual([]);
    const weakFire = simulate({ ...RECIPES.loin, pitC: 95, everySeconds: 120 }).rows;
    const [alert, ...more] = secondsOf(
      run(weakFire, { target: { value: 63 }, serveAt: serveAt * 1000 }),
      'running_late',
    );
    expect(alert).toBeLessThan(serveAt - HOUR);
    expect(more).toEqual([]);
  });
});

it.each([
  [{ value: 200, unit: 'F' }, 93.3],
  [{ mode: 'range', low: 54, high: 57 }, 54],
  [{ value: 74, label: 'Grilled chicken' }, 74],
  [{ value: 90, label: 'Grill' }, null],
  [{ value: 120 }, 120],
  [{ value: 90, probeIndex: 101 }, null],
  [{ mode: 'range', low: 70, high: 90 }, null],
  [{ label: 'Brisket' }, null],
])('takes the target %j for food to be done at %s', (settings, pull) => {
  const target = { ...TARGET_DEFAULTS, address: 'A', probeIndex: 1, ...settings };
  const [food] = withTargets(newCook(0), [target]).foods;
  expect(food ? pullCelsius(food) : null).toEqual(pull && expect.closeTo(pull, 1));
});
