import { describe, expect, test } from 'vitest';
import { BRISKET, kitchen, probe } from './kitchen.ts';

const editPit = async (home, { id }, change) => (await home.ask('PATCH', `cook/pits/${id}`, change)).pit;

test('a pit in °F starts a cook, rings at either limit, and is still the pit when it is cold', async () => {
  const home = await kitchen([120]);
  const settings = { name: 'Kamado', unit: 'F', low: 200, high: 300, probe: probe(1) };
  const pit = await home.addPit(settings);
  expect(await home.cook()).toMatchObject({ watching: true, foods: [], pits: [{ ...settings, guessed: false }] });
  await home.glide([152], 8);
  await home.wait(10);
  expect(await home.ringing()).toEqual(['target_exceeded']);
  await home.glide([40], 40);
  expect(await home.ringing()).toEqual(['pit_low']);
  expect(await home.cook()).toMatchObject({ foods: [], pits: [{ id: pit.id }] });
});

test('two pits ring each for itself, and a food is in the one chosen for it', async () => {
  const home = await kitchen([60, 120, 180]);
  await home.addPit({ name: 'Smoker', probe: probe(2), low: 100 });
  const kettle = await home.addPit({ name: 'Kettle', probe: probe(3), low: 160 });
  const food = await home.add({ ...BRISKET, pitId: kettle.id });
  expect(food.pitId).toBe(kettle.id);
  await home.wait(2);
  await home.glide([63, 120, 145], 25);
  expect(await home.open('pit_low')).toMatchObject([{ pitId: kettle.id, label: 'Kettle' }]);
  await home.ask('DELETE', `cook/pits/${kettle.id}`);
  expect(await home.ringing()).toEqual([]);
  expect((await home.food()).pitId).toBe((await home.cook()).pits[0].id);
});

describe('the limits', () => {
  test.each([
    [{ setPoint: 107.2 }, { unit: 'C', low: 92.2, high: 122.2 }],
    [
      { setPoint: 250, unit: 'F' },
      { low: 225, high: 275 },
    ],
    [
      { setPoint: 250, margin: 40, high: 350, unit: 'F' },
      { low: 210, high: 350, setPoint: 250 },
    ],
    [
      { presetId: 'pit_low_and_slow', unit: 'F' },
      { name: 'Pit, low and slow', low: 200, high: 300 },
    ],
    [{ high: 30 }, { low: null, high: 30 }],
  ])('follow from %o', async (given, limits) => {
    expect(await (await kitchen()).addPit({ probe: probe(1), ...given })).toMatchObject(limits);
  });

  test('move with the set point and keep their margin, until one is typed', async () => {
    const home = await kitchen([120]);
    const pit = await home.addPit({ probe: probe(1), setPoint: 110, margin: 10 });
    expect(await editPit(home, pit, { setPoint: 135 })).toMatchObject({ id: pit.id, low: 125, high: 145 });
    expect(await editPit(home, pit, { unit: 'F' })).toMatchObject({ setPoint: 275, low: 257, high: 293 });
    expect(await editPit(home, pit, { low: 180, high: 230 })).toMatchObject({ unit: 'F', setPoint: null });
    expect(await editPit(home, pit, { setPoint: 250 })).toMatchObject({ low: 225, high: 275 });
  });

  test('that make no sense are refused, and start no cook', async () => {
    const home = await kitchen();
    for (const [body, field] of [
      [{ low: 130, high: 110 }, 'low'],
      [{ margin: 10 }, 'setPoint'],
      [{ presetId: 'brisket' }, 'presetId'],
      [{ probe: undefined }, 'probe'],
    ]) {
      const refusal = await home.refused('POST', 'cook/pits', { probe: probe(1), ...body });
      expect(refusal).toMatchObject({ status: 400, code: 'invalid_payload', field });
    }
  });
});

test("a pit can move to a free probe, but not to a food's or another pit's", async () => {
  const home = await kitchen([60, 120, 120, 120]);
  await home.add(BRISKET);
  const pit = await home.addPit({ probe: probe(2), low: 100 });
  await home.addPit({ probe: probe(3), low: 100 });
  for (const index of [1, 3]) {
    const refusal = await home.refused('PATCH', `cook/pits/${pit.id}`, { probe: probe(index) });
    expect(refusal).toMatchObject({ status: 409, code: 'probe_in_use' });
  }
  expect(await editPit(home, pit, { probe: probe(4) })).toMatchObject({ id: pit.id, low: 100, probe: probe(4) });
});

describe('a probe that nobody has assigned', () => {
  async function guessed(options?) {
    const home = await kitchen([60, 120, 70], options);
    await home.add(BRISKET);
    await home.wait(6);
    const { pits, targets } = await home.cook();
    expect([pits, targets]).toMatchObject([[{ probe: probe(2), guessed: true }], [probe(1)]]);
    return [home, pits[0]];
  }

  test('that reads like a pit becomes one, and stays one when it cools and across a restart', async () => {
    const [home, pit] = await guessed({ stored: true });
    await home.glide([60, 60], 6);
    await home.restart();
    expect(await home.cook()).toMatchObject({ pits: [pit], foods: [{ pitId: pit.id }] });
  });

  test('is not taken for a pit again once that is undone', async () => {
    const [home, pit] = await guessed({ stored: true });
    await home.ask('DELETE', `cook/pits/${pit.id}`);
    await home.restart();
    await home.wait(6);
    expect((await home.cook()).pits).toEqual([]);
  });

  test("becomes the user's own pit when it is given limits", async () => {
    const [home, pit] = await guessed();
    expect(await home.addPit({ probe: probe(2), low: 100 })).toMatchObject({ id: pit.id, guessed: false, low: 100 });
  });

  test('can still be given to a food', async () => {
    const [home] = await guessed();
    await home.add({ ...BRISKET, probe: probe(2) });
    await home.wait(6);
    expect([(await home.cook()).pits, home.count('target_reached')]).toEqual([[], 0]);
  });
});
