import { describe, expect, test } from 'vitest';
import { FOOD_DEFAULTS, newFood } from '../../src/cook/model/food-commands.ts';
import { SECOND_IGRILL, START } from '../support/app.ts';
import { BRISKET, doneBrisket, HOLD, kitchen, PULL, probe, progressOf, WRAP } from './kitchen.ts';

const pullAt = (temperature) => ({ action: 'pull', temperature });
const STEAK = { name: 'Steak', probe: probe(1), steps: [pullAt(54)] };

describe('probes', () => {
  test('a food by the clock needs none, nor a thermometer', async () => {
    const home = await kitchen();
    home.grill.leave();
    await home.wait(3);
    await home.add({ name: 'Bread', steps: [{ action: 'pull', minutes: 10 }] });
    expect(await home.cook()).toMatchObject({ watching: true, devices: [], targets: [], foods: [{ probe: null }] });
    await home.wait(10);
    expect(await home.ringing()).toEqual(['target_reached']);
  });

  test('a food by temperature that has none is not watched, and says so until it gets one', async () => {
    const home = await kitchen();
    const food = await home.add({ ...BRISKET, probe: null });
    await home.wait(16);
    expect([(await home.cook()).watching, (await home.open('no_probe')).length]).toEqual([false, 1]);
    await home.edit(food, { probe: probe(1) });
    await home.wait(1);
    expect([(await home.cook()).watching, await home.open('no_probe')]).toEqual([true, []]);
  });

  test('of two, the colder counts', async () => {
    const home = await kitchen([72, 68]);
    await home.add({ name: 'Turkey', probes: [probe(1), probe(2)], steps: [pullAt(74)] });
    await home.glide([77, 73], 5);
    expect([(await home.food()).celsius, await home.ringing()]).toEqual([73, []]);
    await home.glide([78, 74], 1);
    expect([await home.ringing(), home.count('target_reached')]).toEqual([['target_reached'], 1]);
  });

  test('a food that is moved to another thermometer keeps its plan, and the old probe says nothing', async () => {
    const home = await kitchen([90]);
    const food = await home.add(BRISKET);
    await home.tell(food, 'advance');
    const other = await home.app.addIgrill([90], { address: SECOND_IGRILL });
    await home.wait(2);
    const moved = await home.edit(food, { probe: probe(1, SECOND_IGRILL) });
    expect(moved.placements).toMatchObject([{ to: moved.placements[1].from }, { address: SECOND_IGRILL, to: null }]);
    expect((await home.cook()).targets).toMatchObject([{ address: SECOND_IGRILL, value: 93 }]);
    await home.heat(95);
    expect(await home.ringing()).toEqual([]);
    for (const celsius of [91, 92, 93]) await other.set(celsius).then(() => home.wait(1));
    expect([await home.progress(), await home.ringing()]).toEqual([
      ['wrap done', 'pull due', 'hold'],
      ['target_reached'],
    ]);
  });

  test("a pit's probe, or one that does not exist, is refused", async () => {
    const home = await kitchen([70, 120]);
    await home.addPit({ probe: probe(2), low: 100 });
    const on = (where) => home.refused('POST', 'cook/foods', { ...BRISKET, probe: where });
    expect(await on(probe(2))).toMatchObject({ status: 409, code: 'probe_in_use', field: 'probe' });
    expect(await on(probe(9))).toMatchObject({ status: 404, code: 'not_found' });
    expect(await on(probe(1, SECOND_IGRILL))).toMatchObject({ status: 404, code: 'device_not_found' });
  });

  test('a second probe is not taken from its food before now', async () => {
    const home = await kitchen([20, 40]);
    await home.addPit({ probe: probe(4), low: 100 });
    await home.glide([35], 15);
    await home.add({ ...STEAK, probe: probe(2) });
    await home.wait(1);
    const roast = await home.add({ probes: [probe(1), probe(2)], steps: [PULL] });
    expect(roast.placements.map(({ from }) => home.minuteOf(from))).toEqual([1, 16]);
    expect(home.minuteOf((await home.food(0)).placements[0].to)).toBe(16);
  });
});

