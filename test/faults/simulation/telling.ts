import { isAlarm } from './sleeper.ts';
import { MINUTE } from './time.ts';

const clock = (second) => new Date(second * 1000).toISOString().slice(11, 19);
const degrees = (celsius) => celsius?.toFixed(1) ?? '-';

/** One cook as lines in order of time: the physics, the faults, the person, the pushes and the verdict. */
export function tell(plan, record, verdict) {
  const lines = [];
  const add = (second, text) => second <= record.seconds.length && lines.push({ second, text });
  const addSpans = (spans, text) => {
    for (const { from, to } of spans) add(from, `${text} for ${to - from} s`);
  };
  for (const { place, linkLosses, hangs } of plan.devices) {
    addSpans(linkLosses, `fault: link ${place} is lost`);
    addSpans(hangs, `fault: thermometer ${place} hangs`);
  }
  addSpans(plan.adapterLosses, 'fault: the adapter is lost');
  addSpans(plan.brokerOutages, 'fault: the broker is away');
  addSpans(plan.coreOutages, 'fault: Home Assistant is away');
  addSpans(record.downtimes, 'fault: Pitwatch is dead');
  addSpans(plan.fire.lids, 'the lid is open');
  for (const { at, ms } of plan.jumps) add(at, `fault: the clock jumps by ${Math.round(ms / 1000)} s`);
  for (const { kind, from, to } of verdict.troubles) add(from, `TROUBLE ${kind}, until ${clock(to)}`);
  for (const { second, what, place } of [...record.deeds, ...record.typed])
    add(second, `person ${what} ${place ?? ''}`);
  for (const { second, id, snoozeSeconds } of record.answers) {
    add(
      second,
      `person ${snoozeSeconds < Infinity ? `snoozes for ${snoozeSeconds} s` : 'acknowledges'} ${id.slice(-4)}`,
    );
  }
  record.seconds.forEach(({ pushes }, second) => {
    for (const push of pushes.filter(({ title }) => title)) {
      add(second, `${isAlarm(push) ? 'ALARM' : 'push'} ${push.data.tag.slice(-4)} ${push.title}: ${push.message}`);
    }
    if (second % (plan.kind === 'quick' ? 2 * MINUTE : 10 * MINUTE) === 0) add(second, '');
  });
  for (const { kind, from, deadline } of verdict.missed) add(deadline, `MISSED ${kind}, since ${clock(from)}`);
  for (const { second, cause } of verdict.needless) add(second, `NEEDLESS ${cause}`);
  for (const { second, kind, text } of verdict.faults.slice(0, 10)) add(second, `BROKEN ${kind}: ${text}`);

  const stateAt = (second) => {
    const { air, stations } = record.seconds[Math.min(second, record.seconds.length - 1)].truth;
    const food = ({ core, shown }) => `food ${degrees(core)} (reads ${degrees(shown.food)}/${degrees(shown.pit)})`;
    return [`pit ${degrees(air)}`, ...stations.map(food)].join(' ');
  };
  return [
    `Seed ${plan.seed}, ${plan.kind}, pit at ${plan.fire.setPoint} ±${plan.fire.swing} °C, ${JSON.stringify(plan.habits)}`,
    ...plan.devices.map(({ place, model, pieces }) => `Thermometer ${place}, ${model}: ${JSON.stringify(pieces)}`),
    ...lines
      .sort((a, b) => a.second - b.second)
      .map(({ second, text }) => `${clock(second)} ${stateAt(second)}  ${text}`),
  ].join('\n');
}
