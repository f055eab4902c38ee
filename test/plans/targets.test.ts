import { describe, expect, test } from 'vitest';
import { GRILL, PROBE_1 } from '../home-assistant/support/house.ts';
import { IGRILL } from '../support/app.ts';
import { BRISKET, doneBrisket, HOLD, houseWithApi, kitchen, PULL, probe, progressOf, WRAP } from './kitchen.ts';

const RELEASED = {
  ...{ address: IGRILL, probeIndex: 1, mode: 'fixed', unit: 'C', value: null, low: null, high: null },
  ...{ preAlertOffset: 5, reminderIntervalSecs: 0, label: null, presetId: null },
};

/** A client of the iGrill API, which changes one target by sending back all that it has read. */
async function iGrillClient(home) {
  const { request, received } = await home.app.connect();
  const read = async () => (await request('status_request')).payload.activeTargets;
  const resend = async (change = {}) => {
    const targets = (await read()).map((target) => ({ ...target, ...change[target.probe_index] }));
    expect((await request('target_update_request', { targets })).type).toBe('target_update_ack');
  };
  return { request, received, read, resend };
}

test.each([
  [{ value: 165, unit: 'F', label: 'Thighs', preAlertOffset: 10, reminderIntervalSecs: 60 }, 'food'],
  [{ label: 'Only a label' }, 'food'],
  [{ mode: 'range', low: 54, high: 57 }, 'food'],
  [{ mode: 'range', low: 70, high: 95, presetId: 'brisket', label: 'Brisket', value: 93 }, 'food'],
  [{ mode: 'range', low: 225, high: 275, unit: 'F' }, 'pit'],
  [{ mode: 'range', low: 60, high: 90 }, 'pit'],
  [{ mode: 'range', low: 20, high: 28, label: 'Smoker' }, 'pit'],
  [{ value: 150, label: 'Pit' }, 'pit'],
])('the target %o makes a %s, and reads back as it was given', async (target, kind) => {
  const { foods, pits, targets } = await (await kitchen([40])).target(1, target);
  expect([foods.length, pits.length]).toEqual(kind === 'food' ? [1, 0] : [0, 1]);
  expect(targets).toEqual([{ ...RELEASED, ...target }]);
});

describe('a fixed target', () => {
  test('from a food preset is one pull, with no wrap and no hold', async () => {
    const { foods } = await (await kitchen()).target(1, { presetId: 'brisket' });
    expect(foods).toMatchObject([{ name: 'Brisket', presetId: 'brisket', steps: [PULL] }]);
  });

  test('on a food with a plan moves its pull, and keeps the rest', async () => {
    const home = await kitchen([80]);
    const food = await home.add({ ...BRISKET, presetId: 'brisket' });
    await home.tell(food, 'advance');
    const { foods, targets } = await home.target(1, { value: 95 });
    expect(foods).toMatchObject([{ id: food.id, name: 'Brisket', steps: [WRAP, { temperature: 95 }, HOLD] }]);
    expect(progressOf(foods[0])).toEqual(['wrap done', 'pull', 'hold']);
    expect(targets).toEqual([{ ...RELEASED, value: 95, label: 'Brisket', presetId: 'brisket' }]);
  });

  test('in another unit does not ring an acknowledged wrap again', async () => {
    const home = await kitchen([75]);
    await home.add({ presetId: 'brisket', unit: 'F', probe: probe(1) });
    await home.wait(1);
    await home.acknowledge();
    await home.target(1, { value: 95 });
    await home.wait(2);
    expect([await home.ringing(), home.count('step_due')]).toEqual([[], 1]);
  });

  test.each([{ value: 54, label: 'Steak' }, { presetId: 'beef_medium' }])(
    'that names other food, %o, on food that is done makes a new one',
    async (target) => {
      const [home] = await doneBrisket();
      const { foods } = await home.target(1, target);
      expect(foods).toMatchObject([{ name: 'Brisket', phase: 'finished' }, { phase: 'heating' }]);
    },
  );

  test('on a pit is its high limit', async () => {
    const home = await kitchen([120]);
    const { id } = await home.addPit({ name: 'Kamado', probe: probe(1), low: 100, high: 140 });
    expect(await home.target(1, { value: 160 })).toMatchObject({
      foods: [],
      pits: [{ id, name: 'Kamado', low: 100, high: 160 }],
    });
  });
});

