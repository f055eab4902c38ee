import { writeFileSync } from 'node:fs';
import { MINUTE, SECOND } from '../../../src/common/clock.ts';
import { ADDRESS } from '../../home-assistant/support/house.ts';

// How each file in this folder was written. This runs in a checkout of the last release of format 1, on its operations.

const DEFAULTS = { unit: 'C', value: null, low: null, high: null, preAlertOffset: 5, reminderIntervalSecs: 0 };
const probe = (probeIndex) => ({ address: ADDRESS, probeIndex });
const target = ({ operations }, index, settings) =>
  operations.cook.setTarget(probe(index), {
    ...{ ...DEFAULTS, label: null, presetId: null, mode: 'low' in settings ? 'range' : 'fixed' },
    ...settings,
  });
const brisket = (home, more = {}) => target(home, 1, { value: 93, label: 'Brisket', ...more });
const pit = (home, more = {}) => target(home, 4, { low: 100, high: 130, label: 'Pit', ...more });
const answer = ({ operations }) => operations.alerts.acknowledge();

/** Moves probes evenly to `celsius`, by index. */
export async function ramp(home, celsius, minutes) {
  const from = [...home.scene.probes];
  for (let step = 1; step <= minutes * 3; step++) {
    for (const [index, to] of Object.entries(celsius)) {
      home.scene.probes[index - 1] = Math.round(from[index - 1] + ((to - from[index - 1]) * step) / (minutes * 3));
    }
    await home.heat(home.scene.probes[0], 20 * SECOND);
  }
}

async function done(home, more = {}) {
  brisket(home, more);
  await ramp(home, { 1: 94 }, 12);
}

const cook = (first, cooking, last = 115) => ({ probes: [first, null, null, last], cooking });

export const COOKS = {
  'done-unanswered': cook(88, done),
  'done-answered': cook(88, async (home) => {
    await done(home);
    answer(home);
  }),
  'done-snoozed': cook(88, async (home) => {
    await done(home);
    home.operations.alerts.snooze();
  }),
  'done-and-cooled': cook(88, async (home) => {
    await done(home);
    answer(home);
    await ramp(home, { 1: 70 }, 24);
  }),
  'done-unanswered-and-cooled': cook(88, async (home) => {
    await done(home);
    await ramp(home, { 1: 70 }, 24);
  }),
  reminded: cook(88, async (home) => {
    await done(home, { reminderIntervalSecs: 300 });
    await home.pass(5 * MINUTE);
    answer(home);
  }),
  'nearly-done': cook(85, async (home) => {
    brisket(home);
    pit(home);
    await ramp(home, { 1: 89 }, 10);
  }),
  stalled: cook(68, async (home) => {
    brisket(home);
    await ramp(home, { 1: 69 }, 45);
  }),
  'pit-low-answered': cook(60, async (home) => {
    brisket(home);
    pit(home);
    await ramp(home, { 1: 65, 4: 95 }, 10);
    answer(home);
  }),
  'pit-at-fixed-target': cook(20, async (home) => {
    target(home, 4, { value: 120, label: 'Pit' });
    await ramp(home, { 4: 125 }, 5);
    answer(home);
  }),
  'fire-dying': cook(50, async (home) => {
    brisket(home);
    await ramp(home, { 1: 60 }, 30);
    await ramp(home, { 1: 63, 4: 75 }, 20);
    answer(home);
  }),
  'bath-too-cold': cook(
    52,
    async (home) => {
      target(home, 1, { low: 55, high: 62, label: 'Steak' });
      await ramp(home, { 1: 59 }, 7);
      answer(home);
      await ramp(home, { 1: 53 }, 6);
    },
    null,
  ),
  'over-its-range': cook(
    66,
    async (home) => {
      target(home, 1, { low: 55, high: 62, label: 'Steak' });
      await home.pass(MINUTE);
      answer(home);
    },
    null,
  ),
  advised: cook(
    15,
    async (home) => {
      target(home, 1, { value: 57, label: 'Roast' });
      await ramp(home, { 1: 17 }, 5);
      await ramp(home, { 1: 55 }, 25);
      answer(home);
    },
    180,
  ),
  'probe-out-answered': cook(60, async (home) => {
    brisket(home);
    await ramp(home, { 1: 65 }, 10);
    await home.heat(22, 4 * MINUTE);
    answer(home);
  }),
  'device-lost': cook(60, async (home) => {
    brisket(home);
    await home.pass(MINUTE);
    home.switchOff();
    await home.pass(4 * MINUTE);
  }),
  'timer-and-unplugged': cook(60, async (home) => {
    brisket(home);
    for (const action of ['upsert', 'start']) {
      home.operations.cook.commandTimer({ ...probe(1), action, mode: 'count_down', durationSecs: 60 });
    }
    await home.pass(30 * SECOND);
    await home.heat(null, MINUTE);
  }),
  ended: cook(70, async (home) => {
    const { id } = brisket(home, { value: 74 });
    pit(home);
    await ramp(home, { 1: 75 }, 5);
    for (const index of [1, 4])
      home.operations.history.addMark(id, { kind: 'spritzed', text: null, probe: probe(index) });
    await done(home);
    await ramp(home, { 1: 90 }, 6);
    home.operations.cook.end();
    const presets = home.operations.presets;
    presets.save(null, { ...DEFAULTS, name: 'Venison', mode: 'fixed', value: 56 });
    presets.save('brisket', { ...DEFAULTS, name: 'Brisket', mode: 'fixed', unit: 'F', value: 203 });
  }),
  'cook-lost': cook(20, async (home, dbPath) => {
    await home.restart(() => writeFileSync(dbPath, 'smoke'.repeat(1000)));
    await home.pass(MINUTE);
  }),
};
