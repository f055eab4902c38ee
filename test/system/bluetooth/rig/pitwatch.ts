import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connectAsync } from 'mqtt';
import { expect, onTestFailed, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { restClient } from '../../../support/client.ts';
import { Mosquitto } from '../../home-assistant/mosquitto.ts';
import { eventually } from '../../home-assistant/programs.ts';

const PORT = 39120;
const START_LIMIT_MS = 240_000;

/** A real Mosquitto that the virtual machine can reach, and a client that keeps all its messages. For one test. */
export async function startBroker(rig) {
  const broker = new Mosquitto();
  await broker.start();
  const { port, username, password } = broker;
  rig.machine.offer(port);
  const url = `mqtt://127.0.0.1:${port}`;
  const client = await connectAsync(url, { username, password });
  onTestFinished(() => client.endAsync(true).then(() => broker.remove()));
  const messages = [];
  client.on('message', (topic, payload) => messages.push({ topic, payload: payload.toString() }));
  await client.subscribeAsync('#');
  return {
    client,
    settings: { PITWATCH_MQTT_URL: url, PITWATCH_MQTT_USERNAME: username, PITWATCH_MQTT_PASSWORD: password },
    payloadsOf: (topic) => messages.filter((message) => message.topic === topic).map(({ payload }) => payload),
  };
}

/** The built program inside the virtual machine, with a WebSocket client and by default a new database. For one test. */
export async function startPitwatch(rig, settings = {}) {
  const child = rig.machine.spawn(process.execPath, [rig.machine.program], {
    PITWATCH_PORT: String(PORT),
    PITWATCH_DB_PATH: `/run/${randomUUID()}.db`,
    // An emulated processor on a busy machine can take long over a read.
    PITWATCH_TIMEOUT: '60',
    PITWATCH_LOG_LEVEL_BLE: 'debug',
    ...settings,
  });
  onTestFinished(() => child.stop('SIGKILL'));
  onTestFailed(() => console.error(child.output));
  const host = `127.0.0.1:${await rig.machine.reach(PORT)}`;
  const get = async (path) => {
    const response = await fetch(`http://${host}${path}`);
    expect(response.status).toBe(200);
    return response;
  };
  // Asking before it listens would only take the one processor from it.
  const listening = eventually(() => void expect(child.output).toContain(`:${PORT}`), START_LIMIT_MS);
  expect(await Promise.race([listening, child.exited]), 'the exit status of a program that should run').toBeUndefined();
  await eventually(() => get('/health'));

  const socket = new WebSocket(`ws://${host}/ws`);
  onTestFinished(() => socket.terminate());
  const messages = [];
  socket.on('message', (data) => messages.push(JSON.parse(data)));
  await once(socket, 'open');
  return {
    child,
    host,
    get,
    rest: restClient(`http://${host}`),
    payloadsOf: (type) => messages.filter((message) => message.type === type).map(({ payload }) => payload),
    /** Gives the payload of the acknowledgement. */
    async request(type, payload = {}) {
      const requestId = randomUUID();
      socket.send(JSON.stringify({ v: 2, type, requestId, payload }));
      const reply = () => messages.find((message) => message.requestId === requestId);
      await eventually(() => expect(reply()).toBeDefined());
      expect(reply()).not.toMatchObject({ type: 'error' });
      return reply().payload;
    },
  };
}
