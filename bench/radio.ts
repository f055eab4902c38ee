import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { HOUR, SECOND } from '../src/common/clock.ts';
import { VirtualClock } from '../src/common/virtual-clock.ts';
import { TARGET_DEFAULTS } from '../src/cook/model/target.ts';
import { TestBroker } from '../test/home-assistant/support/broker.ts';
import { StandInCore } from '../test/home-assistant/support/core.ts';
import { baselineCurves, startInProcess } from './support/in-process.ts';
import { heading, percentile, report } from './support/report.ts';

const WINDOW_MS = 10_000;
const MAX_WAIT_MS = 20_000;

async function until(condition) {
  for (const deadline = performance.now() + MAX_WAIT_MS; !condition(); await sleep(5)) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
  }
}

const foodTargets = (address) =>
  [2, 3, 4].map((probeIndex) => ({ ...TARGET_DEFAULTS, address, probeIndex, value: 95 }));

/** The broker and Home Assistant's stand-in share this process, so their work is counted too. */
export async function alarmLatency() {
  heading('From a radio frame that reaches the target');
  const [broker, core] = await Promise.all([new TestBroker().start(), new StandInCore().start()]);
  core.notify = ['mobile_app_phone'];
  const published = [];
  broker.onBytes = (bytes) => bytes.includes('"event_type":"target_reached"') && published.push(performance.now());
  const pushed = [];
  core.pushes.push = ({ data }) => data?.actions && pushed.push(performance.now());
  const lags = { mqtt: [], push: [] };
  // Pushes are rate-limited, so the program is started anew for every ten alarms.
  for (let round = 0; round < 10; round++) {
    const app = await startInProcess({
      ...{ mqttUrl: `mqtt://127.0.0.1:${broker.port}`, mqttUsername: broker.username, mqttPassword: broker.password },
      ...{ haUrl: core.url, haToken: core.token },
    });
    const { targets, alerts, home, devices } = app.operations;
    const grills = Array.from({ length: 10 }, (_, number) => {
      const scene = { probes: [59] };
      return { scene, emulator: app.addIgrill(number, () => scene) };
    });
    await until(() => home.recipients().length > 0 && home.mqtt.current.state === 'ok');
    await until(() => devices.adopted().filter(({ live }) => live).length === grills.length);
    targets.startCook({ targets: [{ ...TARGET_DEFAULTS, probeIndex: 1, value: 60, preAlertOffset: 0 }] });
    for (const { emulator } of grills) emulator.notifyChanges();
    await sleep(1500);
    for (const { scene, emulator } of grills) {
      published.length = pushed.length = 0;
      scene.probes = [60];
      const sentAt = performance.now();
      emulator.notifyChanges();
      await until(() => published.length > 0 && pushed.length > 0);
      lags.mqtt.push(published[0] - sentAt);
      lags.push.push(pushed[0] - sentAt);
      alerts.acknowledge();
      await sleep(100);
    }
    await app.stop();
  }
  report(`To the alert at the broker, p99 of ${lags.mqtt.length}`, percentile(lags.mqtt, 0.99), 'ms', 20);
  report(`To the push call at Home Assistant, p99 of ${lags.push.length}`, percentile(lags.push, 0.99), 'ms', 20);
  core.stop();
  await broker.stop();
}

async function reportLoad(what, everyMs, work) {
  const delay = monitorEventLoopDelay({ resolution: 5 });
  const cpuBefore = process.cpuUsage();
  delay.enable();
  const timer = setInterval(work, everyMs);
  await sleep(WINDOW_MS);
  clearInterval(timer);
  delay.disable();
  const { user, system } = process.cpuUsage(cpuBefore);
  report(`${what}: CPU`, (user + system) / 10 / WINDOW_MS, '% of a core');
  report(`${what}: longest pause`, delay.max / 1e6, 'ms');
}

/** The emulators share this process, so their work is counted too. */
export async function manyDevices() {
  heading('Many devices, in a running cook. Every thermometer changes once a second');
  for (const [thermometers, advertisementsPerSecond] of [
    [4, 0],
    [40, 0],
    [4, 200],
    [4, 2000],
  ]) {
    const app = await startInProcess();
    const { at } = baselineCurves();
    const scenes = Array.from({ length: thermometers }, () => ({ probes: at(0) }));
    const emulators = scenes.map((scene, number) => app.addIgrill(number, () => scene));
    await until(() => app.operations.devices.adopted().filter(({ live }) => live).length === thermometers);
    app.operations.targets.startCook({ targets: emulators.flatMap(({ address }) => foodTargets(address)) });
    let ticks = 0;
    await reportLoad(`${thermometers} thermometers, ${advertisementsPerSecond} advertisements a second`, 25, () => {
      ticks++;
      if (ticks % 40 < thermometers) {
        const probes = at(ticks / 40);
        scenes[ticks % 40].probes = probes.with(0, 120 + (Math.floor(ticks / 40) % 2));
        emulators[ticks % 40].notifyChanges();
      }
      for (let count = 0; count < advertisementsPerSecond / 40; count++) {
        const address = randomBytes(6)
          .toString('hex')
          .toUpperCase()
          .replace(/..(?!$)/g, '$&:');
        const manufacturerData = [Buffer.concat([Buffer.of(0x4c, 0), randomBytes(12)])];
        app.radio.advertisements.emit({
          address,
          name: null,
          rssi: -80,
          serviceUuids: [],
          manufacturerData,
          serviceData: new Map(),
        });
      }
    });
    await app.stop();
  }
}

/** Bytes that this process has passed to write(). With no client and no log, only the database writes. */
const bytesWritten = () => Number(/wchar: (\d+)/.exec(readFileSync('/proc/self/io', 'utf8'))[1]);

export async function diskWrites() {
  heading('Written to disk, over four hours of a cook with four probes on one iGrill');
  for (const [pace, changeEverySeconds] of [
    ['A reading every 15 s', Infinity],
    ['A change every second', 1],
  ] as const) {
    const clock = new VirtualClock(Date.now());
    const app = await startInProcess({}, clock);
    const { at } = baselineCurves();
    const scene = { probes: at(0) };
    const emulator = app.addIgrill(0, () => scene);
    await clock.advance(SECOND);
    app.operations.targets.startCook({ targets: foodTargets(emulator.address) });
    const before = bytesWritten();
    for (let second = 1; second <= (4 * HOUR) / SECOND; second++) {
      scene.probes = at(second).with(0, 120 + (second % 2));
      if (second % changeEverySeconds === 0) emulator.notifyChanges();
      await clock.advance(SECOND);
    }
    app.operations.cook.end();
    report(pace, (bytesWritten() - before) / 4 / 1e6, 'MB an hour');
    await app.stop();
  }
}
