import { KINDS } from './plan.ts';
import { HOUR, MINUTE } from './time.ts';

const add = (totals, counts) => {
  for (const [name, count] of Object.entries(counts)) totals[name] = (totals[name] ?? 0) + count;
};
const rounded = (number) => Math.round(number * 10) / 10;

/** Adds up what a run has staged and checked. */
export class Tally {
  #lengths = new Map(KINDS.map(({ name }) => [name, []]));
  #staged = {};
  #checked = {};

  add(plan, record, verdict) {
    const silent = (outages) => outages.filter(({ restartsAt }) => restartsAt === null).length;
    const snoozes = record.answers.filter(({ snoozeSeconds }) => snoozeSeconds < Infinity).length;
    this.#lengths.get(plan.kind).push(plan.length);
    add(this.#checked, verdict.checked);
    add(this.#staged, {
      thermometers: plan.devices.length,
      'lost links': plan.devices.flatMap(({ linkLosses }) => linkLosses).length,
      'hung thermometers': plan.devices.flatMap(({ hangs }) => hangs).length,
      'lost adapters': plan.adapterLosses.length,
      'restarts of the broker': plan.brokerOutages.length - silent(plan.brokerOutages),
      'silences of the broker': silent(plan.brokerOutages),
      'restarts of Home Assistant': plan.coreOutages.length - silent(plan.coreOutages),
      'silences of Home Assistant': silent(plan.coreOutages),
      crashes: record.downtimes.length,
      'jumps of the clock': plan.jumps.length,
      acknowledgements: record.answers.length - snoozes,
      snoozes,
      'stalls that were announced': record.stored.alerts.filter(({ type }) => type === 'stall_started').length,
    });
  }

  print() {
    const kinds = [...this.#lengths, ['all', [...this.#lengths.values()].flat()]];
    const rowOf = (lengths) => ({
      cooks: lengths.length,
      hours: rounded(lengths.reduce((sum, length) => sum + length, 0) / HOUR),
      'shortest, minutes': Math.min(...lengths) / MINUTE,
      'longest, minutes': Math.max(...lengths) / MINUTE,
    });
    const cooked = kinds.filter(([, lengths]) => lengths.length > 0);
    console.table(Object.fromEntries(cooked.map(([kind, lengths]) => [kind, rowOf(lengths)])));
    const column = (heading, entries) =>
      Object.fromEntries(entries.map(([name, count]) => [name, { [heading]: count }]));
    console.table(column('staged', Object.entries(this.#staged)));
    console.table(column('checked', Object.entries(this.#checked).sort()));
  }
}
