import { HOUR } from './time.ts';

const SEEDS_SHOWN = 8;

/** What is kept of one cook. It goes from a worker to the parent as JSON. */
export function outcomeOf(plan, record, { needs, needless, faults, checked }) {
  const within = (spans) => spans.filter(({ from, at = from }) => at < record.seconds.length).length;
  const snoozes = record.answers.filter(({ snoozeSeconds }) => snoozeSeconds < Infinity).length;
  const staged = {
    thermometers: plan.devices.length,
    'lost links': within(plan.devices.flatMap(({ linkLosses }) => linkLosses)),
    'hung thermometers': within(plan.devices.flatMap(({ hangs }) => hangs)),
    'lost adapters': within(plan.adapterLosses),
    'outages of the broker': within(plan.brokerOutages),
    'outages of Home Assistant': within(plan.coreOutages),
    crashes: record.downtimes.length,
    'jumps of the clock': within(plan.jumps),
    acknowledgements: record.answers.length - snoozes,
    snoozes,
  };
  const broken = [...new Set(faults.map(({ kind, what }) => what ?? kind))];
  return { seed: plan.seed, kind: plan.kind, seconds: record.seconds.length, needs, needless, broken, staged, checked };
}

/** Rows of counts by name, each with the seeds that are worth a look. */
class Table {
  #rows = new Map();

  add(name, counts, seed?) {
    const row = this.#rows.get(name) ?? { counts: {}, seeds: new Set() };
    this.#rows.set(name, row);
    for (const [column, count] of Object.entries(counts)) row.counts[column] = (row.counts[column] ?? 0) + count;
    if (seed !== undefined) row.seeds.add(seed);
  }

  total(column) {
    return [...this.#rows.values()].reduce((sum, { counts }) => sum + counts[column], 0);
  }

  print(heading) {
    console.log(`\n${heading}${this.#rows.size === 0 ? ': none' : ''}`);
    const width = Math.max(0, ...[...this.#rows.keys()].map(({ length }) => length));
    for (const [name, { counts, seeds }] of [...this.#rows].sort(([a], [b]) => a.localeCompare(b))) {
      const cells = Object.entries(counts).map(
        ([column, count]) => `${String(Math.round(count)).padStart(8)} ${column}`,
      );
      const some = [...seeds].sort((a, b) => a - b).slice(0, SEEDS_SHOWN);
      const more = seeds.size > some.length ? ' …' : '';
      console.log(
        `  ${name.padEnd(width)}${cells.join('')}${some.length > 0 ? `   seeds ${some.join(' ')}${more}` : ''}`.trimEnd(),
      );
    }
  }
}

/** Prints what a run has staged and found. Gives whether it met the aim. */
export function summarize(outcomes) {
  const [cooks, staged, checked, needed, needless, broken] = Array.from({ length: 6 }, () => new Table());
  for (const { seed, error, ...outcome } of outcomes) {
    if (error) {
      broken.add(`the run failed: ${error}`, { cooks: 1 }, seed);
      continue;
    }
    cooks.add(outcome.kind, { cooks: 1, hours: outcome.seconds / HOUR, 'processor seconds': outcome.processorSeconds });
    for (const [name, count] of Object.entries(outcome.staged)) staged.add(name, { '': count });
    for (const [name, count] of Object.entries(outcome.checked)) checked.add(name, { '': count });
    for (const { kind, rangAt } of outcome.needs) {
      needed.add(kind, { needed: 1, missed: Number(rangAt === null) }, rangAt === null ? seed : undefined);
    }
    for (const { cause, pushes } of outcome.needless) needless.add(cause, { alarms: 1, pushes }, seed);
    for (const what of outcome.broken) broken.add(what, { cooks: 1 }, seed);
  }
  cooks.print('Cooked');
  staged.print('Staged');
  checked.print('Checked');
  needed.print('Needed alarms');
  needless.print('Needless alarms');
  broken.print('Other broken promises');
  const [missed, alarms, others] = [needed.total('missed'), needless.total('alarms'), broken.total('cooks')];
  console.log(
    `\n${outcomes.length} cooks: ${missed} of ${needed.total('needed')} needed alarms missed, ${alarms} needless alarms`,
    `in ${needless.total('pushes')} pushes, ${others} other broken promises`,
  );
  return missed === 0 && others === 0 && alarms * 20 <= outcomes.length;
}
