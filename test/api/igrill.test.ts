import { once } from 'node:events';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { MINUTE, SECOND } from '../../src/common/clock.ts';
import { IGRILL, SECOND_IGRILL, START, startTestApp } from '../support/app.ts';
import { temporaryFolder } from '../support/folders.ts';

// What the conformance check leaves alone: where igrill-remote-server's own behaviour is not to be copied.

async function cooking(targets: object[] = [{ probe_index: 1, target_value: 93 }], flags = {}) {
  const app = await startTestApp(flags);
  const grill = await app.addIgrill([50, 120]);
  const client = await app.connect();
  const { sessionId } = (await client.request('session_start_request', { name: 'Brisket', targets })).payload;
  return { ...app, ...client, grill, sessionId };
}

describe('bad input', () => {
  const target = (change) => ({ targets: [{ probe_index: 1, target_value: 60, ...change }] });
  const timer = (change) => ({
    address: IGRILL,
    probe_index: 1,
    action: 'upsert',
    mode: 'count_down',
    duration_secs: 5,
    ...change,
  });

  test.each([
    ['session_end_request', [], 'invalid_payload', 'payload'],
    ['session_start_request', { targets: ['hot'] }, 'invalid_payload', 'targets.0'],
    ['session_start_request', { targetDurationSecs: 'long' }, 'invalid_payload', 'targetDurationSecs'],
    ['session_start_request', target({ mode: 'range', range_low: 130, range_high: 110 }), 'invalid_payload', 'target'],
    ['session_update_request', { notes: {} }, 'invalid_payload', 'notes'],
    ['target_update_request', { targets: [{ probe_index: 2 }, { probe_index: 2 }] }, 'invalid_payload', 'targets.1'],
    ['target_update_request', target({ target_value: 'NaN' }), 'invalid_payload', 'targets.0.target_value'],
    ['target_update_request', target({ target_value: '1e999' }), 'invalid_payload', 'targets.0.target_value'],
    ['target_update_request', target({ pre_alert_offset: null }), 'invalid_payload', 'targets.0.pre_alert_offset'],
    ['target_update_request', { ...target({}), deviceAddress: 'NO:SU:CH' }, 'device_not_found', undefined],
    ['probe_timer_request', timer({ probe_index: 99 }), 'invalid_payload', 'probe_index'],
    ['probe_timer_request', timer({ probe_index: '1' }), 'invalid_payload', 'probe_index'],
    ['probe_timer_request', timer({ duration_secs: 'abc' }), 'invalid_payload', 'duration_secs'],
    ['probe_timer_request', timer({ duration_secs: -5 }), 'invalid_payload', 'duration_secs'],
    ['probe_timer_request', timer({ address: 'NO:SU:CH' }), 'device_not_found', undefined],
    ['history_request', { sinceTs: 'yesterday' }, 'invalid_payload', 'sinceTs'],
    ['history_request', { untilTs: '2026-02-30T00:00:00Z' }, 'invalid_payload', 'untilTs'],
  ])('%s %j is refused, and changes nothing', async (type, payload, code, field) => {
    const { request } = await cooking();
    const before = (await request('status_request')).payload;
    const { payload: error } = await request(type, payload);
    expect([error.code, error.field]).toEqual([code, field]);
    expect((await request('status_request')).payload).toEqual(before);
  });

  test('a text frame that is not UTF-8, or is nested without end, leaves the socket open', async () => {
    const { socket, received } = await cooking();
    socket.send(Buffer.of(0xff, 0xfe), { binary: false });
    socket.send(`{"v":2,"type":"status_request","requestId":${'['.repeat(100_000)}${']'.repeat(100_000)}}`);
    expect((await received('error')).map(({ code }) => code)).toEqual(['invalid_encoding', 'invalid_message']);
  });

  test.each(['/api/v1/devices/push-token', '/api/v1/simulate/start'])('a list sent to %s is a 400', async (path) => {
    const { rest } = await startTestApp();
    expect(await rest.post(path, [])).toMatchObject({ status: 400, json: { field: 'body' } });
  });
});

