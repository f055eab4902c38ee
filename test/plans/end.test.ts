import { describe, expect, test } from 'vitest';
import { BRISKET, doneBrisket, kitchen, PULL, probe } from './kitchen.ts';

/** A steak that has been taken off, over a pit that is still hot. */
async function dinner(options?) {
  const home = await kitchen([54, 120], options);
  await home.addPit({ probe: probe(2), low: 100 });
  const food = await home.add({ probe: probe(1), steps: [{ action: 'pull', temperature: 54 }] });
  await home.wait(1);
  await home.tell(food, 'advance');
  await home.wait(3);
  return home;
}

const press = async (home, type, action) =>
  home.ask('POST', 'alerts/act', { id: (await home.open(type))[0].id, action });

describe('when the last food is off', () => {
  test('that is said once, the fire may go out in silence, and the button ends the cook', async () => {
    const home = await dinner();
    await home.glide([40, 50], 20);
    expect([home.count('all_done'), await home.ringing()]).toEqual([1, []]);
    await press(home, 'all_done', 'end_cook');
    expect(await home.state()).toMatchObject({ cook: null, alerts: [] });
  });

  test('"Keep watching" keeps the pit watched, and the cook from ending itself', async () => {
    const home = await dinner();
    await press(home, 'all_done', 'keep_watching');
    await home.glide([40, 80], 20);
    expect(await home.ringing()).toEqual(['pit_low']);
    await home.acknowledge();
    home.grill.leave();
    await home.wait(70);
    expect(await home.cook()).toMatchObject({ watching: true, keepWatching: true });
  });

  test('another food withdraws the offer, whose button then ends nothing', async () => {
    const home = await dinner();
    const [{ id }] = await home.open('all_done');
    await home.add({ probe: probe(3), steps: [PULL] });
    await home.ask('POST', 'alerts/act', { id, action: 'end_cook' });
    expect(await home.cook()).toMatchObject({ watching: true, idle: false });
  });

  test('and the thermometer has been off for an hour, the cook ends at its last reading, and can be resumed', async () => {
    const home = await dinner();
    const { id } = await home.cook();
    home.grill.leave();
    await home.wait(59);
    expect([(await home.cook())?.id, await home.ringing()]).toEqual([id, []]);
    await home.wait(4);
    expect(await home.state()).toMatchObject({ cook: null, alerts: [], resumableCook: { id } });
    const { cook } = await home.ask('GET', `cooks/${id}`);
    expect([home.minuteOf(cook.endedAt), cook.gaps]).toEqual([4, []]);
    await home.ask('POST', 'cook/resume');
    await home.wait(5);
    expect((await home.cook()).id).toBe(id);
  });

  test('a timer that runs keeps the cook going', async () => {
    const home = await dinner();
    await home.ask('POST', 'cook/timers', { name: 'Close the vents', durationSecs: 70 * 60 });
    home.grill.leave();
    await home.wait(75);
    expect(await home.ringing()).toEqual(['timer_complete']);
  });
});

test.each([
  ['food that is on', (home) => home.add(BRISKET)],
  ['a pit alone', (home) => home.addPit({ probe: probe(1), low: 50 })],
])('a cook with %s never ends itself', async (_, setUp) => {
  const home = await kitchen();
  await setUp(home);
  home.grill.leave();
  await home.wait(5);
  await home.acknowledge();
  await home.wait(65);
  expect(await home.cook()).toMatchObject({ watching: true });
});

test('a cook without a thermometer ends itself an hour after its food, and stays when it is resumed', async () => {
  const home = await kitchen();
  home.grill.leave();
  await home.wait(3);
  await home.tell(await home.add({}), 'finish');
  await home.wait(61);
  await home.ask('POST', 'cook/resume');
  await home.wait(5);
  expect(await home.cook()).not.toBeNull();
});

