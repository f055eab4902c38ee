import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { IgrillEmulator } from '../../../../src/emulators/igrill.ts';
import { freshAddress } from '../../../radio/gadget.ts';
import { hasShared, readSharedJson, sharedPath } from '../../../support/shared.ts';
import { eventually } from '../../home-assistant/programs.ts';
import { startBroker, startPitwatch } from '../rig/pitwatch.ts';

const WRAP_C = 74;
const PULL_C = 95;
/** The recorded brisket rests down to 71 °C before its probe comes out, so the usual 60 would never be reached. */
const HOLD_C = 75;
/** Played this fast, the meat seems to jump, and a fall is believed only after two minutes. */
const BELIEVED_WITHIN_MS = 180_000;
const TEST_LIMIT_MS = 900_000;
const CHANGES_IN_FLIGHT = 100;
const ROWS_MISSED = 15;
/** Some two minutes of the cook. Pitwatch keeps at most a reading a second, so more rows would only cost time. */
const ROWS_A_STEP = 6;

/** The whole degrees at the four sockets, row by row. A probe that did not report stays as it was. */
function recordedCook() {
  let probes = [null, null, null, null];
  return parse(readFileSync(sharedPath('cooks/brisket-13h.csv')), { from_line: 2 }).map(([, ...cells]) => {
    probes = probes.map((last, socket) => (cells[socket] === '' ? last : Math.round(Number(cells[socket]))));
    return probes;
  });
}

/** A cook of the same outline, for where the recorded one is absent. */
const plainCook = () =>
  Array.from({ length: 250 }, (_, row) => [
    Math.min(25 + Math.round(row * 0.4), 312 - row),
    null,
    null,
    110 + (row % 7),
  ]);

const capturedFrames = () => readSharedJson('vectors/thermometers.json').filter(({ family }) => family === 'igrill');

