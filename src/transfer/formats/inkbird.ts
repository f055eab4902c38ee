import { columnNamed } from '../table/layout.ts';
import type { TableReader } from '../table/log.ts';
import { readProbes } from '../table/probes.ts';
import { planOf } from './any-table.ts';

/** `Time, Temperature, Unit`, one file a probe, named as `history_probe_1_20211113180049.csv`. */
export const readInkbird: TableReader = (source, layout, options) => {
  if (['time', 'temperature', 'unit'].some((name) => columnNamed(layout, name) < 0)) return null;
  const plan = planOf(layout);
  const socket = /probe[ _](\d\d?)(?!\d)/i.exec(source.name)?.[1];
  const numbers = plan.numbers.map((column) => ({
    ...column,
    label: column.label ?? (socket ? `Probe ${socket}` : null),
  }));
  return readProbes(source, layout, { ...plan, format: 'inkbird', numbers }, options);
};
