import { once } from 'node:events';
import { get } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { LIMITS } from '../../src/api/limits.ts';
import { newCook } from '../../src/cook/model/cook.ts';
import { SIMULATOR_ADDRESS } from '../../src/operations/simulator.ts';
import { openStore, sample } from '../store/support.ts';
import { openSocket, restClient } from '../support/client.ts';
import { temporaryFolder } from '../support/folders.ts';
import { serveProgram } from '../support/program.ts';
import { simulating } from './support.ts';

/** More than the system's own buffers hold for one connection. */
const FLOOD_BYTES = 24_000_000;

test('a WebSocket client that stops reading is dropped, and the others miss nothing', async () => {
  const { url, rest, client, next, setPitRange } = await simulating(':memory:', { speed: 150 });
  const { cook } = (await rest.post('/api/v1/cook')).json;
  const stalled = await openSocket(url, { perMessageDeflate: false });
  stalled.socket.pause();

  const edits = FLOOD_BYTES / LIMITS.notesLength;
  for (let edit = 0; edit < edits; edit++) {
    // Edits that came faster than the server compresses them would get the reading client dropped as well.
    await Promise.all([
      next(({ type }) => type === 'session_update'),
      rest.patch(`/api/v1/cooks/${cook.id}`, { notes: String(edit).padEnd(LIMITS.notesLength, '.') }),
    ]);
  }
  await Promise.all([next(({ type }) => type === 'target_exceeded'), setPitRange(1, 2)]);
  expect(await client.received('session_update')).toHaveLength(edits);

  stalled.socket.resume();
  await once(stalled.socket, 'close');
  expect(stalled.messages.filter(({ type }) => type === 'session_update').length).toBeLessThan(edits * 0.75);
});

test('a download that is not read is not made either, holds up nobody, and is whole in the end', async () => {
  const dbPath = join(temporaryFolder(), 'pitwatch.db');
  const store = openStore(dbPath);
  const member = { address: SIMULATOR_ADDRESS, name: null, model: null, probeNames: {}, joinedAt: 0, leftAt: null };
  const cook = newCook(0, { members: [member] });
  const samples = Array.from({ length: 32_000 }, (_, seq) => sample(seq * 1000, [110, 60, 61, 62], { seq }));
  store.commit(() => store.insert({ cook, tracks: [{ ...member, samples }], gaps: [], marks: [], alerts: [] }));
  store.close();
  const { url, rest, next, readings, moreReadings, setPitRange } = await simulating(dbPath, { speed: 150 });
  const path = `/api/sessions/${cook.id}`;

  const [stalled] = await once(get(url + path), 'response');
  expect((await rest.get(path)).text.length).toBeGreaterThan(FLOOD_BYTES);
  await Promise.all([next(({ type }) => type === 'target_exceeded'), setPitRange(1, 2)]);
  await moreReadings(5);
  const [newestAt] = readings().at(-1).split(' ');

  // Had the server run ahead of the client, this reading would have come too late for the download.
  const rows = JSON.parse(await text(stalled)).readings.filter((row) => row.probe_index === 1);
  expect(rows.some((row) => row.recorded_at === newestAt)).toBe(true);
  expect(rows.filter(({ seq }, place) => seq !== place)).toEqual([]);
});

test('a client past the limit is told so, and gets in once another has left', async () => {
  const { url } = await serveProgram();
  const sockets = [];
  onTestFinished(() => {
    for (const socket of sockets) socket.terminate();
  });
  for (let count = 0; count < LIMITS.sockets; count++) sockets.push((await openSocket(url)).socket);

  const [, refusal] = await once(new WebSocket(`${url.replace('http', 'ws')}/ws`), 'unexpected-response');
  expect([refusal.statusCode, await text(refusal)]).toEqual([503, `There are already ${LIMITS.sockets} clients`]);
  expect((await restClient(url).get('/health')).status).toBe(200);

  sockets[0].close();
  await once(sockets[0], 'close');
  await expect.poll(async () => (await openSocket(url)).socket.readyState, { timeout: 30_000 }).toBe(WebSocket.OPEN);
});

test('a connection past the limit is closed at once, the others go on, and one gets in once another has left', async () => {
  const { url } = await serveProgram();
  const watcher = await openSocket(url);
  const sockets = [];
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
  });
  /** Asks half a question, which holds the connection open. */
  const open = async () => {
    const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => {});
    sockets.push(socket);
    await once(socket, 'connect');
    socket.write('GET /health HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: close\r\n');
    return socket;
  };
  const answerOn = (socket) => {
    socket.write('\r\n');
    return text(socket).catch(() => '');
  };
  while (sockets.length < LIMITS.connections - 1) await open();
  const lastAdmitted = sockets.at(-1);

  expect(await answerOn(await open())).toBe('');
  expect((await watcher.request('status_request')).type).toBe('status');
  expect(await answerOn(lastAdmitted)).toMatch(/^HTTP\/1.1 200/);
  await expect.poll(async () => answerOn(await open()), { timeout: 30_000 }).toMatch(/^HTTP\/1.1 200/);
});

test.each([false, true])('a message that is too long ends only its own socket (compressed: %s)', async (compressed) => {
  const { url } = await serveProgram();
  const [sender, other] = [await openSocket(url, { perMessageDeflate: compressed }), await openSocket(url)];
  sender.socket.send('x'.repeat(LIMITS.messageBytes));
  expect((await sender.until(({ type }) => type === 'error')).payload.code).toBe('invalid_json');
  sender.socket.send('x'.repeat(LIMITS.messageBytes + 1));
  const [code] = await once(sender.socket, 'close');
  expect(code).toBe(1009);
  expect((await other.request('status_request')).type).toBe('status');
});

test('a body that is too long is refused with the limit', async () => {
  const rest = restClient((await serveProgram()).url);
  expect(await rest.post('/api/v1/cook', 'x'.repeat(LIMITS.bodyBytes + 1))).toMatchObject({
    status: 400,
    json: { field: 'body', error: expect.stringContaining(`at most ${LIMITS.bodyBytes} bytes`) },
  });
});
