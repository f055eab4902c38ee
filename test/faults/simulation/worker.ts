import { judge } from './judge/judge.ts';
import { planOf } from './plan.ts';
import { outcomeOf } from './tally.ts';
import { tell } from './telling.ts';
import { runCook } from './world.ts';

// Runs the cooks that simulate.ts sends it, one at a time: a world watches every connection of its process.

process.on('message', async ({ seed, release, verbose }) => {
  const before = process.cpuUsage();
  try {
    const plan = planOf(seed, { releasedRoutesOnly: release !== undefined });
    const record = await runCook(plan, release);
    const verdict = judge(plan, record);
    const { user, system } = process.cpuUsage(before);
    const story = verbose && tell(plan, record, verdict);
    process.send({ ...outcomeOf(plan, record, verdict), processorSeconds: (user + system) / 1e6, story });
  } catch (error) {
    process.send({ seed, error: error.message, story: verbose && error.stack });
  }
});
process.once('SIGINT', () => {});
process.on('disconnect', () => process.exit());
process.send('ready');
