import { EVENT_KINDS } from '../../cook/model/event.ts';
import { ambientIndex, type Heating } from '../../devices/measurement.ts';
import { NO_QUANTITIES } from '../builder.ts';
import { fieldsOf, HEATING_COLUMNS, LEADING_COLUMNS, QUANTITY_COLUMNS, TRAILING_COLUMNS } from '../csv-columns.ts';
import type { ReadOptions } from '../imported.ts';
import { cut, MAX_NAME_LENGTH, MAX_TEXT_LENGTH } from '../limits.ts';
import type { Source } from '../source.ts';
import { keyOf, plain, textIn } from '../table/cells.ts';
import { type Column, type ColumnPlan, EMPTY_CELL, skippedCells, valueAt } from '../table/column.ts';
import { columnNamed, type Layout } from '../table/layout.ts';
import { extentOf, type Log, type LogDevice, type TableReader } from '../table/log.ts';
import { readTable, type Table } from '../table/table.ts';
import { timeColumnOf } from '../table/time-column.ts';
import { rowsWhere } from '../typed-arrays.ts';

/** As `Probe 2: Brisket (°C)` or `Ambient (°F)`. */
const PROBE = /^(?:probe ?(\d+)|ambient ?(\d*))(?:: (.*?))? ?[(（]\W*([CF])[)）]$/is;

export const readPitwatchCsv: TableReader = (source, layout, options) =>
  [...LEADING_COLUMNS, ...TRAILING_COLUMNS].every((name) => columnNamed(layout, name) >= 0)
    ? read(source, layout, options)
    : null;

type ProbeColumn = ColumnPlan & { readonly index: number };

function probeColumns({ header }: Layout): ProbeColumn[] {
  return (header ?? []).flatMap((name, column) => {
    const [, socket, ambient, label = null, unit] = PROBE.exec(name) ?? PROBE.exec(plain(name)) ?? [];
    if (!unit) return [];
    const index = socket ? Number(socket) : ambientIndex(Number(ambient || 1));
    return { column, index, label, unit: unit.toUpperCase() === 'F' ? 'F' : 'C' };
  });
}

async function read(source: Source, layout: Layout, options: ReadOptions): Promise<Log> {
  const probes = probeColumns(layout);
  const others = [...Object.values(QUANTITY_COLUMNS), ...Object.values(HEATING_COLUMNS)].map(
    (label): ColumnPlan => ({ column: columnNamed(layout, keyOf(label)), label, unit: 'plain' }),
  );
  const plan = {
    time: timeColumnOf(layout),
    hints: { utc: true },
    numbers: [...probes, ...others.filter(({ column }) => column >= 0)],
    keys: [columnNamed(layout, 'device')],
    texts: TRAILING_COLUMNS.map((name) => columnNamed(layout, name)),
  };
  const table = await readTable(source, layout, plan, options);
  const events = table.texts.map(({ row, cells: [event = '', text = ''] }) => ({
    at: table.times[row] ?? 0,
    event: event.toLowerCase(),
    text: textIn(text) || null,
  }));
  const [started, ended] = ['started', 'ended'].map((name) => events.find(({ event }) => event === name));
  return {
    file: source.name,
    format: 'pitwatch-csv',
    ...extentOf(table),
    name: started?.text && cut(started.text, MAX_NAME_LENGTH),
    notes: ended?.text,
    devices: table.keys.flatMap(([address], key) => (address ? deviceOf(table, key, textIn(address), probes) : [])),
    events: events
      .filter((event) => event !== started && event !== ended)
      .map(({ at, event, text }) => ({ at, text, kind: EVENT_KINDS.find((kind) => kind === event) ?? 'note' })),
    notices: [...table.notices, ...skippedCells(table.columns)],
  };
}

function deviceOf(table: Table, key: number, address: string, probes: readonly ProbeColumn[]): LogDevice {
  const rows = rowsWhere(table.order, (row) => table.keyOf[row] === key);
  const own = probes
    .map((probe, place) => ({ ...probe, values: table.columns[place]?.values ?? new Float64Array() }))
    .filter(({ values }) => rows.some((row) => values[row] !== EMPTY_CELL));
  const columnsOf = <Field extends string>(names: Readonly<Record<Field, string>>): [Field, Column][] =>
    fieldsOf(names).flatMap((field) => {
      const column = table.columns.slice(probes.length).find(({ plan }) => plan.label === names[field]);
      return column ? [[field, column] satisfies [Field, Column]] : [];
    });
  const [quantities, elements] = [columnsOf(QUANTITY_COLUMNS), columnsOf(HEATING_COLUMNS)];
  const valuesAt = (columns: [string, Column][], row: number): Record<string, number | null> =>
    Object.fromEntries(columns.map(([field, column]) => [field, valueAt(column, row)]));
  const heatingAt = (row: number): Heating | null =>
    elements.every(([, column]) => valueAt(column, row) === null)
      ? null
      : { actual1: null, actual2: null, setpoint1: null, setpoint2: null, ...valuesAt(elements, row) };
  return {
    address: cut(address, MAX_TEXT_LENGTH),
    probeNames: Object.fromEntries(
      own.flatMap(({ index, label }) => (label ? [[index, cut(label, MAX_TEXT_LENGTH)]] : [])),
    ),
    *samples() {
      for (const [place, row] of rows.entries()) {
        yield {
          ...NO_QUANTITIES,
          ...valuesAt(quantities, row),
          heating: heatingAt(row),
          at: table.times[row] ?? 0,
          seq: place + 1,
          probes: own.flatMap(({ index, values }) => {
            const value = values[row] ?? EMPTY_CELL;
            return value === EMPTY_CELL ? [] : { index, celsius: Number.isNaN(value) ? null : value };
          }),
        };
      }
    },
  };
}
