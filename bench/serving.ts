import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket } from 'ws';
import { TestBroker } from '../test/home-assistant/support/broker.ts';
import { StandInCore } from '../test/home-assistant/support/core.ts';
import { StandInSupervisor } from '../test/home-assistant/support/supervisor.ts';
import { restClient } from '../test/support/client.ts';
import { heading, medianOf, percentile, report } from './support/report.ts';
import { startServer } from './support/server.ts';

const WINDOW_MS = 10_000;
const READINGS_PER_SECOND = 5;

async function idleMiB(env = {}) {
  const server = await startServer(undefined, env);
  await sleep(2000);
  const memory = server.memoryMiB();
  await server.stop();
  return memory;
}

export async function idle() {
  heading('Start and idle');
  const startMs = async () => {
    const server = await startServer();
    await server.stop();
    return server.startMs;
  };
  report('Start to healthy', await medianOf(7, startMs), 'ms', 500);
  report('Idle memory', await medianOf(3, idleMiB), 'MiB', 80);

  const [broker, core, supervisor] = await Promise.all(
    [new TestBroker(), new StandInCore(), new StandInSupervisor()].map((part) => part.start()),
  );
  Object.assign(supervisor, { broker, core });
  const env = {
    SUPERVISOR_TOKEN: supervisor.token,
    PITWATCH_SUPERVISOR_URL: supervisor.url,
    PITWATCH_OPTIONS_FILE: '/dev/null/none',
    PITWATCH_BIND_ADDRESS: '127.0.0.1',
    PITWATCH_INGRESS_PORT: '0',
    PITWATCH_SESSION_TOKEN: 'opens the direct port',
  };
  report('The same as an add-on, with a broker and Home Assistant', await medianOf(3, () => idleMiB(env)), 'MiB', 80);
  await Promise.all([supervisor.stop(), core.stop(), broker.stop()]);
}

export async function broadcast() {
  heading(`Live cook, ${READINGS_PER_SECOND} readings a second`);
  const server = await startServer();
  const rest = restClient(server.url);
  const { deviceAddress: address } = (await rest.post('/api/v1/simulate/start', { speed: 15 * READINGS_PER_SECOND }))
    .json;
  await rest.post('/api/v1/cook', { targets: [1, 2, 3, 4].map((probeIndex) => ({ address, probeIndex, value: 290 })) });

  const sockets = [];
  let arrivals = [];
  for (const clients of [1, 50, 200]) {
    while (sockets.length < clients) {
      const socket = new WebSocket(`${server.url.replace('http', 'ws')}/ws`, { perMessageDeflate: false });
      socket.on('message', (data) => {
        const { type, seq, ts } = JSON.parse(String(data));
        if (type === 'reading') arrivals.push({ seq, lagMs: Date.now() - Date.parse(ts) });
      });
      sockets.push(socket);
      await once(socket, 'open');
    }
    await sleep(1000);
    arrivals = [];
    const cpuBefore = server.cpuMs();
    await sleep(WINDOW_MS);
    const readings = new Set(arrivals.map(({ seq }) => seq)).size;
    const lags = arrivals.map(({ lagMs }) => lagMs);
    report(`Delivery lag p50, ${clients} clients`, percentile(lags, 0.5), 'ms', clients === 50 ? 3 : undefined);
    report(
      `CPU per reading, ${clients} clients`,
      (server.cpuMs() - cpuBefore) / readings,
      'ms',
      clients === 200 ? 6 : undefined,
    );
  }
  await server.stop();
}
