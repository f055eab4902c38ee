import { fork } from 'node:child_process';
import { once } from 'node:events';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { nthAddress, packet, serviceData } from '../test/bridge/support/gadgets.ts';
import { TestBroker } from '../test/home-assistant/support/broker.ts';
import { startInProcess } from './support/in-process.ts';
import { heading, report } from './support/report.ts';

const PER_SECOND = 1000;
const BATCH = 25;
const ROUND = 10_000;

function heapMiB() {
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

/** The worst case: every address is a temperature beacon that the bridge may also connect to. */
export async function bridgeLoad() {
  heading(`The bridge, with ${PER_SECOND} new addresses a second`);
  // The broker keeps every message. In this process they would count as the bridge's heap.
  const broker = fork(import.meta.filename);
  const [login] = await once(broker, 'message');
  const app = await startInProcess({ ...login, bridge: 'true', bridgeDevices: '??:??:??:??:??:??' });
  const { bridge } = app.operations;
  for (let tries = 0; bridge.health.current.state !== 'ok'; await sleep(10)) {
    if (++tries > 2000) throw new Error(bridge.health.current.message);
  }

  let advertised = 0;
  const advertise = async (count) => {
    for (const end = advertised + count; advertised < end; await sleep((1000 * BATCH) / PER_SECOND)) {
      for (let n = 0; n < BATCH; n++) {
        app.radio.advertisements.emit(
          packet(nthAddress(advertised++), { serviceData: serviceData('fcd2', '4002ca09') }),
        );
      }
    }
  };
  const idle = heapMiB();
  await advertise(ROUND);
  const first = heapMiB();
  const delay = monitorEventLoopDelay({ resolution: 5 });
  const cpuBefore = process.cpuUsage();
  delay.enable();
  await advertise(2 * ROUND);
  delay.disable();
  const { user, system } = process.cpuUsage(cpuBefore);

  report('Heap added by the first 10,000', first - idle, 'MiB');
  report('Heap added by 20,000 more', heapMiB() - first, 'MiB', 1);
  report('Devices on the list', bridge.status().devices.length, '', 300);
  report('CPU for each address', (user + system) / (2 * ROUND), 'µs');
  report('Longest pause', delay.max / 1e6, 'ms');
  await app.stop();
  broker.disconnect();
}

if (process.argv[1] === import.meta.filename && process.send) {
  const { port, username, password } = await new TestBroker().start();
  process.on('disconnect', () => process.exit());
  process.send({ mqttUrl: `mqtt://127.0.0.1:${port}`, mqttUsername: username, mqttPassword: password });
}
