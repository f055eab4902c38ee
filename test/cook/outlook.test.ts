import { join } from 'node:path';
import { expect, it } from 'vitest';
import { outlookSchema } from '../../src/api/views/outlook.ts';
import { MINUTE, SECOND } from '../../src/common/clock.ts';
import { TARGET_DEFAULTS } from '../../src/cook/model/target.ts';
import { liveThermometer, specOf, thermometerGroup } from '../../src/home-assistant/entities/thermometer.ts';
import { currentProgress } from '../../src/home-assistant/push/progress.ts';
import { IGRILL, START, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';
import { RECIPES, simulate } from './support/simulated-cooks.ts';

const MEAT = { address: IGRILL, probeIndex: 1 };
const { rows } = simulate({ ...RECIPES.ribs, everySeconds: 60, stepC: 1 });
const SLOW_POLLS = { pollInterval: '60' };

/** Ribs on probe 1 for so many minutes, with nothing said about the pit on probe 2. */
async function cookRibs(app, minutes) {
  const igrill = await app.addIgrill([rows[0].meat, 125]);
  app.operations.targets.set(MEAT, { ...TARGET_DEFAULTS, value: 90, label: 'Ribs' });
  for (const { meat } of rows.slice(1, minutes + 1)) {
    await app.clock.advance(MINUTE - SECOND);
    await igrill.set(meat, 125);
  }
  return igrill;
}

const outlookIn = async (app, position = 0) =>
  (await app.rest.get('/api/v1/state')).json.devices[0].probes[position].outlook;
const minutesApart = (a, b) => Math.abs(Date.parse(a) - Date.parse(b)) / MINUTE;

it('shows the outlook in the API, the entities and the progress notification, and never a stale one', async () => {
  const app = await startTestApp(SLOW_POLLS);
  const igrill = await cookRibs(app, 40);
  const { cook, history, home, devices } = app.operations;
  history.edit(cook.current.id, { serveAt: START + 60 * MINUTE });
  await app.clock.advance(MINUTE);

  const outlook = outlookSchema.parse(await outlookIn(app));
  expect(outlook).toMatchObject({ phase: 'heating', finish: { rough: false }, serve: { verdict: 'late' } });
  expect(outlook.ratePerHour).toBeGreaterThan(15);
  expect(await outlookIn(app, 1)).toBeNull();
  expect(app.raised.map(({ type }) => type)).toEqual(['running_late']);

  const states = () => {
    const device = devices.find(IGRILL);
    const { entities } = thermometerGroup(specOf(device, [], { household: home }));
    return Object.fromEntries(
      entities.map(({ key, state }) => [key, state?.(liveThermometer(device, app.operations))]),
    );
  };
  expect(states()).toMatchObject({ probe_1_phase: 'heating', probe_1_rate: Math.round(outlook.ratePerHour) });
  expect(minutesApart(states().probe_1_finish, outlook.finish.at)).toBeLessThanOrEqual(0.5);

  home.learn({ household: { unit: 'C', language: 'de', timeZone: 'Asia/Tokyo' } });
  const [, hour, minute] = /^Ribs: .*, fertig gegen (\d+):(\d\d) \(\d+:\d\d – \d+:\d\d\)$/m.exec(
    currentProgress(app.operations).words.message,
  );
  expect(minutesApart(`2026-03-02T${hour.padStart(2, '0')}:${minute}+09:00`, outlook.finish.at)).toBeLessThanOrEqual(
    2.5,
  );

  await igrill.set(null, 125);
  expect(await outlookIn(app)).toBeNull();
  expect(states()).toMatchObject({ probe_1_phase: null, probe_1_rate: null, probe_1_finish: null });
});

it('follows a wrap at once, and has the same outlook after a restart', async () => {
  const flags = { ...SLOW_POLLS, dbPath: join(temporaryFolder(), 'cooks.db') };
  const app = await startTestApp(flags);
  const { scene } = await cookRibs(app, 75);
  const open = await outlookIn(app);
  app.operations.history.addEvent(app.operations.cook.current.id, { kind: 'wrapped', text: null, probe: MEAT });
  await app.clock.advance(0);
  const wrapped = await outlookIn(app);
  expect(Date.parse(wrapped.finish.at)).toBeLessThan(Date.parse(open.finish.at) - 10 * MINUTE);
  await app.stop();

  const again = await startTestApp(flags, { clock: app.clock });
  expect(again.operations.outlooks.ofFood(again.operations.cook.current.foods[0]).outlook).toBeNull();
  await again.addIgrill(scene.probes);
  const rebuilt = await outlookIn(again);
  expect(minutesApart(rebuilt.finish.at, wrapped.finish.at)).toBeLessThan(2);
  expect(rebuilt.ratePerHour).toBeCloseTo(wrapped.ratePerHour, -0.5);
});

it('does not announce done for a probe that was pulled during a restart', async () => {
  const flags = { dbPath: join(temporaryFolder(), 'cooks.db') };
  const app = await startTestApp(flags);
  await cookRibs(app, 2);
  await app.stop();
  const again = await startTestApp(flags, { clock: app.clock });
  await again.addIgrill([124, 125]);
  await again.clock.advance(2 * MINUTE);
  expect(again.raised.map(({ type }) => type)).toEqual(['probe_out']);
});
