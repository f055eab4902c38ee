import { deflateSync, inflateSync } from 'node:zlib';
import type { Sample } from '../cook/model/cook.ts';
import type { ProbeValue } from '../fleet/types.ts';
import { ABSENT_CELL, ByteReader, ByteWriter, type Cell, cellValue } from './column.ts';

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

/** A block's columns. Samples are made only when asked for: a chart needs none, and an export drops each at once. */
export class DecodedBlock {
  readonly length: number;
  readonly times: Float64Array;
  readonly probes: { readonly index: number; readonly cells: Float64Array }[] = [];
  readonly #fields: (Float64Array | undefined)[] = [];

  /** Leaves out the first `skip` samples. */
  constructor(data: Buffer, skip = 0) {
    const reader = new ByteReader(data[0] === DEFLATED ? inflateSync(data.subarray(1)) : data.subarray(1));
    const count = reader.varint();
    while (!reader.done) {
      const id = reader.varint();
      const cells = reader.column(count).subarray(skip);
      if (id < PROBES) this.#fields[id] = cells;
      else this.probes.push({ index: id - PROBES, cells });
    }
    this.times = this.#fields[ID.at] ?? new Float64Array();
    this.length = this.times.length;
  }

  sample(row: number): Sample {
    const probes: ProbeValue[] = [];
    for (const { index, cells } of this.probes) {
      if (cells[row] !== ABSENT_CELL) probes.push({ index, celsius: cellValue(cells[row]) });
    }
    const cell = (id: number): number | null => cellValue(this.#fields[id]?.[row]);
    const hasHeating = (this.#fields[ID.actual1]?.[row] ?? ABSENT_CELL) !== ABSENT_CELL;
    return {
      at: cell(ID.at) ?? 0,
      seq: cell(ID.seq) ?? 0,
      probes,
      battery: cell(ID.battery),
      propane: cell(ID.propane),
      humidity: cell(ID.humidity),
      dewPoint: cell(ID.dewPoint),
      pressure: cell(ID.pressure),
      heating: hasHeating
        ? {
            actual1: cell(ID.actual1),
            actual2: cell(ID.actual2),
            setpoint1: cell(ID.setpoint1),
            setpoint2: cell(ID.setpoint2),
          }
        : null,
    };
  }

  samples(): Sample[] {
    return Array.from(this.times, (_, row) => this.sample(row));
  }
}