describe('the next piece', () => {
  test('on the same probe is a new food by itself, with its own alarm and statistics', async () => {
    const home = await kitchen([44]);
    const first = await home.add(STEAK);
    await home.heat(54);
    await home.tell(first, 'advance');
    await home.glide([10], 1);
    await home.wait(2);
    await home.glide([54], 22);
    const { foods } = await home.cook();
    expect(foods).toMatchObject([
      { phase: 'finished', probe: null },
      { name: 'Steak', phase: 'done' },
    ]);
    expect(await home.ringing()).toEqual(['target_reached']);
    const [one, two] = (await home.statistics()).foods;
    expect(one).toMatchObject({ foodId: first.id, startC: 45, maxC: 54, secondsHeld: null });
    expect(two).toMatchObject({ foodId: foods[1].id, maxC: 54 });
    // The probe is believed to be in the new piece only once that has begun to climb.
    expect(two.startC).toBeLessThan(20);
    expect([one, two].map(({ secondsToDone }) => Math.round(secondsToDone / 60))).toEqual([9, 19]);
  });

  test('does not inherit the "done" of the food before, nor its events', async () => {
    const home = await kitchen([73]);
    const chicken = await home.add({ name: 'Chicken', probe: probe(1), steps: [pullAt(74)] });
    const { id } = await home.cook();
    const note = (more = {}) => home.ask('POST', `cooks/${id}/events`, { kind: 'spritzed', probe: probe(1), ...more });
    await note();
    await home.heat(74);
    await home.glide([12], 1);
    const steak = await home.add(STEAK);
    await home.wait(1);
    await note();
    await note({ at: new Date(START + 30_000).toISOString() });
    await home.glide([30], 10);
    expect(await home.ringing()).toEqual([]);
    const { foods, events } = await home.cook();
    expect(foods.map(({ phase }) => phase)).toEqual(['finished', 'heating']);
    expect(events.map(({ foodId }) => foodId).sort()).toEqual([chicken.id, chicken.id, steak.id].sort());
  });
});

test('the statistics of a brisket give its whole time on the heat and in the cooler', async () => {
  const [home, food] = await doneBrisket();
  await home.tell(food, 'advance');
  await home.heat(75);
  await home.tell(food, 'advance');
  await home.glide([20], 2);
  const { id } = (await home.ask('POST', 'cook/end')).cook;
  expect((await home.statistics(id)).foods).toMatchObject([
    { secondsOnHeat: 7 * 60, secondsHeld: 18 * 60, startC: 89, maxC: 93, lowestHeldC: 75 },
  ]);
});

test('noting a wrap does the wrap of the plan', async () => {
  const home = await kitchen([74]);
  const food = await home.add(BRISKET);
  await home.wait(1);
  const { event } = await home.ask('POST', `cooks/${(await home.cook()).id}/events`, { kind: 'wrapped' });
  expect([await home.progress(), await home.ringing()]).toEqual([['wrap done', 'pull', 'hold'], []]);
  expect(event.foodId).toBe(food.id);
});

test('a food that is deleted takes its alarm and its timers along', async () => {
  const [home, food] = await doneBrisket();
  await home.ask('POST', 'cook/timers', { foodId: food.id, durationSecs: 600 });
  await home.ask('DELETE', `cook/foods/${food.id}`);
  expect(await home.cook()).toMatchObject({ foods: [], targets: [], namedTimers: [], watching: false });
  expect(await home.ringing()).toEqual([]);
});

describe('changing a plan', () => {
  test('keeps what is done, whether or not the steps are sent back with their ids', async () => {
    const [home, food] = await doneBrisket();
    const { steps } = await home.food();
    expect((await home.edit(food, { steps })).steps).toEqual(steps);
    expect((await home.edit(food, { steps: [WRAP, PULL, HOLD] })).steps).toEqual(steps);
    expect((await home.edit(food, { name: 'Flat' })).steps).toEqual(steps);
    await home.wait(1);
    expect([await home.ringing(), home.count('target_reached')]).toEqual([['target_reached'], 1]);
  });

  test('by raising the pull ends "done" until it gets there', async () => {
    const [home, food] = await doneBrisket();
    const raised = await home.edit(food, { steps: [WRAP, pullAt(96), HOLD] });
    expect([progressOf(raised), raised.phase, await home.ringing()]).toEqual([
      ['wrap done', 'pull', 'hold'],
      'heating',
      [],
    ]);
    await home.heat(96);
    expect(await home.ringing()).toEqual(['target_reached']);
  });

  test('by turning off the wrap ends its alarm, and turning it on after the pull asks for nothing', async () => {
    const home = await kitchen([91]);
    const food = await home.add(BRISKET);
    await home.wait(1);
    await home.edit(food, { steps: [PULL, HOLD] });
    expect(await home.ringing()).toEqual([]);
    await home.heat(93);
    expect(progressOf(await home.edit(food, { steps: [WRAP, PULL] }))).toEqual(['wrap skipped', 'pull due']);
  });

  test('by adding a hold to finished food watches it again', async () => {
    const [home, food] = await doneBrisket({}, { ...BRISKET, steps: [WRAP, PULL] });
    expect((await home.tell(food, 'advance')).phase).toBe('finished');
    expect(await home.edit(food, { steps: [WRAP, PULL, HOLD] })).toMatchObject({ phase: 'holding', endedAt: null });
  });

  test.each([
    ['alone', {}, 73.9],
    ['with whole degrees', { steps: [pullAt(74), HOLD] }, 74],
  ])('to another unit, %s, does not put held food back on the heat', async (_, more, temperature) => {
    const home = await kitchen([74]);
    const steps = [pullAt(165), { action: 'hold', above: 140 }];
    const food = await home.add({ probe: probe(1), unit: 'F', steps, below: 212, preAlertOffset: 9 });
    await home.tell(food, 'advance');
    expect(await home.edit(food, { unit: 'C', ...more })).toMatchObject({
      ...{ phase: 'holding', unit: 'C', below: 100, preAlertOffset: 5 },
      steps: [{ temperature }, HOLD],
    });
  });

  test("without a unit is in the food's own", async () => {
    const home = await kitchen();
    const food = await home.add({ presetId: 'brisket', unit: 'F', probe: probe(1) });
    expect(await home.edit(food, { steps: [pullAt(203)] })).toMatchObject({ unit: 'F', steps: [pullAt(203)] });
  });

  test('by copying a step gives the copy an id of its own', async () => {
    const home = await kitchen();
    const food = await home.add({ steps: [{ action: 'flip', minutes: 5 }] });
    const [flip] = (await home.tell(food, 'advance')).steps;
    const copied = await home.edit(food, { steps: [flip, flip] });
    expect([progressOf(copied), new Set(copied.steps.map(({ id }) => id)).size]).toEqual([['flip done', 'flip'], 2]);
  });

  test('to an earlier start brings its timed step forward', async () => {
    const home = await kitchen();
    const food = await home.add({ presetId: 'ribs_321' });
    const { next } = await home.edit(food, { startedAt: new Date(START - 3_600_000).toISOString() });
    expect(home.minuteOf(next.expectedAt)).toBe(120);
  });
});

