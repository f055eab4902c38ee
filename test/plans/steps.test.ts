import { describe, expect, test } from 'vitest';
import { HOUR } from '../../src/common/clock.ts';
import { english } from '../../src/locales/catalogue.ts';
import { BRISKET, doneBrisket, HOLD, kitchen, PULL, probe, progressOf, WRAP } from './kitchen.ts';

const RIBS = { presetId: 'ribs_321', probe: null };
const dueMinutes = async (home) => (await home.food()).steps.map(({ dueAt }) => dueAt && home.minuteOf(dueAt));

describe('a brisket', () => {
  test('in °F is wrapped, pulled, held and served, and only the pull says "done"', async () => {
    const home = await kitchen([72]);
    const steps = [
      { action: 'wrap', temperature: 165 },
      { action: 'pull', temperature: 203 },
      { action: 'hold', above: 140 },
    ];
    const food = await home.add({ ...BRISKET, presetId: 'brisket', weightKg: 6, unit: 'F', steps });
    expect(await home.cook()).toMatchObject({
      watching: true,
      foods: [{ id: food.id, unit: 'F', weightKg: 6, steps }],
    });

    await home.heat(73);
    expect(await home.ringing()).toEqual([]);
    await home.heat(74);
    expect((await home.open('step_due')).map(({ title }) => english(title))).toEqual(['Wrap Brisket']);
    expect(await home.ringing()).toEqual(['step_due']);
    await home.tell(food, 'advance');
    await home.heat(94);
    expect([await home.ringing(), home.count('target_reached')]).toEqual([[], 0]);

    await home.heat(95);
    expect(await home.ringing()).toEqual(['target_reached']);
    expect(await home.tell(food, 'advance')).toMatchObject({ phase: 'holding' });
    await home.heat(61);
    expect([await home.ringing(), home.count('hold_ending')]).toEqual([[], 1]);
    await home.heat(60);
    expect(await home.ringing()).toEqual(['hold_low']);
    expect(await home.tell(food, 'advance')).toMatchObject({ phase: 'finished', next: null });
    expect(await home.ringing()).toEqual([]);
    expect(await home.cook()).toMatchObject({ watching: false, idle: true });
  });

  test.each([
    ['sleeps through the wrap', () => {}],
    ['acknowledges the wrap and falls asleep', (home) => home.acknowledge()],
  ])('still wakes at the pull whoever %s', async (_, answer) => {
    const home = await kitchen([88]);
    await home.add(BRISKET);
    await home.wait(1);
    await answer(home);
    expect(await home.progress()).toEqual(['wrap due', 'pull', 'hold']);
    await home.heat(93);
    expect(await home.ringing()).toEqual(['target_reached']);
    expect(await home.progress()).toEqual(['wrap skipped', 'pull due', 'hold']);
  });

  test('is held once it is past its peak, though nobody said that it came off', async () => {
    const [home] = await doneBrisket();
    await home.acknowledge();
    await home.heat(80);
    expect((await home.food()).phase).toBe('holding');
    await home.heat(59);
    expect(await home.ringing()).toEqual(['hold_low']);
  });

  test('may be out for the wrap, with the lid open, without an alarm', async () => {
    const home = await kitchen([74, 120]);
    const food = await home.add(BRISKET);
    await home.addPit({ probe: probe(2), low: 100, high: 140 });
    await home.wait(5);
    await home.tell(food, 'advance');
    await home.glide([22, 70], 1);
    await home.wait(6);
    expect(await home.ringing()).toEqual([]);
    await home.wait(15);
    expect(await home.ringing()).toContain('probe_out');
  });
});

