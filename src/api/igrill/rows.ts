import { csvCell, csvLine } from '../../common/csv.ts';
import { numberText } from '../../common/decimals.ts';
import { timestamp } from '../../common/timestamp.ts';
import { type Cook, foodAt, labelOf, probeNameOf } from '../../cook/model/cook.ts';
import { type ProbeRef, sameProbe } from '../../cook/model/probe.ts';
import type { Run } from '../../operations/readings.ts';
import { heatingOut, type ReadingRow } from './shapes.ts';

// A long cook has hundreds of thousands of rows, so their JSON is built by hand, reusing the parts that repeat.

/** Remembers what is made for each probe. */
function perProbe<Made>(make: (probe: ProbeRef) => Made): (address: string, probeIndex: number) => Made {
  const byAddress = new Map<string, Made[]>();
  return (address, probeIndex) => {
    const texts = byAddress.get(address) ?? [];
    if (texts.length === 0) byAddress.set(address, texts);
    texts[probeIndex] ??= make({ address, probeIndex });
    return texts[probeIndex];
  };
}

/** Remembers the text for each label of each probe. A probe's label is the name of the food that it was in at the time. */
function perLabel(
  cook: Cook | undefined,
  make: (probeIndex: number, label: string | null) => string,
): (address: string, probeIndex: number, at: number) => string {
  const ofProbe = perProbe((probe) => {
    const usual = make(probe.probeIndex, cook ? labelOf(cook, probe) : null);
    const foods = cook?.foods.filter(({ placements }) => placements.some((placed) => sameProbe(probe, placed))) ?? [];
    if (!cook || foods.length === 0) return () => usual;
    const ofFoods = new Map(foods.map((food) => [food, make(probe.probeIndex, food.name ?? probeNameOf(cook, probe))]));
    return (at: number): string => {
      const food = foodAt(cook, probe, at);
      return (food && ofFoods.get(food)) ?? usual;
    };
  });
  return (address, probeIndex, at) => ofProbe(address, probeIndex)(at);
}

/** The JSON of each reading's rows, joined by commas. With `labelsOf`, each row has its probe's label too. */
export function* jsonRows(runs: Iterable<Run>, labelsOf?: Cook): Generator<string> {
  const middle = perLabel(labelsOf, (probeIndex, name) => {
    const label = labelsOf ? `"label":${JSON.stringify(name)},` : '';
    return `"probe_index":${probeIndex},${label}"temperature":`;
  });
  for (const { cookId, address, samples } of runs) {
    const owner = `{"session_id":${JSON.stringify(cookId)},"address":${JSON.stringify(address)},"recorded_at":"`;
    for (const { at, seq, probes, battery, propane, heating } of samples) {
      const head = `${owner}${timestamp(at)}","seq":${numberText(seq)},`;
      const tail = `,"battery":${battery},"propane":${propane},"heating":${heating && JSON.stringify(heatingOut(heating))}}`;
      let rows = '';
      for (const { index, celsius } of probes)
        rows += `${rows && ','}${head}${middle(address, index, at)}${numberText(celsius)}${tail}`;
      if (rows) yield rows;
    }
  }
}

/** The same rows as objects, for the WebSocket. */
export function* objectRows(runs: Iterable<Run>): Generator<ReadingRow> {
  for (const { cookId, address, samples } of runs) {
    for (const { at, seq, probes, battery, propane, heating } of samples) {
      const recorded_at = timestamp(at);
      for (const { index, celsius } of probes) {
        yield {
          session_id: cookId,
          address,
          recorded_at,
          seq,
          probe_index: index,
          temperature: celsius,
          battery,
          propane,
          heating: heating && heatingOut(heating),
        };
      }
    }
  }
}

/** The original's six columns. A cook with several devices gets a seventh that tells them apart. */
export function* csvRows(cook: Cook, runs: Iterable<Run>): Generator<string> {
  const withAddress = cook.members.length > 1;
  const columns = ['timestamp', 'probe_index', 'label', 'temperature_c', 'battery_pct', 'propane_pct'];
  yield csvLine(withAddress ? [...columns, 'address'] : columns);
  const middle = perLabel(cook, (probeIndex, label) => `,${probeIndex},${csvCell(label)},`);
  for (const { address, samples } of runs) {
    const end = withAddress ? `,${csvCell(address)}\r\n` : '\r\n';
    for (const { at, probes, battery, propane } of samples) {
      const time = timestamp(at);
      const tail = `,${battery ?? ''},${propane ?? ''}${end}`;
      let rows = '';
      for (const { index, celsius } of probes)
        rows += `${time}${middle(address, index, at)}${celsius === null ? '' : numberText(celsius)}${tail}`;
      yield rows;
    }
  }
}
