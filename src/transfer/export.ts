import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { SECOND } from '../common/clock.ts';
import { csvCell, csvLine } from '../common/csv.ts';
import { numberText } from '../common/decimals.ts';
import { fromCelsius, snap, type Unit } from '../common/temperature.ts';
import { timestamp } from '../common/timestamp.ts';
import { type Cook, pitOn, probeNameOf } from '../cook/model/cook.ts';
import { type ProbeRef, sameProbe } from '../cook/model/probe.ts';
import { targetsOf } from '../cook/model/target-view.ts';
import { isProbeTimer, probeTimersOf } from '../cook/model/timer.ts';
import { defaultProbeName } from '../devices/measurement.ts';
import { QUANTITIES } from '../fleet/types.ts';
import type { Run } from '../operations/readings.ts';
import type { WholeCook } from '../store/tables.ts';
import { LEADING_COLUMNS, NO_READING, OTHER_COLUMNS, TRAILING_COLUMNS } from './csv-columns.ts';

export const JSON_FORMAT = 'pitwatch-cook';
/** Rises only when an older Pitwatch would misread the file. Fields are added without that. */
export const JSON_VERSION = 1;

export interface StoredCook extends Omit<WholeCook, 'tracks'> {
  /** Its samples in order of time, anew on each call. */
  runs(): Iterable<Run>;
}

const TIME_FIELD = /^(?:at|from|to)$|(?:At|Until)$/;
const withTimestamps = (field: string, value: unknown): unknown =>
  typeof value === 'number' && TIME_FIELD.test(field) ? timestamp(value) : value;

/** Everything that is stored of a cook, with a line for each sample. */
export function* exportJson({ cook, marks, alerts, gaps, runs }: StoredCook): Generator<string> {
  const { members, timers, ...details } = cook;
  const head = {
    format: JSON_FORMAT,
    version: JSON_VERSION,
    cook: {
      ...details,
      // As in the API, `targets` and `timers` keep the shape that programs without foods know.
      ...{ targets: targetsOf(cook), timers: probeTimersOf(cook) },
      namedTimers: timers.filter((timer) => !isProbeTimer(timer)),
      ...{ devices: members, events: marks, alerts, gaps },
    },
  };
  yield `${JSON.stringify(head, withTimestamps, 2).slice(0, -2)},\n  "samples": [`;
  let separator = '\n';
  for (const { address, samples } of runs()) {
    const owner = `{"address":${JSON.stringify(address)},"at":"`;
    for (const sample of samples) {
      const probes = sample.probes.map(({ index, celsius }) => `"${index}":${numberText(celsius)}`);
      let line = `${separator}${owner}${timestamp(sample.at)}","seq":${numberText(sample.seq)},"probes":{${probes}}`;
      for (const quantity of QUANTITIES) if (sample[quantity] !== null) line += `,"${quantity}":${sample[quantity]}`;
      yield sample.heating ? `${line},"heating":${JSON.stringify(sample.heating)}}` : `${line}}`;
      separator = ',\n';
    }
  }
  yield '\n]}\n';
}

interface Columns {
  readonly probes: readonly ProbeRef[];
  readonly others: typeof OTHER_COLUMNS;
}

/** The columns that hold at least one value. */
async function columnsOf({ cook, runs }: StoredCook): Promise<Columns> {
  const indexes = new Map(cook.members.map(({ address }) => [address, new Set<number>()]));
  let unused = OTHER_COLUMNS;
  let sinceYield = 0;
  for (const { address, samples } of runs()) {
    const used = indexes.get(address) ?? new Set();
    indexes.set(address, used);
    for (const { probes } of samples) for (const { index, celsius } of probes) if (celsius !== null) used.add(index);
    unused = unused.filter(({ valueIn }) => samples.every((sample) => valueIn(sample) === null));
    sinceYield += samples.length;
    if (sinceYield < 1000) continue;
    sinceYield = 0;
    await yieldToEventLoop();
  }
  return {
    probes: [...indexes].flatMap(([address, used]) =>
      [...used].sort((a, b) => a - b).map((probeIndex) => ({ address, probeIndex })),
    ),
    others: OTHER_COLUMNS.filter((column) => !unused.includes(column)),
  };
}

/** A table for a spreadsheet: a column for each probe, and a row for each reading of a device and each event. */
export const exportCsv = async (stored: StoredCook, unit: Unit): Promise<Iterable<string>> =>
  csvLines(stored, await columnsOf(stored), unit);

/** A column holds the whole cook, so it names every food that its probe was in. */
function columnLabel(cook: Cook, probe: ProbeRef): string {
  const foods = cook.foods.filter(({ placements }) => placements.some((placed) => sameProbe(probe, placed)));
  const names = new Set([...foods, pitOn(cook, probe)].flatMap((one) => one?.name ?? []));
  return [...names].join(' / ') || (probeNameOf(cook, probe) ?? '');
}

function* csvLines({ cook, marks, runs }: StoredCook, { probes, others }: Columns, unit: Unit): Generator<string> {
  const headings = probes.map((probe) => {
    const label = columnLabel(cook, probe);
    return `${defaultProbeName(probe.probeIndex)}${label ? `: ${label}` : ''} (°${unit})`;
  });
  // Without the byte-order mark, Excel garbles the degree sign.
  yield `\uFEFF${csvLine([...LEADING_COLUMNS, ...headings, ...others.map(({ name }) => name), ...TRAILING_COLUMNS])}`;

  const timeCells = (at: number): string => `${timestamp(at)},${numberText(Math.round(at - cook.startedAt) / SECOND)}`;
  const eventLine = ({ at, kind, text }: { at: number; kind: string; text: string | null }): string =>
    `${timeCells(at)},${','.repeat(probes.length + others.length)},${kind},${csvCell(text)}\r\n`;
  // Three decimals tell every step of 1/900 °C from the next.
  const degrees = (celsius: number): string => numberText(Math.round(fromCelsius(snap(celsius), unit) * 1000) / 1000);
  /** By device and probe index. */
  const places = new Map(probes.map(({ address }) => [address, new Map<number, number>()]));
  for (const [place, { address, probeIndex }] of probes.entries()) places.get(address)?.set(probeIndex, place);
  const waiting = marks.toReversed();
  let lastAt = cook.startedAt;

  yield eventLine({ at: cook.startedAt, kind: 'started', text: cook.name });
  for (const { address, samples } of runs()) {
    const device = csvCell(address);
    for (const sample of samples) {
      for (let event = waiting.at(-1); event && event.at < sample.at; event = waiting.at(-1)) {
        waiting.pop();
        yield eventLine(event);
      }
      const cells = new Array<string | number | null>(probes.length);
      for (const { index, celsius } of sample.probes) {
        const place = places.get(address)?.get(index);
        if (place !== undefined) cells[place] = celsius === null ? NO_READING : degrees(celsius);
      }
      for (const { valueIn } of others) cells.push(valueIn(sample));
      yield `${[timeCells(sample.at), device, ...cells].join(',')},,\r\n`;
      lastAt = sample.at;
    }
  }
  yield* waiting.reverse().map(eventLine);
  yield eventLine({ at: cook.endedAt ?? Math.max(lastAt, marks.at(-1)?.at ?? 0), kind: 'ended', text: cook.notes });
}
