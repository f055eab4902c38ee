// Measures the built program against the targets in docs/performance.md: `npm run bench [section ...]`.
import { cpus } from 'node:os';
import { bridgeLoad } from './bridge.ts';
import { longCook, manyCooks } from './history.ts';
import { alarmLatency, diskWrites, manyDevices } from './radio.ts';
import { broadcast, idle } from './serving.ts';
import { stalledClients } from './stalled-client.ts';
import { misses } from './support/report.ts';

const SECTIONS = {
  idle,
  broadcast,
  'long-cook': () => longCook(),
  alarm: alarmLatency,
  disk: diskWrites,
  'longer-cook': () => longCook(10),
  'many-cooks': manyCooks,
  crowd: manyDevices,
  bridge: bridgeLoad,
  'stalled-clients': stalledClients,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = chosen.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no section "${unknown}". There are: ${Object.keys(SECTIONS).join(', ')}`);
  process.exit(2);
}

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
for (const name of chosen) await SECTIONS[name]();
console.log(misses.length === 0 ? '\nEvery target is met.' : `\nMissed: ${misses.join('; ')}`);
process.exit(misses.length === 0 ? 0 : 1);