test('a bad plan gets a coded error that names the field, and neither starts a cook nor changes one', async () => {
  const flip = { action: 'flip', minutes: 5 };
  const faults = [
    [{ steps: [{ action: 'wrap' }] }, 'invalid_plan', 'steps.0.temperature'],
    [{ steps: [PULL, WRAP] }, 'invalid_plan', 'steps.1.temperature'],
    [{ steps: [PULL, PULL] }, 'invalid_plan', 'steps.1.action'],
    [{ steps: [HOLD, PULL] }, 'invalid_plan', 'steps.0.action'],
    [{ steps: [PULL, { action: 'hold' }] }, 'invalid_plan', 'steps.1.above'],
    [{ steps: [PULL, { ...HOLD, above: 93 }] }, 'invalid_plan', 'steps.1.above'],
    [{ steps: [PULL, { ...HOLD, temperature: 60 }] }, 'invalid_plan', 'steps.1.temperature'],
    [{ steps: [{ ...WRAP, above: 60 }] }, 'invalid_plan', 'steps.0.above'],
    [{ steps: [PULL, { action: 'rest', temperature: 95 }] }, 'invalid_plan', 'steps.1.temperature'],
    [{ steps: [{ action: 'custom', minutes: 5, text: ' ' }] }, 'invalid_plan', 'steps.0.text'],
    [{ steps: [PULL], below: 30 }, 'invalid_plan', 'steps.0.temperature'],
    [{ steps: Array(21).fill(flip) }, 'invalid_plan', 'steps'],
    [{ steps: [{ action: 'baste', minutes: 5 }] }, 'invalid_payload', 'steps.0.action'],
    [{ steps: [{ ...flip, minutes: -1 }] }, 'invalid_payload', 'steps.0.minutes'],
    [{ steps: [pullAt('93')] }, 'invalid_payload', 'steps.0.temperature'],
    [{ weightKg: 0 }, 'invalid_payload', 'weightKg'],
    [{ presetId: 'pit_roasting' }, 'invalid_payload', 'presetId'],
    [{ probe: probe(1), probes: [probe(2)] }, 'invalid_payload', 'probes'],
    [{ probes: [1, 2, 3].map((index) => probe(index)) }, 'invalid_payload', 'probes'],
    [{ startedAt: '2030-01-01T00:00:00Z' }, 'invalid_payload', 'startedAt'],
    [{ pitId: 'gone' }, 'not_found', 'pitId'],
  ];
  const home = await kitchen();
  const tryAll = async (method, path) => {
    for (const [body, code, field] of faults) {
      expect(await home.refused(method, path, body), JSON.stringify(body)).toMatchObject({ code, field });
    }
  };
  await tryAll('POST', 'cook/foods');
  expect(await home.cook()).toBeNull();
  await tryAll('PATCH', `cook/foods/${(await home.add(BRISKET)).id}`);
});

test('a cook takes 200 foods and no more, and a plan 20 steps', async () => {
  const home = await kitchen();
  await home.add({ steps: Array(20).fill({ action: 'flip', minutes: 5 }) });
  // Adding each by a request would take seconds.
  const others = Array.from({ length: 198 }, () => newFood(FOOD_DEFAULTS, START));
  home.app.operations.cook.setUp({ probes: [], change: (cook) => ({ ...cook, foods: [...cook.foods, ...others] }) });
  await home.add({});
  expect((await home.refused('POST', 'cook/foods', {})).error).toBe('A cook can have 200 foods');
});