describe('a range', () => {
  test.each([95, 120])('from 60 to %i on food that is done is a hold', async (high) => {
    const [home, food] = await doneBrisket({}, { ...BRISKET, steps: [WRAP, PULL] });
    expect(await home.target(1, { low: 60, high })).toMatchObject({
      foods: [{ id: food.id, phase: 'holding' }],
      pits: [],
      targets: [{ mode: 'range', low: 60, high }],
    });
    await home.heat(59);
    expect(await home.ringing()).toEqual(['hold_low']);
  });

  test('for a pit on food that is done is a pit, and the food stays in the cook', async () => {
    const [home] = await doneBrisket();
    const cook = await home.target(1, { low: 200, high: 300, unit: 'F' });
    expect(cook).toMatchObject({ foods: [{ phase: 'finished', probe: null }], pits: [{ low: 200 }] });
  });

  test('that is narrow and cool leaves a cold smoker a pit', async () => {
    const home = await kitchen([22]);
    const { id } = await home.addPit({ name: 'The shed', probe: probe(1), low: 10, high: 30 });
    const cook = await home.target(1, { low: 18, high: 26 });
    expect(cook).toMatchObject({ foods: [], pits: [{ id, name: 'The shed', low: 18, high: 26 }] });
  });

  test('on food still reads back as a range after the food is renamed or moved', async () => {
    const home = await kitchen([40, 40]);
    const { foods } = await home.target(1, { low: 54, high: 57 });
    await home.edit(foods[0], { name: 'Sous vide', probe: probe(2) });
    const moved = { mode: 'range', low: 54, high: 57, label: 'Sous vide', probeIndex: 2 };
    expect((await home.cook()).targets).toEqual([{ ...RELEASED, ...moved }]);
  });
});

test('clearing a target removes food that got nowhere, and keeps other food for the history', async () => {
  const [home] = await doneBrisket();
  await home.target(2, { value: 54 });
  for (const index of [1, 2]) await home.ask('DELETE', `devices/${IGRILL}/probes/${index}/target`);
  expect(await home.cook()).toMatchObject({ targets: [], foods: [{ name: 'Brisket', phase: 'finished' }] });
  expect(await home.ringing()).toEqual([]);
});

describe('a client of the iGrill API', () => {
  test("reads each food's pull and each pit's limits, is told of changes, and hears of the pull alone", async () => {
    const home = await kitchen([91, 120]);
    await home.addPit({ name: 'Kamado', probe: probe(2), unit: 'F', low: 200, high: 300 });
    const { read, received } = await iGrillClient(home);
    await home.add(BRISKET);
    const shared = { pre_alert_offset: 5, reminder_interval_secs: 0 };
    const targets = [
      {
        probe_index: 1,
        mode: 'fixed',
        target_value: 93,
        range_low: null,
        range_high: null,
        label: 'Brisket',
        unit: 'C',
      },
      {
        probe_index: 2,
        mode: 'range',
        target_value: null,
        range_low: 200,
        range_high: 300,
        label: 'Kamado',
        unit: 'F',
      },
    ].map((target) => ({ ...target, ...shared }));
    expect(await read()).toEqual(targets);
    expect(await received('target_update')).toMatchObject([{ targets }]);
    await home.heat(93);
    const ofFood = (await received('target_reached')).filter(({ probeIndex }) => probeIndex === 1);
    expect(ofFood).toMatchObject([{ currentTemp: 93, target: targets[0] }]);
  });

  test('that sends back what it has read changes nothing', async () => {
    const home = await kitchen([63, 120, 120]);
    const steak = await home.add({ presetId: 'beef_medium', probe: probe(1) });
    await home.addPit({ presetId: 'pit_low_and_slow', probe: probe(2), high: null });
    await home.addPit({ probe: probe(3), setPoint: 120 });
    await home.tell(steak, 'advance');
    await home.glide([20], 1);
    await home.wait(3);
    const before = await home.cook();
    await (await iGrillClient(home)).resend();
    expect(await home.cook()).toEqual(before);
  });

  test.each([1, 2])('can move the pull of a food with two probes on probe %i', async (index) => {
    const home = await kitchen([70, 70]);
    await home.add({ probes: [probe(1), probe(2)], steps: BRISKET.steps });
    await (await iGrillClient(home)).resend({ [index]: { target_value: 96 } });
    expect((await home.cook()).foods).toMatchObject([{ steps: [WRAP, { temperature: 96 }, HOLD] }]);
  });
});

test("Home Assistant's entities show and move the pull of a plan, and make a pit of a range", async () => {
  const { home, rest } = await houseWithApi();
  const cook = async () => (await rest.get('/api/v1/cook')).json.cook;
  await rest.post('/api/v1/cook/foods', { presetId: 'brisket', unit: 'F', probe: PROBE_1 });
  await home.shows(GRILL, { probe_1_preset: 'Brisket', probe_1_target: expect.closeTo(93.33, 1) });
  await home.command(GRILL, 'probe_1_target', '95');
  await home.command(GRILL, 'probe_4_low_limit', '100');
  await home.shows(GRILL, { probe_1_target: 95, probe_4_low_limit: 100 });
  expect(await cook()).toMatchObject({
    foods: [{ name: 'Brisket', unit: 'F', steps: [{ temperature: 165 }, { temperature: 203 }, { above: 140 }] }],
    pits: [{ probe: probe(4), low: 212 }],
  });
});
