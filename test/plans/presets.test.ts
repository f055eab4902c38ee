import { expect, test } from 'vitest';
import { HOLD, kitchen, PULL, probe, WRAP } from './kitchen.ts';

const SHIPPED = {
  brisket: ['wrap', 'pull', 'hold'],
  pulled_pork: ['wrap', 'pull', 'hold'],
  ribs_321: ['wrap', 'unwrap', 'pull'],
  reverse_sear_steak: ['sear', 'pull', 'rest'],
  whole_chicken: ['pull', 'rest'],
  whole_turkey: ['pull', 'rest'],
  salmon_hot_smoked: ['pull'],
  salmon_cold_smoked: ['pull'],
  cheese_cold_smoked: ['flip', 'pull'],
};

const actionsOf = ({ steps }) => steps.map(({ action }) => action);
const save = async (home, id, preset) =>
  (await home.ask(id ? 'PUT' : 'POST', id ? `presets/${id}` : 'presets', preset)).preset;

test.each(['C', 'F'])('every shipped plan can be cooked and saved as it is, in whole °%s', async (unit) => {
  const home = await kitchen();
  const cuts = (await home.ask('GET', `presets?unit=${unit}`)).presets.filter(({ mode }) => mode === 'fixed');
  expect(Object.fromEntries(cuts.map((cut) => [cut.id, actionsOf(cut)]))).toMatchObject(SHIPPED);
  for (const cut of cuts.filter(({ id }) => id in SHIPPED)) {
    const { id, name, steps, below, value } = cut;
    expect(await home.add({ presetId: id, unit })).toMatchObject({ name, unit, steps, below });
    const degrees = [below, ...steps.flatMap(({ temperature, above }) => [temperature, above])];
    expect(degrees.filter((number) => number !== null && !Number.isInteger(number))).toEqual([]);
    expect(await save(home, id, { name, unit, value })).toEqual(cut);
  }
});

test('no whole bird is pulled under its safe minimum', async () => {
  const home = await kitchen();
  for (const unit of ['C', 'F']) {
    const birds = (await home.ask('GET', `presets?unit=${unit}`)).presets.filter(({ id }) => id.startsWith('whole_'));
    expect(birds).toMatchObject([{ underSafeMinimum: false }, { underSafeMinimum: false }]);
  }
});

test("the user's own plan is kept across a restart, and cooks in either unit", async () => {
  const home = await kitchen([70], { stored: true });
  const steps = [{ ...WRAP, wake: false }, PULL, HOLD];
  const { id, value } = await save(home, null, { name: 'Beef cheeks', steps });
  expect(value).toBe(93);
  await home.restart();
  expect(await home.add({ presetId: id })).toMatchObject({ name: 'Beef cheeks', unit: 'C', steps });
  expect((await home.add({ presetId: id, unit: 'F' })).steps).toMatchObject([
    { temperature: 165.2 },
    { temperature: 199.4 },
    { above: 140 },
  ]);
});

test('a shipped plan can lose its wrap and be restored, and food that is on keeps its plan', async () => {
  const home = await kitchen();
  await home.add({ presetId: 'brisket', probe: probe(1) });
  await save(home, 'brisket', { name: 'Brisket', steps: [PULL, HOLD] });
  expect(actionsOf(await home.add({ presetId: 'brisket' }))).toEqual(['pull', 'hold']);
  expect(actionsOf(await home.food(0))).toEqual(SHIPPED.brisket);
  await home.ask('POST', 'presets/restore');
  expect(actionsOf(await home.add({ presetId: 'brisket' }))).toEqual(SHIPPED.brisket);
});

test('a new value moves the pull of a preset, and drops the steps that it leaves behind', async () => {
  const home = await kitchen();
  const moved = (value) => save(home, 'brisket', { name: 'Brisket', unit: 'F', value });
  expect((await moved(203)).steps).toMatchObject([{ temperature: 165 }, { temperature: 203 }, { above: 140 }]);
  expect(actionsOf(await moved(160))).toEqual(['pull', 'hold']);
});

test('a preset with a bad plan is refused', async () => {
  const refusal = await (await kitchen()).refused('POST', 'presets', { name: 'Odd', steps: [PULL, WRAP] });
  expect(refusal).toMatchObject({ code: 'invalid_plan', field: 'steps.1.temperature' });
});