test('targets take numbers as text, a unit in either case, and probes past four', async () => {
  const { request } = await cooking();
  const { payload } = await request('target_update_request', {
    targets: [{ probe_index: '6', target_value: '165.5', unit: 'f' }],
  });
  expect(payload.targets).toMatchObject([{ probe_index: 6, target_value: 165.5, unit: 'F' }]);
});

test('a reading is stored by the time it is broadcast', async () => {
  const { operations, grill, sessionId } = await cooking();
  const storedWhenTold = [];
  operations.events.readings.listen(() =>
    storedWhenTold.push([...operations.readings.runs(sessionId)].at(-1).samples.at(-1).probes[0].celsius),
  );
  await grill.set(51, 120);
  expect(storedWhenTold.at(-1)).toBe(51);
});

test('devices that are read together do not overwrite each other, and each is named in the cook', async () => {
  const app = await cooking();
  await app.addIgrill([30], { address: SECOND_IGRILL, model: 'igrill_mini' });
  await app.request('session_add_device_request', { deviceAddress: SECOND_IGRILL });
  await app.clock.advance(MINUTE);
  await app.received('reading');
  for (const address of [IGRILL, SECOND_IGRILL]) {
    const seqs = app.messages
      .filter(({ type, payload }) => type === 'reading' && payload.sensorId === address)
      .map(({ seq }) => seq);
    expect(seqs.length).toBeGreaterThanOrEqual(4);
    expect(seqs).toEqual(seqs.map((_, place) => seqs[0] + place));
  }
  const { devices, readings } = (await app.rest.get(`/api/sessions/${app.sessionId}`)).json;
  expect(devices).toMatchObject([{ model: 'igrill_v2', name: expect.any(String) }, { model: 'igrill_mini' }]);
  const times = readings.map((row) => row.recorded_at);
  expect(times).toEqual(times.toSorted());
  const rows = parse((await app.rest.get(`/api/sessions/${app.sessionId}/export?format=csv`)).text, { columns: true });
  expect(rows.map(({ address }) => address)).toEqual(readings.map(({ address }) => address));
});

test('a lost link is told at once, as nulls that are not empty sockets', async () => {
  const { grill, clock, received, request } = await cooking();
  grill.leave();
  await clock.advance(0);
  const { data } = (await received('reading')).at(-1);
  expect(data.probes[0]).toEqual({ index: 1, temperature: null, raw: null, unplugged: null });
  expect(data).toMatchObject({
    model_name: 'IGrill V2',
    battery_percent: null,
    error: expect.stringContaining('failed'),
  });
  expect((await received('device_state_change')).at(-1).state).toBe('backoff');
  expect((await request('status_request')).payload.deviceState).toBe('error');
});

test('history takes time bounds in any zone, and says when it is cut', async () => {
  const { clock, request } = await cooking();
  await clock.advance(MINUTE);
  const end = async (payload) => (await request('history_request', payload)).payload;
  const utc = await end({ sinceTs: new Date(START + 30 * SECOND).toISOString() });
  expect(utc).toMatchObject({ count: 12, truncated: false });
  expect(await end({ sinceTs: '2026-03-02T08:00:30+10:00' })).toEqual(utc);
  expect(await end({ limit: 5 })).toMatchObject({ count: 5, truncated: true });
});

test('history over the WebSocket has the rows of the download', async () => {
  const { addIgrill, clock, request, received, rest, sessionId } = await cooking();
  await addIgrill([-5], { address: SECOND_IGRILL, model: 'pulse_2000', ambient: 180 });
  await request('session_add_device_request', { deviceAddress: SECOND_IGRILL });
  await clock.advance(MINUTE);
  await request('history_request', { sessionId, chunkSize: 7 });
  const rows = (await received('history_chunk')).flatMap(({ items }) => items);
  expect(rows.filter(({ heating }) => heating)).not.toEqual([]);
  expect(rows).toEqual((await rest.get(`/api/sessions/${sessionId}`)).json.readings);
});

