import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createWebSocketStream, WebSocketServer } from 'ws';
import { TestBroker } from '../home-assistant/support/broker.ts';
import { selfSigned } from '../home-assistant/support/certificates.ts';
import { restClient } from '../support/client.ts';
import { temporaryFolder } from '../support/folders.ts';
import { serveProgram } from '../support/program.ts';

// The MQTT library loads its transports on first use. Tests of the source cannot tell whether the bundle has them.

async function webSocketsBefore(broker) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }).on('connection', (socket) => {
    const ends = [createWebSocketStream(socket), connect(broker.port, '127.0.0.1')];
    const [near, far] = ends.map((end) => end.on('error', () => {}));
    near.pipe(far).pipe(near);
  });
  onTestFinished(() => server.close());
  await once(server, 'listening');
  return server.address().port;
}

test.each(['mqtt', 'mqtts', 'ws'])('the built program publishes and takes commands over %s', async (scheme) => {
  const certificate = selfSigned('broker');
  const caFile = join(temporaryFolder(), 'ca.pem');
  writeFileSync(caFile, certificate.cert);
  const broker = await new TestBroker().start(scheme === 'mqtts' ? certificate : undefined);
  onTestFinished(() => broker.stop());
  const { url } = await serveProgram([], {
    PITWATCH_MQTT_URL: `${scheme}://127.0.0.1:${scheme === 'ws' ? await webSocketsBefore(broker) : broker.port}`,
    PITWATCH_MQTT_USERNAME: broker.username,
    PITWATCH_MQTT_PASSWORD: broker.password,
    PITWATCH_MQTT_CA_FILE: caFile,
  });
  const rest = restClient(url);
  await rest.post('/api/v1/simulate/start');
  const targetTopic = () =>
    [...broker.retained.keys()]
      .filter((topic) => topic.endsWith('/config'))
      .flatMap((topic) => Object.values(broker.json(topic).components))
      .find(({ platform }) => platform === 'number')?.command_topic;
  await expect.poll(targetTopic, { timeout: 30_000 }).toBeDefined();
  await broker.publish(targetTopic(), '93');
  const targets = async () => (await rest.get('/api/v1/cook')).json.cook?.targets;
  await expect.poll(targets, { timeout: 30_000 }).toMatchObject([{ value: 93 }]);
});
