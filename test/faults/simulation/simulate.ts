import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { summarize } from './tally.ts';

const USAGE = `npm run simulate -- [--cooks 100] [--seed 1] [--only 3,17] [--jobs N] [--verbose] [--release CHECKOUT]
  --cooks, --seed  So many cooks, from this seed on
  --only           These seeds instead
  --verbose        Tell each cook's story. Without --cooks, that of one
  --release        Run the program in this checkout, through the first release's routes only`;

const text = { type: 'string' } as const;
const { values } = parseArgs({
  options: { cooks: text, seed: text, only: text, jobs: text, release: text, verbose: { type: 'boolean' } },
});
const { verbose, cooks = verbose ? 1 : 100, seed = 1, only, jobs = availableParallelism() } = values;
const listed = only?.split(',').map(Number);
if (![cooks, seed, jobs, ...(listed ?? [])].map(Number).every((number) => Number.isSafeInteger(number) && number > 0)) {
  console.error(`Counts and seeds are whole numbers above 0.\n${USAGE}`);
  process.exit(2);
}
const seeds = listed ?? Array.from({ length: Number(cooks) }, (_, place) => Number(seed) + place);
const release = values.release && resolve(values.release);
const outcomes = [];

async function work() {
  // A cook makes much garbage that dies young.
  const execArgv = [...process.execArgv, '--max-semi-space-size=64'];
  const worker = fork(new URL(import.meta.resolve('./worker.ts')), { execArgv });
  const onDeath = (code) => {
    throw new Error(`A worker ended with ${code}`);
  };
  worker.on('exit', onDeath);
  await once(worker, 'message');
  while (seeds.length > 0) {
    worker.send({ seed: seeds.shift(), release, verbose });
    const [outcome] = await once(worker, 'message');
    outcomes.push(outcome);
    if (outcome.story) console.log(`${outcome.story}\n`);
    if (outcomes.length % 50 === 0) console.error(`${outcomes.length} cooks`);
  }
  worker.off('exit', onDeath).disconnect();
}

// Ctrl-C ends the run after the cooks that are under way, with its summary.
process.once('SIGINT', () => seeds.splice(0));
await Promise.all(Array.from({ length: Math.min(Number(jobs), seeds.length) }, work));
process.exitCode = summarize(outcomes) ? 0 : 1;