describe('saying that a step is done', () => {
  test('on two phones does one step', async () => {
    const home = await kitchen([74]);
    const food = await home.add(BRISKET);
    await home.wait(1);
    const [alert] = await home.open('step_due');
    await home.ask('POST', 'alerts/act', { id: alert.id, action: 'advance' });
    const once = await home.food();
    await home.wait(1);
    await home.ask('POST', 'alerts/act', { id: alert.id, action: 'advance' });
    await home.tell(food, 'advance', { stepId: alert.stepId });
    expect((await home.food()).steps).toEqual(once.steps);
    expect(progressOf(once)).toEqual(['wrap done', 'pull', 'hold']);
  });

  test('twice by mistake can be undone, and the pull is armed again', async () => {
    const home = await kitchen([90]);
    const food = await home.add(BRISKET);
    await home.tell(food, 'advance');
    expect(await home.tell(food, 'advance')).toMatchObject({ phase: 'holding' });
    const undone = await home.tell(food, 'undo');
    expect(undone).toMatchObject({ phase: 'heating', offAt: null });
    expect(progressOf(undone)).toEqual(['wrap done', 'pull', 'hold']);
    await home.heat(93);
    expect(await home.ringing()).toEqual(['target_reached']);
  });

  test('out of turn skips those before it, and undoing brings them back', async () => {
    const home = await kitchen();
    const food = await home.add(BRISKET);
    const pulled = await home.tell(food, 'advance', { stepId: food.steps[1].id });
    expect(progressOf(pulled)).toEqual(['wrap skipped', 'pull done', 'hold']);
    expect(progressOf(await home.tell(food, 'undo'))).toEqual(['wrap', 'pull', 'hold']);
    expect(await home.refused('POST', `cook/foods/${food.id}/undo`)).toMatchObject({ code: 'invalid_action' });
  });

  test('is refused for a step or a food that is gone', async () => {
    const home = await kitchen();
    const { id } = await home.add(BRISKET);
    const gone = { status: 404, code: 'not_found' };
    expect(await home.refused('POST', `cook/foods/${id}/advance`, { stepId: 'old' })).toMatchObject(gone);
    expect(await home.refused('POST', 'cook/foods/old/advance')).toMatchObject(gone);
  });

  test('from a page that is out of date does not bring finished food back', async () => {
    const home = await kitchen();
    const food = await home.add({ steps: [{ action: 'flip', minutes: 5 }] });
    const finished = await home.tell(food, 'finish');
    expect(await home.tell(food, 'advance', { stepId: food.steps[0].id })).toEqual(finished);
  });
});

describe('finishing a food', () => {
  test('ends its alarm and all that was to come', async () => {
    const [home, food] = await doneBrisket();
    expect(progressOf(await home.tell(food, 'finish'))).toEqual(['wrap done', 'pull skipped', 'hold skipped']);
    await home.glide([50], 10);
    expect(await home.ringing()).toEqual([]);
  });

  test.each([
    [0, ['wrap', 'pull', 'hold'], 'heating'],
    [1, ['wrap done', 'pull', 'hold'], 'heating'],
    [2, ['wrap done', 'pull done', 'hold'], 'holding'],
  ])('by mistake after %i steps can be undone, and those stay done', async (done, progress, phase) => {
    const home = await kitchen();
    const food = await home.add(BRISKET);
    for (let step = 0; step < done; step++) await home.tell(food, 'advance');
    await home.wait(1);
    await home.tell(food, 'finish');
    const undone = await home.tell(food, 'undo');
    expect([progressOf(undone), undone.phase, undone.endedAt]).toEqual([progress, phase, null]);
  });

  test('is what advancing does to one without steps', async () => {
    const home = await kitchen();
    const food = await home.add({ name: 'Onions' });
    expect((await home.tell(food, 'advance')).phase).toBe('finished');
    expect((await home.tell(food, 'undo')).phase).toBe('heating');
  });
});