export function scenario(rig) {
  const title =
    'the built program bonds with an iGrill and follows a wrap, a pull and a hold, across a restart and a cut link';
  test(title, { timeout: TEST_LIMIT_MS }, async () => {
    await rig.prepare();
    const broker = await startBroker(rig);
    const settings = { ...broker.settings, PITWATCH_DB_PATH: `/run/${randomUUID()}.db` };
    let pitwatch = await startPitwatch(rig, settings);
    const scene = { probes: [], battery: 80, propane: 50 };
    const igrill = new IgrillEmulator({ address: freshAddress(), scene: () => scene, model: 'igrill_v3' });
    const placement = rig.air.add(igrill);

    const stateTopic = `pitwatch/${igrill.address.replaceAll(':', '').toLowerCase()}/state`;
    const states = () => broker.payloadsOf(stateTopic).map((payload) => JSON.parse(payload));
    const brokerShows = (probes) => {
      const sensors = Object.fromEntries(probes.map((celsius, socket) => [`probe_${socket + 1}`, celsius]));
      return eventually(() => expect(states().at(-1)).toMatchObject(sensors));
    };
    const latest = () => {
      const { probes, battery_percent, propane_percent } = pitwatch.payloadsOf('reading').at(-1).data;
      const sockets = probes.map(({ index, temperature }) => [`probe${index}`, temperature]);
      return { ...Object.fromEntries(sockets), battery: battery_percent, propane: propane_percent };
    };
    const arrived = () => eventually(() => expect(Object.values(latest()).slice(0, 4)).toEqual(scene.probes));
    /** Plays rows as fast as the machine takes them, and waits until the last has arrived. */
    const play = async (rows) => {
      let changes = 0;
      for (const probes of rows) {
        if (`${probes}` === `${scene.probes}`) continue;
        scene.probes = probes;
        igrill.notifyChanges();
        if (++changes % CHANGES_IN_FLIGHT === 0) await arrived();
      }
      await arrived();
    };

    await eventually(() => expect(latest()).toMatchObject({ battery: 80, propane: 50 }));
    expect(placement.pairings).toBe(1);
    expect(placement.connection.pairing.encrypted).toBe(true);

    for (const { characteristic, value, expect: values } of hasShared ? capturedFrames() : []) {
      // The socket is filled first, so that "empty" is a change too.
      if (Object.values(values).includes(null)) await play([[30, 30, 30, 30]]);
      igrill.frames.set(characteristic, Buffer.from(value, 'hex'));
      igrill.notifyChanges();
      for (const [name, right] of Object.entries(values).filter(([name]) => name in latest())) {
        await eventually(() => expect(latest()[name]).toEqual(right === null ? null : expect.closeTo(right, 1)));
      }
      igrill.frames.clear();
    }

    const rows = hasShared ? recordedCook().filter((_, row) => row % ROWS_A_STEP === 0) : plainCook();
    const cutAt = rows.length >> 1;
    const [wrapAt, doneAt] = [WRAP_C, PULL_C].map((celsius) => rows.findIndex(([meat]) => meat >= celsius));
    const coldAt = rows.findIndex(([meat], row) => row > doneAt && meat <= HOLD_C);
    expect(wrapAt).toBeLessThan(cutAt - 1);
    expect(doneAt).toBeGreaterThan(cutAt + ROWS_MISSED);
    expect(coldAt).toBeGreaterThan(doneAt);

    const food = async () => (await pitwatch.rest.get('/api/v1/cook')).json.cook.foods[0];
    const openAlerts = async (type) =>
      (await pitwatch.rest.get('/api/v1/alerts')).json.alerts.filter((alert) => alert.type === type);
    const published = (type) =>
      broker
        .payloadsOf('pitwatch/hub/alert')
        .map((payload) => JSON.parse(payload))
        .filter(({ event_type }) => event_type === type);
    /** Waits until the alert has come through Mosquitto, and checks that it would wake. */
    const rings = async (type) => {
      await eventually(() => expect(published(type)).not.toEqual([]), BELIEVED_WITHIN_MS);
      expect(await openAlerts(type)).toMatchObject([{ severity: 'urgent', needsAttention: true, label: 'Brisket' }]);
    };
    const confirm = async (type) => {
      const [{ id }] = await openAlerts(type);
      expect((await pitwatch.rest.post('/api/v1/alerts/act', { id, action: 'advance' })).status).toBe(200);
      expect(await openAlerts(type)).toEqual([]);
    };

    await play(rows.slice(0, 1));
    const { sessionId } = await pitwatch.request('session_start_request', { name: 'Sunday' });
    const steps = [
      { action: 'wrap', temperature: WRAP_C },
      { action: 'pull', temperature: PULL_C },
      { action: 'hold', above: HOLD_C },
    ];
    const probe = { address: igrill.address, probeIndex: 1 };
    expect((await pitwatch.rest.post('/api/v1/cook/foods', { name: 'Brisket', probe, steps })).status).toBe(200);
    await play(rows.slice(0, wrapAt));
    expect(published('step_due')).toEqual([]);
    await play([rows[wrapAt]]);
    await rings('step_due');

    const beforeRestart = await food();
    expect(await pitwatch.child.stop()).toBe(0);
    pitwatch = await startPitwatch(rig, settings);
    await arrived();
    expect(await food()).toMatchObject({ id: beforeRestart.id, steps: beforeRestart.steps });
    await rings('step_due');
    await confirm('step_due');

    await play(rows.slice(wrapAt, cutAt));
    await brokerShows(rows[cutAt - 1]);

    rig.air.remove(igrill.address);
    await brokerShows([null, null, null, null]);
    scene.probes = rows[cutAt + ROWS_MISSED];
    const returned = rig.air.add(igrill);
    await brokerShows(scene.probes);
    expect(returned.pairings).toBe(0);

    await play(rows.slice(cutAt + ROWS_MISSED, doneAt));
    expect(published('target_reached')).toEqual([]);
    await play([rows[doneAt]]);
    await rings('target_reached');
    await confirm('target_reached');
    expect((await food()).phase).toBe('holding');

    await play(rows.slice(doneAt, coldAt));
    expect(published('hold_low')).toEqual([]);
    await play([rows[coldAt]]);
    await rings('hold_low');
    await confirm('hold_low');
    const done = { doneAt: expect.any(String), skippedAt: null };
    expect(await food()).toMatchObject({ phase: 'finished', steps: [done, done, done] });
    await play(rows.slice(coldAt));
    await brokerShows(rows.at(-1));
    await pitwatch.request('session_end_request');
    expect(pitwatch.payloadsOf('target_reached')).toMatchObject([
      { sensorId: igrill.address, probeIndex: 1, currentTemp: rows[doneAt][0] },
    ]);
    expect(['step_due', 'target_reached', 'hold_low'].map((type) => published(type).length)).toEqual([1, 1, 1]);

    const { gaps, readings } = await (await pitwatch.get(`/api/sessions/${sessionId}/export`)).json();
    const gap = { address: igrill.address, from: expect.any(String), to: expect.any(String) };
    expect(gaps, 'the restart and the cut link').toEqual([gap, gap]);
    const { from, to } = gaps[1];
    const meat = readings.filter(({ probe_index, temperature }) => probe_index === 1 && temperature !== null);
    const meatWhere = (matches) =>
      meat.filter(({ recorded_at }) => matches(recorded_at)).map(({ temperature }) => temperature);
    expect(meatWhere((at) => at <= from).at(-1)).toBe(rows[cutAt - 1][0]);
    expect(meatWhere((at) => at > from && at < to)).toEqual([]);
    expect(meatWhere((at) => at >= to)[0]).toBe(rows[cutAt + ROWS_MISSED][0]);
    expect(meat.at(-1).temperature).toBe(rows.at(-1)[0]);

    expect(await pitwatch.child.stop()).toBe(0);
    await eventually(() => expect(returned.connection).toBeNull());
  });
}
