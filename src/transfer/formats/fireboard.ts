import { msg } from '../../locales/message.ts';
import { columnNamed } from '../table/layout.ts';
import type { TableReader } from '../table/log.ts';
import { readProbes } from '../table/probes.ts';
import { planOf } from './any-table.ts';

/** `Time` as `05/22/21 12:20:15`, and a column for each channel under whatever name the user gave it. */
export const readFireboard: TableReader = (source, layout, options) => {
  const column = columnNamed(layout, 'time', 'timeutc');
  const isItsDateTime = (cell = ''): boolean => /^(?:0\d|1[0-2])\/\d\d\/\d\d \d\d:\d\d:\d\d$/.test(cell);
  if (column < 0 || !layout.sample.every((row) => isItsDateTime(row[column]))) return null;
  const plan = planOf(layout);
  const hints = {
    ...plan.hints,
    dateOrder: { order: 'mdy', notice: msg('import.notice.dateOrder.fireboard') },
  } as const;
  return readProbes(source, layout, { ...plan, format: 'fireboard', hints }, options);
};
