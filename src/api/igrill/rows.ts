import { csvCell, csvLine } from '../../common/csv.ts';
import { numberText } from '../../common/decimals.ts';
import { timestamp } from '../../common/timestamp.ts';
import { type Cook, labelOf } from '../../cook/model/cook.ts';
import type { ProbeRef } from '../../cook/model/probe.ts';
import type { Run } from '../../operations/readings.ts';
import { heatingOut, type ReadingRow } from './shapes.ts';

// A long cook has hundreds of thousands of rows, so their JSON is built by hand, reusing the parts that repeat.

/** Remembers the text for each probe. */
function perProbe(make: (probe: ProbeRef) => string): (address: string, probeIndex: number) => string {
  const byAddress = new Map<string, string[]>();
  return (address, probeIndex) => {
    const texts = byAddress.get(address) ?? [];
    if (texts.length === 0) byAddress.set(address, texts);
    texts[probeIndex] ??= make({ address, probeIndex });
    return texts[probeIndex];
  };
}

/** The JSON of each reading's rows, joined by commas. With `labelsOf`, each row has its probe's label too. */
export function* jsonRows(runs: Iterable<Run>, labelsOf?: Cook): Generator<string> {
  const middle = perProbe((probe) => {
    const label = labelsOf ? `"label":${JSON.stringify(labelOf(labelsOf, probe))},` : '';
    return `"probe_index":${probe.probeIndex},${label}"temperature":`;
  });
  for (const { cookId, address, samples } of runs) {
    const owner = `{"session_id":${JSON.stringify(cookId)},"address":${JSON.stringify(address)},"recorded_at":"`;
    for (const { at, seq, probes, battery, propane, heating } of samples) {
      const head = `${owner}${timestamp(at)}","seq":${numberText(seq)},`;
      const tail = `,"battery":${battery},"propane":${propane},"heating":${heating && JSON.stringify(heatingOut(heating))}}`;
      let rows = '';
      for (const { index, celsius } of probes)
        rows += `${rows && ','}${head}${middle(address, index)}${numberText(celsius)}${tail}`;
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
  const middle = perProbe((probe) => `,${probe.probeIndex},${csvCell(labelOf(cook, probe))},`);
  for (const { address, samples } of runs) {
    const end = withAddress ? `,${csvCell(address)}\r\n` : '\r\n';
    for (const { at, probes, battery, propane } of samples) {
      const time = timestamp(at);
      const tail = `,${battery ?? ''},${propane ?? ''}${end}`;
      let rows = '';
      for (const { index, celsius } of probes)
        rows += `${time}${middle(address, index)}${celsius === null ? '' : numberText(celsius)}${tail}`;
      yield rows;
    }
  }
}
