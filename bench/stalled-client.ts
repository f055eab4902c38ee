import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { LIMITS } from '../src/api/limits.ts';
import { SECOND, systemClock } from '../src/common/clock.ts';
import { Logs } from '../src/common/log.ts';
import { newCook } from '../src/cook/model/cook.ts';
import { Store } from '../src/store/store.ts';
import { openSocket, restClient } from '../test/support/client.ts';
import { heading, percentile, report } from './support/report.ts';
import { newDatabasePath, startServer } from './support/server.ts';

const STALLED = { sockets: 20, downloads: 20 };
/** Edits of the longest notes: 24 MB of events for each client, far more than the system's own buffers hold. */
const EDITS = 240;
const EDIT_GAP_MS = 80;
const READINGS_PER_SECOND = 20;
/** 1 MiB of queued messages, and 1 MiB for the compressor or the block of readings being sent. */
const MAX_MIB_PER_CLIENT = 2;

/** A cook whose download is over 40 MB. */
function databaseWithLongCook() {
  const path = newDatabasePath();
  const store = new Store(path, systemClock, new Logs(() => {}).main);
  const member = { address: 'A', name: null, model: null, probeNames: {}, joinedAt: 0, leftAt: null };
  const extras = { battery: 80, propane: null, humidity: null, dewPoint: null, pressure: null, heating: null };
  const probes = [1, 2, 3, 4].map((index) => ({ index, celsius: 60 + index }));
  const samples = Array.from({ length: 16 * 3600 }, (_, seq) => ({ at: seq * SECOND, seq, probes, ...extras }));
  const cook = newCook(0, { members: [member], endedAt: samples.length * SECOND, endReason: 'user' });
  store.commit(() => store.insert({ cook, tracks: [{ ...member, samples }], gaps: [], marks: [], alerts: [] }));
  store.close();
  return { path, cookId: cook.id };
}

/** Half of them ask for compression, so the server keeps a separate copy of the queued messages for each. */
async function stallSockets(url, count) {
  const sockets = [];
  while (sockets.length < count) {
    const { socket } = await openSocket(url, { perMessageDeflate: sockets.length % 2 === 0 });
    socket.pause();
    sockets.push(socket);
  }
  return sockets;
}

async function stallDownloads(url, count) {
  const responses = [];
  while (responses.length < count) responses.push((await once(get(url), 'response'))[0].on('error', () => {}));
  return responses;
}

/** A client that reads normally. The function returned gives its lags, and how many messages it missed. */
async function watch(url) {
  const { socket, messages, request } = await openSocket(url, { perMessageDeflate: false });
  const lags = [];
  socket.on('message', () => {
    const { type, ts } = messages.at(-1);
    if (type === 'reading') lags.push(Date.now() - Date.parse(ts));
  });
  return async () => {
    await request('status_request');
    const seqs = messages.filter(({ type }) => type === 'reading').map(({ seq }) => seq);
    const missedEvents = EDITS - messages.filter(({ type }) => type === 'session_update').length;
    return { lags, missed: missedEvents + seqs.at(-1) - seqs[0] + 1 - seqs.length };
  };
}

async function measureUnderLoad({ sockets, downloads }) {
  const { path, cookId } = databaseWithLongCook();
  const server = await startServer(path);
  const rest = restClient(server.url);
  await rest.post('/api/v1/simulate/start', { speed: 15 * READINGS_PER_SECOND });
  const { cook } = (await rest.post('/api/v1/cook')).json;
  const stalled = await stallSockets(server.url, sockets);
  const unread = await stallDownloads(`${server.url}/api/sessions/${cookId}`, downloads);
  // Until the system's buffers are full, a download is not yet stalled.
  await sleep(5 * SECOND);
  const stopWatching = await watch(server.url);

  for (let edit = 0; edit < EDITS; edit++) {
    const notes = randomBytes(LIMITS.notesLength).toString('base64').slice(0, LIMITS.notesLength);
    await Promise.all([rest.patch(`/api/v1/cooks/${cook.id}`, { notes }), sleep(EDIT_GAP_MS)]);
  }
  const seen = { ...(await stopWatching()), peakMiB: server.memoryMiB('VmHWM') };
  for (const socket of stalled) socket.terminate();
  for (const response of unread) response.destroy();
  await server.stop();
  return seen;
}

export async function stalledClients() {
  heading(`${STALLED.sockets} WebSockets and ${STALLED.downloads} downloads that are not read, under 24 MB of events`);
  const alone = await measureUnderLoad({ sockets: 0, downloads: 0 });
  const beside = await measureUnderLoad(STALLED);
  const addedEach = (beside.peakMiB - alone.peakMiB) / (STALLED.sockets + STALLED.downloads);
  report('Peak memory without them', alone.peakMiB, 'MiB');
  report('Peak memory with them', beside.peakMiB, 'MiB');
  report('Memory for each', addedEach, 'MiB', MAX_MIB_PER_CLIENT);
  report('Messages that a reading client missed', beside.missed, 'messages', 0);
  report('Its delivery lag p50 without them', percentile(alone.lags, 0.5), 'ms');
  report('Its delivery lag p50 with them', percentile(beside.lags, 0.5), 'ms', 3);
}
