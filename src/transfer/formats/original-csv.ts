import type { Sample } from '../../cook/model/cook.ts';
import type { ProbeValue } from '../../fleet/types.ts';
import { NO_QUANTITIES } from '../builder.ts';
import type { ReadOptions } from '../imported.ts';
import { cut, MAX_TEXT_LENGTH } from '../limits.ts';
import type { Source } from '../source.ts';
import { numberIn, textIn } from '../table/cells.ts';
import { skippedCells, valueAt } from '../table/column.ts';
import { columnNamed, type Layout } from '../table/layout.ts';
import { extentOf, type Log, type LogDevice, type TableReader } from '../table/log.ts';
import { readTable, type Table, type TablePlan } from '../table/table.ts';
import { timeColumnOf } from '../table/time-column.ts';

/** The CSV of igrill-remote-server, and of `/api/sessions/{id}/export`: a row for each socket of each reading. */
export const readOriginalCsv: TableReader = (source, layout, options) =>
  ['timestamp', 'probeindex', 'temperaturec'].every((name) => columnNamed(layout, name) >= 0)
    ? read(source, layout, options)
    : null;

async function read(source: Source, layout: Layout, options: ReadOptions): Promise<Log> {
  const named = (name: string): number => columnNamed(layout, name);
  const plan: TablePlan = {
    time: timeColumnOf(layout),
    hints: { utc: true },
    numbers: [
      { column: named('temperaturec'), label: null, unit: 'C' },
      { column: named('batterypct'), label: null, unit: 'plain' },
      { column: named('propanepct'), label: null, unit: 'plain' },
    ],
    keys: ['address', 'probeindex', 'label'].map(named),
  };
  const table = await readTable(source, layout, plan, options);
  const addresses = new Set(table.keys.map(([address = '']) => address));
  return {
    file: source.name,
    format: 'original-csv',
    ...extentOf(table),
    devices: [...addresses].map((address) => deviceOf(table, address)),
    events: [],
    notices: [...table.notices, ...skippedCells(table.columns)],
  };
}

function deviceOf({ keys, keyOf, order, times, columns }: Table, address: string): LogDevice {
  const [temperature, battery, propane] = columns;
  const sockets = keys.map(([owner, index = '', label = '']) =>
    owner === address ? { index: numberIn(index), label } : null,
  );
  const names = sockets.flatMap((socket) =>
    socket?.label ? [[socket.index, cut(textIn(socket.label), MAX_TEXT_LENGTH)]] : [],
  );
  return {
    address: cut(textIn(address), MAX_TEXT_LENGTH) || undefined,
    probeNames: Object.fromEntries(names),
    *samples() {
      let open: (Sample & { probes: ProbeValue[] }) | undefined;
      for (const row of order) {
        const socket = sockets[keyOf[row] ?? 0];
        if (!socket) continue;
        const at = times[row] ?? 0;
        if (!open || at !== open.at || open.probes.some(({ index }) => index === socket.index)) {
          if (open) yield open;
          const seq: number = (open?.seq ?? 0) + 1;
          open = {
            ...NO_QUANTITIES,
            at,
            seq,
            probes: [],
            battery: valueAt(battery, row),
            propane: valueAt(propane, row),
          };
        }
        open.probes.push({ index: socket.index, celsius: valueAt(temperature, row) });
      }
      if (open) yield open;
    },
  };
}
