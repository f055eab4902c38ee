import { expect, test } from 'vitest';
import { MINUTE } from '../../src/common/clock.ts';
import { BRISKET, houseWithApi, progressOf } from './kitchen.ts';

async function phones(celsius, options = {}) {
  const scene = { probes: [celsius, null, null, null] };
  const { home, rest } = await houseWithApi({ broker: false, scene, ...options });
  const titled = (title) => home.core.pushes.filter((push) => push.title === title);
  /** Gives the push to each of the two phones. */
  const pushed = async (title, count = 2) => {
    await home.until(() => expect(titled(title)).toHaveLength(count), { stepMs: 5000 });
    return titled(title).slice(-2);
  };
  const press = async (pushes, button) => {
    for (const push of pushes) home.core.press(push, button);
    await home.pass(1000);
  };
  const state = async () => (await rest.get('/api/v1/state')).json;
  return { home, rest, titled, pushed, press, state };
}

/** Alerts are logged as warnings too. */
const complaintsOf = (home) => home.log().match(/ (WARN +(?! |alert:)|ERROR ).*/g) ?? [];
const buttonsOf = ({ data }) => data.actions.map(({ title }) => title);

test('a plan is followed to the end of the cook from two phones that both press every button', async () => {
  const { home, rest, pushed, press, state } = await phones(92);
  await rest.post('/api/v1/cook/foods', { ...BRISKET, steps: BRISKET.steps.slice(0, 2) });
  const wrap = await pushed('Wrap Brisket');
  expect(buttonsOf(wrap[0])).toEqual(["I've wrapped it", 'Acknowledge', 'Snooze 10 min']);
  await press(wrap, "I've wrapped it");
  expect(progressOf((await state()).cook.foods[0])).toEqual(['wrap done', 'pull']);

  await home.heat(93);
  await press(await pushed('Brisket: done'), "I've taken it off");
  const offer = await pushed('The last food is off');
  expect(buttonsOf(offer[0])).toEqual(['End cook', 'Keep watching']);
  await press(offer, 'End cook');
  expect(await state()).toMatchObject({ cook: null, alerts: [] });
  expect(complaintsOf(home)).toEqual([]);
});

test('a cook that is ended from Home Assistant is resumed from the phone, and its alarm rings on', async () => {
  const { home, rest, pushed, press, state } = await phones(74, { broker: true });
  await rest.post('/api/v1/cook/foods', BRISKET);
  await pushed('Wrap Brisket');
  await home.command('hub', 'cook', 'OFF');
  await press(await pushed('The cook was ended with food still on'), 'Resume');
  expect(await state()).toMatchObject({ cook: { watching: true }, alerts: [{ type: 'step_due' }] });
  await pushed('Wrap Brisket', 4);
  expect(complaintsOf(home)).toEqual([]);
});

test('"nothing is watching" is pushed once, not again after a restart, and its button turns it off', async () => {
  const title = 'Something is cooking, and nothing is watching it';
  const { home, titled, pushed, press, state } = await phones(180);
  const pushes = await pushed(title);
  await home.restart();
  await home.connected();
  await home.pass(12 * MINUTE);
  expect(titled(title)).toHaveLength(2);
  await press(pushes, 'Never for this device');
  expect(await state()).toMatchObject({ alerts: [], devices: [{ unwatchedReminder: false }] });
});
