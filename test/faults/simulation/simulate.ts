import { parseArgs } from 'node:util';
import { judge } from './judge/judge.ts';
import { planOf } from './plan.ts';
import { Tally } from './tally.ts';
import { runCook } from './world.ts';

// npm run simulate -- --cooks 1000 --seed 1. Cook N has the seed `seed + N`, so `--cooks 1 --seed S` repeats one.

const { values } = parseArgs({
  options: { cooks: { type: 'string', default: '100' }, seed: { type: 'string', default: '1' } },
});
const [cooks, firstSeed] = [Number(values.cooks), Number(values.seed)];
if (!(Number.isSafeInteger(cooks) && cooks > 0 && Number.isSafeInteger(firstSeed))) {
  console.error('--cooks must be a whole number above 0, and --seed a whole number');
  process.exit(2);
}

const tally = new Tally();
let failed = 0;
for (let seed = firstSeed; seed < firstSeed + cooks; seed++) {
  const plan = planOf(seed);
  const record = await runCook(plan);
  const verdict = judge(plan, record);
  tally.add(plan, record, verdict);
  for (const { kind, second, text } of verdict.faults.slice(0, 3)) {
    console.log(`Seed ${seed}, ${second} s, ${kind}: ${text}`);
  }
  if (verdict.faults.length > 0) failed++;
  if ((seed - firstSeed + 1) % 100 === 0) console.log(`${seed - firstSeed + 1} cooks, ${failed} failed`);
}
tally.print();
const { user, system } = process.cpuUsage();
const minutes = ((user + system) / 60e6).toFixed(1);
console.log(`${cooks - failed} of ${cooks} cooks kept every promise, in ${minutes} minutes of processor time`);
process.exitCode = failed > 0 ? 1 : 0;
