import { deflateSync, inflateSync } from 'node:zlib';
import type { Sample } from '../cook/cook.ts';
import type { ProbeValue } from '../fleet/types.ts';
import { ByteReader, ByteWriter, type Cell } from './column.ts';

// A block is one byte of packing, the number of samples, and then columns, each behind its id.
// Everything here is file format: ids are added, never changed.
const PLAIN = 0;
const DEFLATED = 1;

const ID = {
  at: 0,
  seq: 1,
  battery: 2,
  propane: 3,
  humidity: 4,
  dewPoint: 5,
  pressure: 6,
  actual1: 7,
  actual2: 8,
  setpoint1: 9,
  setpoint2: 10,
} as const;
/** A probe's column is this plus its index. */
const PROBES = 32;

const OWN_FIELDS = ['at', 'seq', 'battery', 'propane', 'humidity', 'dewPoint', 'pressure'] as const;
const HEATING_FIELDS = ['actual1', 'actual2', 'setpoint1', 'setpoint2'] as const;

/** Loses nothing: every number comes back as it went in. */
export function encodeBlock(samples: readonly Sample[]): Buffer {
  const writer = new ByteWriter();
  const write = (id: number, cellOf: (sample: Sample) => Cell): void => {
    const cells = samples.map(cellOf);
    if (cells.every((cell) => cell === undefined)) return;
    writer.varint(id);
    writer.column(cells);
  };
  writer.varint(samples.length);
  for (const field of OWN_FIELDS) write(ID[field], (sample) => sample[field] ?? undefined);
  for (const field of HEATING_FIELDS) write(ID[field], ({ heating }) => heating?.[field]);
  const indexes = new Set(samples.flatMap(({ probes }) => probes.map(({ index }) => index)));
  for (const index of [...indexes].sort((a, b) => a - b)) {
    write(PROBES + index, ({ probes }) => probes.find((probe) => probe.index === index)?.celsius);
  }
  const body = Buffer.from(writer.bytes);
  return Buffer.concat(samples.length > 1 ? [Buffer.of(DEFLATED), deflateSync(body)] : [Buffer.of(PLAIN), body]);
}

export function decodeBlock(block: Buffer): Sample[] {
  const reader = new ByteReader(block[0] === DEFLATED ? inflateSync(block.subarray(1)) : block.subarray(1));
  const count = reader.varint();
  const fields: (Cell[] | undefined)[] = [];
  const probeColumns: { index: number; cells: Cell[] }[] = [];
  while (!reader.done) {
    const id = reader.varint();
    if (id < PROBES) fields[id] = reader.column(count);
    else probeColumns.push({ index: id - PROBES, cells: reader.column(count) });
  }

  const samples: Sample[] = [];
  let row = 0;
  const cell = (id: number): number | null => fields[id]?.[row] ?? null;
  for (; row < count; row++) {
    const probes: ProbeValue[] = [];
    for (const { index, cells } of probeColumns) {
      const celsius = cells[row];
      if (celsius !== undefined) probes.push({ index, celsius });
    }
    samples.push({
      at: cell(ID.at) ?? 0,
      seq: cell(ID.seq) ?? 0,
      probes,
      battery: cell(ID.battery),
      propane: cell(ID.propane),
      humidity: cell(ID.humidity),
      dewPoint: cell(ID.dewPoint),
      pressure: cell(ID.pressure),
      heating:
        fields[ID.actual1]?.[row] === undefined
          ? null
          : {
              actual1: cell(ID.actual1),
              actual2: cell(ID.actual2),
              setpoint1: cell(ID.setpoint1),
              setpoint2: cell(ID.setpoint2),
            },
    });
  }
  return samples;
}