describe('an ended cook', () => {
  test('is resumed with its plan, its timers and the readings in between, across a restart too', async () => {
    const home = await kitchen([80], { stored: true });
    await home.tell(await home.add(BRISKET), 'advance');
    await home.ask('POST', 'cook/timers', { name: 'Beans', durationSecs: 15 * 60 });
    await home.wait(2);
    const { id, foods } = (await home.ask('POST', 'cook/end')).cook;
    await home.restart();
    await home.heat(90);
    const { cook } = await home.ask('POST', 'cook/resume');
    expect(cook).toMatchObject({ id, endedAt: null, watching: true, foods: [{ steps: foods[0].steps }] });
    const { probes } = await home.ask('GET', `cooks/${id}/series`);
    expect(probes[0].values).toEqual(expect.arrayContaining([83, 85, 87]));
    await home.heat(93);
    await home.wait(1);
    expect((await home.ringing()).sort()).toEqual(['target_reached', 'timer_complete']);
    expect((await home.ask('GET', 'cooks')).total).toBe(1);
  });

  test('that is resumed shows as a gap the time in which nothing was read', async () => {
    const home = await kitchen([70], { stored: true });
    await home.add(BRISKET);
    await home.wait(2);
    await home.ask('POST', 'cook/end');
    await home.restart(20);
    await home.wait(5);
    await home.ask('POST', 'cook/resume');
    await home.wait(2);
    const long = (await home.cook()).gaps.map(({ from, to }) => [from, to].map(home.minuteOf));
    expect(long.filter(([from, to]) => to - from > 1)).toEqual([[2, 22]]);
  });

  test('rings again for what nobody had answered, and not for the rest', async () => {
    const [home] = await doneBrisket();
    for (const ringing of [['target_reached'], []]) {
      await home.ask('POST', 'cook/end');
      await home.ask('POST', 'cook/resume');
      await home.wait(1);
      expect(await home.ringing()).toEqual(ringing);
      await home.acknowledge();
    }
  });

  test.each([
    ['after an hour', (home) => home.wait(60), 'not_found'],
    ['once it is deleted', (home, id) => home.ask('DELETE', `cooks/${id}`), 'not_found'],
    ['while another runs', (home) => home.ask('POST', 'cook'), 'session_active'],
  ])('cannot be resumed %s, and the notice is withdrawn', async (_, then, code) => {
    const home = await kitchen([20]);
    await home.add(BRISKET);
    const { id } = (await home.ask('POST', 'cook/end')).cook;
    const [notice] = await home.open('cook_ended');
    await then(home, id);
    await home.wait(1);
    expect(await home.refused('POST', 'cook/resume')).toMatchObject({ code });
    await home.ask('POST', 'alerts/act', { id: notice.id, action: 'resume' });
    expect(await home.state()).toMatchObject({ resumableCook: null, alerts: [] });
    expect((await home.cook())?.id).not.toBe(id);
  });
});

describe('the notice with "Resume"', () => {
  test('follows an end through the iGrill API with food still on', async () => {
    const home = await kitchen();
    await home.add(BRISKET);
    await (await home.app.connect()).request('session_end_request');
    await press(home, 'cook_ended', 'resume');
    expect(await home.state()).toMatchObject({ cook: { watching: true }, alerts: [] });
  });

  test('follows an end with food that is held', async () => {
    const [home, food] = await doneBrisket();
    await home.tell(food, 'advance');
    await home.ask('POST', 'cook/end');
    expect(home.count('cook_ended')).toBe(1);
  });

  test('does not follow an end in the panel', async () => {
    const home = await kitchen();
    await home.add(BRISKET);
    await home.ask('POST', 'cook/end?confirmed=true');
    expect(await home.state()).toMatchObject({ alerts: [], resumableCook: {} });
  });

  test('does not follow an end after "done" was answered, with nothing more to come', async () => {
    const home = await kitchen([54]);
    await home.target(1, { value: 54 });
    await home.wait(1);
    await home.acknowledge();
    await home.ask('POST', 'cook/end');
    expect(home.count('cook_ended')).toBe(0);
  });
});