describe('a step', () => {
  test.each([
    ['wrap', 'Wrap Ham', "I've wrapped it"],
    ['unwrap', 'Unwrap Ham', "I've unwrapped it"],
    ['flip', 'Flip Ham', "I've flipped it"],
    ['sear', 'Sear Ham', "I'm searing it"],
    ['sauce', 'Sauce Ham', "I've sauced it"],
    ['pull', 'Ham: done', "I've taken it off"],
    ['rest', 'Ham: the rest is over', 'It has rested'],
    ['hold', 'Ham: the hold is over', "I've served it", { above: 60 }],
    ['custom', 'Ham: Add the pineapple', "I've done it", { text: 'Add the pineapple' }],
  ])('to %s rings in its own words, with its own button', async (action, title, button, more = {}) => {
    const home = await kitchen();
    await home.add({ name: 'Ham', probe: probe(1), steps: [{ action, minutes: 2, ...more }] });
    await home.wait(1.9);
    expect(await home.open()).toEqual([]);
    await home.wait(0.1);
    const [alert] = await home.open();
    expect([english(alert.title), alert.actions.map(({ label }) => english(label))]).toEqual([title, [button]]);
    expect(await home.ringing()).toEqual([action === 'pull' ? 'target_reached' : 'step_due']);
  });

  test('that need not wake is told quietly', async () => {
    const home = await kitchen([74]);
    await home.add({ ...BRISKET, steps: [{ ...WRAP, wake: false }, PULL] });
    await home.wait(1);
    expect(await home.open()).toMatchObject([{ type: 'step_due', severity: 'info' }]);
  });

  test.each([
    ['temperature', 74, 3],
    ['time', 72, 10],
  ])('with a temperature and a time is due at the first: the %s', async (_, celsius, minute) => {
    const home = await kitchen();
    await home.add({ ...BRISKET, steps: [{ ...WRAP, minutes: 10 }, PULL] });
    await home.heat(celsius);
    await home.wait(10);
    expect((await dueMinutes(home))[0]).toBe(minute);
  });

  test('counts its minutes from when the one before was done, or else from when that fell due', async () => {
    const home = await kitchen();
    const steps = ['wrap', 'unwrap', 'pull'].map((action) => ({ action, minutes: 10 }));
    const food = await home.add({ steps });
    await home.wait(14);
    const { next } = await home.tell(food, 'advance');
    expect([next.due, home.minuteOf(next.expectedAt)]).toEqual([false, 24]);
    await home.wait(25);
    expect(await dueMinutes(home)).toEqual([10, 24, 34]);
    expect(await home.ringing()).toEqual(['target_reached']);
  });

  test('after the pull does not end the ringing of "done"', async () => {
    const home = await kitchen([73]);
    await home.add({ presetId: 'whole_chicken', unit: 'C', probe: probe(1) });
    await home.heat(74);
    await home.wait(16);
    expect(await home.progress()).toEqual(['pull due', 'rest due']);
    expect(await home.ringing()).toEqual(['target_reached']);
  });

  test('to sear makes any heat expected, and the steak is still called done', async () => {
    const home = await kitchen([45, 110]);
    const food = await home.add({ presetId: 'reverse_sear_steak', unit: 'C', probe: probe(1) });
    await home.addPit({ probe: probe(2), low: 95, high: 130 });
    await home.heat(46);
    await home.tell(food, 'advance');
    await home.glide([47, 330], 5);
    await home.glide([50], 14);
    expect(await home.ringing()).toEqual([]);
    await home.heat(54);
    expect(await home.ringing()).toEqual(['target_reached']);
  });
});

test('cheese in cold smoke rings at its ceiling, and is not called done', async () => {
  const home = await kitchen([26]);
  await home.add({ presetId: 'cheese_cold_smoked', unit: 'C', probe: probe(1) });
  await home.heat(29);
  expect(await home.ringing()).toEqual([]);
  await home.heat(30);
  expect(await home.ringing()).toEqual(['too_warm']);
  await home.heat(27);
  expect([await home.ringing(), home.count('target_reached')]).toEqual([[], 0]);
});

test('food that is only kept warm is held from the start', async () => {
  const home = await kitchen([63]);
  expect(await home.add({ probe: probe(1), steps: [HOLD] })).toMatchObject({ phase: 'holding' });
  await home.heat(60);
  expect(await home.ringing()).toEqual(['hold_low']);
});

describe('in the middle of a plan', () => {
  test('a restart keeps what is done, what rings and what is held', async () => {
    const [home, food] = await doneBrisket({ stored: true });
    const { steps } = await home.food();
    await home.restart(2);
    expect([(await home.food()).steps, await home.ringing()]).toEqual([steps, ['target_reached']]);
    await home.tell(food, 'advance');
    await home.heat(63);
    await home.restart();
    await home.heat(60);
    expect([await home.ringing(), home.count('target_reached')]).toEqual([['hold_low'], 1]);
  });

  test('a step that fell due while Pitwatch was down rings at once, and puts off no other', async () => {
    const home = await kitchen([70], { stored: true });
    await home.add(RIBS);
    await home.restart(200);
    expect(await home.ringing()).toEqual(['step_due']);
    await home.restart(101);
    expect(await dueMinutes(home)).toEqual([180, 300, null]);
  });

  test.each([5, -5])('setting the clock by %i hours changes no wait', async (hours) => {
    const home = await kitchen();
    const food = await home.add({ steps: ['wrap', 'pull'].map((action) => ({ action, minutes: 10 })) });
    for (const type of ['step_due', 'target_reached']) {
      await home.wait(4);
      home.clock.jump(hours * HOUR);
      await home.wait(5.5);
      expect(await home.ringing()).toEqual([]);
      await home.wait(1);
      expect(await home.ringing()).toEqual([type]);
      await home.tell(food, 'advance');
    }
  });
});
