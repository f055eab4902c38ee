import { msg } from '../../locales/message.ts';
import { stemOf } from '../source.ts';
import { keyOf } from '../table/cells.ts';
import { namesTime } from '../table/headings.ts';
import type { TableReader } from '../table/log.ts';
import { type ProbePlan, readProbes } from '../table/probes.ts';
import { shapeOf } from '../table/unit.ts';
import { planOf } from './any-table.ts';

/** A median under this is too cool for a pit in °F. Meat in °F is recognised earlier, by `inferUnit`. */
const MAX_CELSIUS_MEDIAN = 140;

/** Weber's app: `Date & Time, Temperature`, one file a probe, named as `iGrill_V2 - Pulled Pork - 20180102.csv`. */
export const readIgrill: TableReader = (source, layout, options) => {
  const names = layout.header ?? [];
  const column = names.findIndex((name) => name.includes('&') && namesTime(name));
  if (column < 0 || !names.some((name) => keyOf(name).startsWith('temp'))) return null;
  const plan = planOf(layout);
  const label = /^.+? - (.+) - \d{8}/.exec(stemOf(source.name))?.[1] ?? null;
  // The app writes neither unit nor order. With this way of writing dates it has been seen in °C and day first.
  const european = layout.sample.every((row) => /^\d\d\/\d\d\/\d{4},? \d\d:\d\d(?::\d\d)?$/.test(row[column] ?? ''));
  const hints: Partial<ProbePlan> = {
    hints: { dateOrder: { order: 'dmy', notice: msg('import.notice.dateOrder.igrill') } },
    fallbackUnit: (curves) =>
      curves.every((curve) => (shapeOf(curve)?.median ?? 0) < MAX_CELSIUS_MEDIAN)
        ? { unit: 'C', notice: msg('import.notice.unit.european') }
        : null,
  };
  const numbers = plan.numbers.map((column) => ({ ...column, label: column.label ?? label }));
  return readProbes(source, layout, { ...plan, ...(european && hints), format: 'igrill', numbers }, options);
};
