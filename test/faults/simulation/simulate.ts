import { parseArgs } from 'node:util';
import { judge } from './oracle.ts';
import { planOf } from './plan.ts';
import { cook } from './world.ts';

// npm run simulate -- --cooks 1000 --seed 1. Cook N has the seed `seed + N`, so `--cooks 1 --seed S` repeats one.

const { values } = parseArgs({
  options: { cooks: { type: 'string', default: '100' }, seed: { type: 'string', default: '1' } },
});
const [cooks, firstSeed] = [Number(values.cooks), Number(values.seed)];
if (!(Number.isSafeInteger(cooks) && cooks > 0 && Number.isSafeInteger(firstSeed))) {
  console.error('--cooks must be a whole number above 0, and --seed a whole number');
  process.exit(2);
}

const staged = {};
const checked = {};
const add = (totals, counts) => {
  for (const [name, count] of Object.entries(counts)) totals[name] = (totals[name] ?? 0) + count;
};
let failed = 0;
for (let seed = firstSeed; seed < firstSeed + cooks; seed++) {
  const plan = planOf(seed);
  const record = await cook(plan);
  const verdict = judge(plan, record);
  add(checked, verdict.checked);
  add(staged, {
    'minutes of cooking': plan.length / 60,
    thermometers: plan.devices.length,
    'link losses': plan.devices.flatMap(({ linkLosses }) => linkLosses).length,
    'hung thermometers': plan.devices.flatMap(({ hangs }) => hangs).length,
    'adapter losses': plan.adapterLosses.length,
    'broker restarts': plan.brokerOutages.length,
    'Home Assistant restarts': plan.coreOutages.length,
    crashes: record.crashes.length,
    'clock jumps': plan.jumps.length,
  });
  for (const { kind, second, text } of verdict.faults.slice(0, 3))
    console.log(`Seed ${seed}, ${second} s, ${kind}: ${text}`);
  if (verdict.faults.length > 0) failed++;
  if ((seed - firstSeed + 1) % 100 === 0) console.log(`${seed - firstSeed + 1} cooks, ${failed} failed`);
}
console.table(staged);
console.table(Object.fromEntries(Object.entries(checked).sort()));
console.log(`${cooks - failed} of ${cooks} cooks kept every promise`);
process.exitCode = failed > 0 ? 1 : 0;
