import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { IgrillEmulator } from '../../../../src/emulators/igrill.ts';
import { freshAddress } from '../../../radio/gadget.ts';
import { hasShared, readSharedJson, sharedPath } from '../../../support/shared.ts';
import { eventually } from '../../home-assistant/programs.ts';
import { startBroker, startPitwatch } from '../rig/pitwatch.ts';

const TARGET_C = 95;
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
const plainCook = () => Array.from({ length: 200 }, (_, row) => [5 + Math.round(row / 2), null, null, 110 + (row % 7)]);

const capturedFrames = () => readSharedJson('vectors/thermometers.json').filter(({ family }) => family === 'igrill');

export function scenario(rig) {
  test('the built program bonds with an iGrill and records a whole cook, with the gap of a cut link', async () => {
    await rig.prepare();
    const broker = await startBroker(rig);
    const pitwatch = await startPitwatch(rig, broker.settings);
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
    const doneAt = rows.findIndex(([meat]) => meat >= TARGET_C);
    expect(doneAt).toBeGreaterThan(cutAt + ROWS_MISSED);
    await play(rows.slice(0, 1));
    const targets = [{ probe_index: 1, target_value: TARGET_C }];
    const { sessionId } = await pitwatch.request('session_start_request', { name: 'Brisket', targets });
    await play(rows.slice(0, cutAt));
    await brokerShows(rows[cutAt - 1]);

    rig.air.remove(igrill.address);
    await brokerShows([null, null, null, null]);
    scene.probes = rows[cutAt + ROWS_MISSED];
    const returned = rig.air.add(igrill);
    await brokerShows(scene.probes);
    expect(returned.pairings).toBe(0);

    await play(rows.slice(cutAt + ROWS_MISSED, doneAt));
    expect(pitwatch.payloadsOf('target_reached')).toEqual([]);
    await play([rows[doneAt]]);
    await eventually(() => expect(pitwatch.payloadsOf('target_reached')).not.toEqual([]));
    await play(rows.slice(doneAt));
    await brokerShows(rows.at(-1));
    await pitwatch.request('session_end_request');
    expect(pitwatch.payloadsOf('target_reached')).toMatchObject([
      { sensorId: igrill.address, probeIndex: 1, currentTemp: rows[doneAt][0] },
    ]);

    const { gaps, readings } = await (await pitwatch.get(`/api/sessions/${sessionId}/export`)).json();
    expect(gaps).toEqual([{ address: igrill.address, from: expect.any(String), to: expect.any(String) }]);
    const [{ from, to }] = gaps;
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