test('there is one note, whichever way it is written', async () => {
  const { request, rest, sessionId } = await cooking();
  const { id } = (await request('session_notes_update_request', { body: 'Oak' })).payload;
  await request('session_update_request', { notes: 'Cherry' });
  expect((await rest.get(`/api/sessions/${sessionId}`)).json).toMatchObject({
    notesBody: 'Cherry',
    notes: [{ id, body: 'Cherry' }],
  });
});

test("users' text stays text in a CSV file and its name", async () => {
  const { request, rest, sessionId, grill } = await cooking([{ probe_index: 1, label: '=1+1' }]);
  await grill.set(-5);
  await request('session_update_request', { name: 'Côtes "🔥"\r\n../x' });
  const { headers, text } = await rest.get(`/api/sessions/${sessionId}/export?format=CSV`);
  expect(headers.get('content-disposition')).toBe(
    `attachment; filename="Cotes '_'__.._x.csv"; filename*=UTF-8''C%C3%B4tes%20%27%F0%9F%94%A5%27__.._x.csv`,
  );
  expect(parse(text, { columns: true })[0]).toMatchObject({ label: "'=1+1", temperature_c: '-5' });
});

test('the last cook is remembered across a restart', async () => {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  const before = await cooking([], { dbPath });
  await before.request('session_end_request');
  await before.stop();
  const after = await (await startTestApp({ dbPath })).connect();
  expect((await after.request('status_request')).payload.lastSessionId).toBe(before.sessionId);
});

test('/health is ok without Bluetooth, but does not claim to have it', async () => {
  const { radio, rest } = await startTestApp();
  radio.setPlugged(false);
  expect((await rest.get('/health')).json).toMatchObject({
    status: 'ok',
    ble_adapter: 'none',
    problems: ['bluetooth'],
  });
});

test('a client is dropped when it stops answering pings, and does not hold up a shutdown', async () => {
  const app = await startTestApp();
  const [deaf, alive] = [await app.connect({ autoPong: false }), await app.connect()];
  const dropped = once(deaf.socket, 'close');
  await app.clock.advance(30 * SECOND);
  await alive.request('status_request');
  await app.clock.advance(30 * SECOND);
  await dropped;
  expect((await alive.request('status_request')).type).toBe('status');
  await Promise.all([once(alive.socket, 'close'), app.stop()]);
});

test('log levels change at run time, by either name', async () => {
  const { rest, logs } = await startTestApp();
  await rest.put('/api/config/log-levels', { 'igrill.http': 'debug', ble: 'ERROR' });
  expect((await rest.get('/api/config/log-levels')).json.levels).toMatchObject({
    main: 'info',
    http: 'debug',
    ble: 'error',
  });
  expect(logs.lines.at(-1)).toMatch(/DEBUG http: GET \/api\/config\/log-levels\n$/);
  await rest.put('/api/config/log-levels', { igrill: 'warning', http: 'NOTSET' });
  expect((await rest.get('/api/config/log-levels')).json.levels).toMatchObject({
    main: 'warn',
    http: 'warn',
    ble: 'error',
  });
});

test('the simulator runs, stops and runs again, even when it was forgotten and nothing is adopted on sight', async () => {
  const { rest, clock } = await startTestApp({ autoAdopt: 'false', macPrefix: '70:91:8f' });
  for (let round = 0; round < 2; round++) {
    const { deviceAddress } = (await rest.post('/api/v1/simulate/start', { speed: 15, probes: 9 })).json;
    await clock.advance(30 * SECOND);
    const { probes } = (await rest.get(`/api/v1/devices/${deviceAddress}`)).json.device;
    expect(probes.map(({ unplugged }) => unplugged)).toEqual([false, false, false, false]);
    expect((await rest.post('/api/v1/simulate/stop')).json.readings).toBe(31);
    await rest.delete(`/api/v1/devices/${deviceAddress}`);
  }
});

test.each(['/', '/health', '/api/sessions'])('a wrong method on %s gets 405', async (path) => {
  const { rest } = await startTestApp();
  const { status, headers } = await rest.post(path);
  expect([status, headers.get('allow')]).toEqual([405, 'GET']);
});
