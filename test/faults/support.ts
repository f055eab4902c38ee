import { expect } from 'vitest';
import { SIMULATOR_ADDRESS } from '../../src/operations/simulator.ts';
import { openSocket, restClient } from '../support/client.ts';
import { serveProgram } from '../support/program.ts';

/** The simulator's pit, which is over 100 °C from its 40th reading on. */
const PIT = `/api/v1/devices/${SIMULATOR_ADDRESS}/probes/1`;

/** The built program with its simulator running, by default at 200 readings a second, and a client that watches. */
export async function simulating(dbPath, { env = {}, speed = 3000 } = {}) {
  const program = await serveProgram([], { PITWATCH_DB_PATH: dbPath, ...env });
  const rest = restClient(program.url);
  const client = await openSocket(program.url);
  await client.request('subscribe_request');
  const startSimulator = async () => expect((await rest.post('/api/v1/simulate/start', { speed })).status).toBe(200);
  await startSimulator();

  /** Those of a cook that have been broadcast, each as its time and temperatures. */
  const readings = () =>
    client.messages
      .filter(({ type, payload }) => type === 'reading' && payload.sessionId)
      .map(({ payload: { data } }) => `${data.last_update} ${data.probes.map(({ temperature }) => temperature)}`);
  /** The first message from now on that fits. */
  const next = (fits) => {
    const seen = new Set(client.messages);
    return client.until((message) => !seen.has(message) && fits(message));
  };
  const moreReadings = (count) => {
    let left = count;
    return next(({ type }) => type === 'reading' && --left === 0);
  };
  // Without the label a narrow range is taken for food, whose leaps are not believed.
  const setPitRange = (low, high) => rest.put(`${PIT}/target`, { low, high, label: 'Pit' });
  return { ...program, rest, client, readings, next, moreReadings, setPitRange, startSimulator };
}

/** In the same form as those that were broadcast. */
export async function storedReadings(rest, cookId) {
  const { readings } = (await rest.get(`/api/sessions/${cookId}`)).json;
  const bySeq = new Map();
  for (const row of readings) bySeq.set(row.seq, [...(bySeq.get(row.seq) ?? []), row]);
  return [...bySeq.values()].map((rows) => `${rows[0].recorded_at} ${rows.map(({ temperature }) => temperature)}`);
}

export async function expectAllStored(rest, cookId, broadcast) {
  const stored = new Set(await storedReadings(rest, cookId));
  expect(broadcast.length).toBeGreaterThan(0);
  expect(broadcast.filter((reading) => !stored.has(reading))).toEqual([]);
}
