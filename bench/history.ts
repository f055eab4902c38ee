import { statSync } from 'node:fs';
import { HOUR, systemClock } from '../src/common/clock.ts';
import { Logs } from '../src/common/log.ts';
import { newCook } from '../src/cook/model/cook.ts';
import { Store } from '../src/store/store.ts';
import { baselineCurves } from './support/in-process.ts';
import { heading, medianOf, percentile, report, timed } from './support/report.ts';
import { download, newDatabasePath, startServer } from './support/server.ts';

const ADDRESS = '70:91:8F:00:00:01';
const START = Date.UTC(2026, 0, 1);
const NO_EXTRAS = { propane: null, humidity: null, dewPoint: null, pressure: null, heating: null };

function* samples(startedAt, hours, everySeconds) {
  const { random, at } = baselineCurves();
  for (let second = 0; second < hours * 3600; second += everySeconds) {
    yield {
      at: startedAt + Math.floor((second + random() * 0.05) * 1000),
      seq: second / everySeconds + 1,
      probes: at(second).map((celsius, place) => ({ index: place + 1, celsius })),
      battery: 95 - Math.floor((40 * second) / (hours * 3600)),
      ...NO_EXTRAS,
    };
  }
}

function endedCook(startedAt, hours, name) {
  const members = [{ address: ADDRESS, name: null, model: null, probeNames: {}, joinedAt: startedAt, leftAt: null }];
  return newCook(startedAt, { name, members, endedAt: startedAt + hours * HOUR, endReason: 'user' });
}

function databaseWith(fill) {
  const path = newDatabasePath();
  const store = new Store(path, systemClock, new Logs(() => {}).main);
  fill(store);
  store.shrink();
  store.close();
  return path;
}

/** A `/health` request starts every 20 ms meanwhile, whether or not the last has answered. */
async function downloadMs(server, path, healthMs) {
  const checks = [];
  const timer = setInterval(() => checks.push(timed(() => download(`${server.url}/health`))), 20);
  const ms = await timed(() => download(server.url + path)).finally(() => clearInterval(timer));
  healthMs.push(...(await Promise.all(checks)));
  return ms;
}

/** `scale` multiplies the cook's 16 hours and the targets for time. The targets for memory, size and /health stay. */
export async function longCook(scale = 1) {
  const hours = 16 * scale;
  heading(`A ${hours}-hour cook: four probes, one reading a second`);
  const cook = endedCook(START, hours, 'Long brisket');
  // One write for each reading, as in a live cook.
  const path = databaseWith((store) => {
    store.commit(() => store.cooks.save(cook));
    for (const sample of samples(START, hours, 1)) store.write(() => store.samples.append(cook.id, ADDRESS, sample));
    store.commit(() => store.samples.pack(cook.id));
  });
  report('Storage, the whole file', statSync(path).size / (hours * 3600 * 4), 'bytes a sample', 8);

  const server = await startServer(path);
  const healthMs = [];
  const detail = `/api/sessions/${cook.id}`;
  report('Detail', await medianOf(3, () => downloadMs(server, detail, healthMs)), 'ms', 650 * scale);
  report(
    'CSV',
    await medianOf(3, () => downloadMs(server, `${detail}/export?format=csv`, healthMs)),
    'ms',
    330 * scale,
  );
  report('/health p99 meanwhile', percentile(healthMs, 0.99), 'ms', 40);
  for (const encoding of ['identity', 'gzip', 'br']) {
    let bytes = 0;
    const ms = await timed(async () => (bytes = await download(server.url + detail, { 'Accept-Encoding': encoding })));
    report(`Detail as ${encoding}, in ${Math.round(ms)} ms`, bytes / 1e6, 'MB');
  }
  const series = `${server.url}/api/v1/cooks/${cook.id}/series`;
  report('Chart series', await medianOf(5, () => timed(() => download(series))), 'ms', 50 * scale);
  report('Chart series, not compressed', (await download(series)) / 1000, 'kB', 100);
  report('Peak memory', server.memoryMiB('VmHWM'), 'MiB', 128);
  await server.stop();
}

export async function manyCooks() {
  for (const count of [100, 1000]) {
    heading(`${count} stored cooks of 8 hours: four probes, a reading every 15 s`);
    const path = databaseWith((store) =>
      store.commit(() => {
        for (let number = 0; number < count; number++) {
          const cook = endedCook(START + number * 24 * HOUR, 8, `Cook ${number}`);
          const tracks = [{ address: ADDRESS, samples: samples(cook.startedAt, 8, 15) }];
          store.insert({ cook, tracks, gaps: [], marks: [], alerts: [] });
        }
      }),
    );
    const server = await startServer(path);
    const ms = (route) => medianOf(9, () => timed(() => download(server.url + route)));
    report('File', statSync(path).size / 1e6, 'MB');
    report('Start to healthy', server.startMs, 'ms', 500);
    report('Last page of the list', await ms(`/api/sessions?offset=${count - 20}`), 'ms');
    report('Search', await ms('/api/v1/cooks?search=cook%2099'), 'ms');
    report('Memory', server.memoryMiB(), 'MiB');
    await server.stop();
  }
}
