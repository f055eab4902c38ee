import { msg } from '../../locales/message.ts';
import { stemOf } from '../source.ts';
import { keyOf } from '../table/cells.ts';
import { namesTime } from '../table/headings.ts';
import type { TableReader } from '../table/log.ts';
import { type ProbePlan, readProbes } from '../table/probes.ts';
import { shapeOf } from '../table/unit.ts';
import { planOf } from './any-table.ts';

/** As °F this is too cool for a pit, and meat that passes it has been told by its climb. */
const MILD = 140;

/** Weber's app: `Date & Time, Temperature`, one file a probe, named as `iGrill_V2 - Pulled Pork - 20180102.csv`. */
export const readIgrill: TableReader = (source, layout, options) => {
  const names = layout.header ?? [];
  const column = names.findIndex((name) => name.includes('&') && namesTime(name));
  if (column < 0 || !names.some((name) => keyOf(name).startsWith('temp'))) return null;
  const plan = planOf(layout);
  const label = /^.+? - (.+) - \d{8}/.exec(stemOf(source.name))?.[1] ?? null;
  // The app writes neither unit nor order. With this way of writing dates it has been seen in °C and day first.
  const european = layout.sample.every((row) => /^\d\d\/\d\d\/\d{4},? \d\d:\d\d(?::\d\d)?$/.test(row[column] ?? ''));
  const habits: Partial<ProbePlan> = {
    habits: { dateOrder: { order: 'dmy', notice: msg('import.notice.dateOrder.igrill') } },
    lastResort: (curves) =>
      curves.every((curve) => (shapeOf(curve)?.median ?? 0) < MILD)
        ? { unit: 'C', notice: msg('import.notice.unit.european') }
        : null,
  };
  const numbers = plan.numbers.map((column) => ({ ...column, label: column.label ?? label }));
  return readProbes(source, layout, { ...plan, ...(european && habits), format: 'igrill', numbers }, options);
};
