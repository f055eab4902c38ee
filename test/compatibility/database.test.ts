import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { HOUR, MINUTE } from '../../src/common/clock.ts';
import { VirtualClock } from '../../src/common/virtual-clock.ts';
import { TempoDiscEmulator } from '../../src/emulators/tempo-disc.ts';
import { MIGRATIONS } from '../../src/store/migrations.ts';
import { cookWithPlans } from '../store/planned-cook.ts';
import { IGRILL, SECOND_IGRILL, START, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';

// format-N.db is a file that format N wrote, and format-N.json.gz what the API then said about it.

const here = (name) => join(import.meta.dirname, name);
const DISC = 'C0:00:00:00:00:01';
/** After the sample of each format was written. */
const REOPENED_AT = { 1: START + 6 * HOUR, 2: START + 7 * HOUR };
const reopen = (dbPath, format) => startTestApp({ dbPath }, { clock: new VirtualClock(REOPENED_AT[format]) });

/** A built-in preset that the user has not edited is not in the file, and follows the release. These have changed. */
const CHANGED_PRESETS = {
  1: {
    pit_low_and_slow: { low: 200, high: 300 },
    pit_hot_and_fast: { low: 250, high: 375 },
    pit_roasting: { low: 300, high: 450 },
  },
};

async function answersOf({ rest }) {
  const answers = {};
  const ask = async (path) => {
    answers[path] = (await rest.get(path)).json;
    return answers[path];
  };
  for (const name of ['devices', 'preferences', 'presets', 'alerts']) await ask(`/api/v1/${name}`);
  for (const { id } of (await ask('/api/v1/cooks')).cooks) {
    await ask(`/api/sessions/${id}`);
    await ask(`/api/v1/cooks/${id}/export?format=json`);
  }
  return answers;
}

/** Leaves something of every kind that is stored: an ended cook of more than one block, one with plans, and a running one. */
async function useEverything({ rest, clock, radio, addIgrill }) {
  const grill = await addIgrill([20, 120], { model: 'igrill_v3', propane: 75 });
  const pulse = await addIgrill([-5], { address: SECOND_IGRILL, model: 'pulse_1000', ambient: 180 });
  pulse.emulator.unit = 'F';
  radio.add(new TempoDiscEmulator({ address: DISC, clock, scene: () => ({ probes: [12.3], humidity: 61.5 }) }));
  await clock.advance(MINUTE);
  const probe = `/api/v1/devices/${IGRILL}/probes`;
  const done = async (call) => expect((await call).status).toBe(200);
  await done(rest.patch(`/api/v1/devices/${IGRILL}`, { customName: 'Räucherofen', deviceAlarm: true }));
  await done(rest.patch(`${probe}/1`, { name: 'Red', offset: 0.5 }));
  await done(
    rest.patch('/api/v1/preferences', { unit: 'F', notifications: { critical: true, services: ['telegram'] } }),
  );
  await done(rest.post('/api/v1/presets', { name: 'Venison', value: 56 }));
  await done(rest.delete('/api/v1/presets/salmon_medium'));

  for (const [name, minutes] of [
    ['Brisket 🔥', 270],
    ['Still on', 3],
  ] as const) {
    const { id } = (await rest.post('/api/v1/cook', { name, addresses: [IGRILL, SECOND_IGRILL, DISC] })).json.cook;
    await done(rest.put(`${probe}/1/target`, { presetId: 'brisket', unit: 'F' }));
    await done(rest.put(`${probe}/2/target`, { low: 110, high: 130, label: 'Pit' }));
    await done(rest.patch(`/api/v1/cooks/${id}`, { notes: 'Oak,\n"then" cherry', targetDurationSecs: 3600 }));
    await done(rest.post(`/api/v1/cooks/${id}/events`, { kind: 'wrapped', probe: { address: IGRILL, probeIndex: 1 } }));
    for (const action of ['upsert', 'start'])
      await done(rest.post(`${probe}/1/timer`, { action, mode: 'count_down', durationSecs: 60 }));
    for (let minute = 0; minute < minutes; minute++) {
      await grill.set(20 + minute * 0.29, 120 + (minute % 5));
      if (minute === 1) pulse.leave();
      if (minute === 200) pulse.comeBack();
      await clock.advance(MINUTE);
    }
    if (minutes <= 3) break;
    await done(rest.post('/api/v1/cook/end'));
    await cookWithPlans({ rest, clock }, grill);
    await done(rest.post('/api/v1/cook/end'));
    await grill.set(20, 120);
    await clock.advance(15 * MINUTE);
  }
  await done(rest.post('/api/v1/cook/foods', { presetId: 'ribs_321', probe: null }));
  await done(rest.post('/api/v1/cook/timers', { name: 'Sauce', durationSecs: 4 * 3600 }));
}

test.runIf(process.env.WRITE_FORMAT_SAMPLE)('write the sample of the newest format', async () => {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  const app = await startTestApp({ dbPath });
  await useEverything(app);
  await app.stop();
  copyFileSync(dbPath, here(`format-${MIGRATIONS.length}.db`));
  writeFileSync(
    here(`format-${MIGRATIONS.length}.json.gz`),
    gzipSync(JSON.stringify(await answersOf(await reopen(dbPath, MIGRATIONS.length)))),
  );
});

test('every format has a sample. WRITE_FORMAT_SAMPLE=1 writes that of the newest', () => {
  expect(readdirSync(here('.'))).toEqual(
    expect.arrayContaining(MIGRATIONS.map((_, place) => `format-${place + 1}.db`)),
  );
});

test.each(MIGRATIONS.map((_, place) => place + 1))(
  'a database of format %i opens whole, and its cook goes on',
  async (format) => {
    const dbPath = join(temporaryFolder(), 'pitwatch.db');
    copyFileSync(here(`format-${format}.db`), dbPath);
    const app = await reopen(dbPath, format);
    const answers = await answersOf(app);
    const expected = JSON.parse(String(gunzipSync(readFileSync(here(`format-${format}.json.gz`)))));
    // Later releases may add presets.
    const { presets } = expected['/api/v1/presets'];
    for (const preset of presets) Object.assign(preset, CHANGED_PRESETS[format]?.[preset.id]);
    answers['/api/v1/presets'].presets = presets.map(({ id }) =>
      answers['/api/v1/presets'].presets.find((preset) => preset.id === id),
    );
    expect(answers).toMatchObject(expected);

    await app.addIgrill([94, 120], { model: 'igrill_v3' });
    await app.clock.advance(2 * MINUTE);
    expect(app.raised).toContainEqual(
      expect.objectContaining({ type: 'target_reached', label: 'Brisket', celsius: 94.5 }),
    );
  },
);
