import { SECOND } from '../../common/clock.ts';
import { ambientIndex } from '../../devices/measurement.ts';
import type { ColumnPlan } from '../table/column.ts';
import { columnNamed } from '../table/layout.ts';
import type { TableReader } from '../table/log.ts';
import { readProbes } from '../table/probes.ts';
import { timeColumnOf } from '../table/time-column.ts';

/**
 * T1 to T8 are sensors along one probe, from which it picks the core and the ambient. Old files lack those two: there
 * the tip and the handle stand in. It is always °C, and `Created` is the time of the export.
 */
export const readCombustion: TableReader = (source, layout, options) => {
  const find = (...keys: string[]): number =>
    keys.map((key) => columnNamed(layout, key)).find((column) => column >= 0) ?? -1;
  const [timestamp, core, ambient] = [
    find('timestamp'),
    find('virtualcoretemperature', 't1'),
    find('virtualambienttemperature', 't8'),
  ];
  if ([timestamp, core, ambient, find('virtualcoretemperature', 'sequencenumber')].includes(-1)) return null;
  const numbers: ColumnPlan[] = [
    { column: core, label: 'Core', unit: 'C' },
    { column: ambient, label: 'Ambient', unit: 'C' },
  ];
  const writtenAt = layout.preamble.map((row) => /^created:?\s*(.+)/i.exec(row.join(' ').trim())?.[1]).find(Boolean);
  const elapsed = layout.kinds[timestamp] === 'number';
  return readProbes(
    source,
    layout,
    {
      format: 'combustion',
      time: elapsed ? { kind: 'elapsed', column: timestamp, unitMs: SECOND } : timeColumnOf(layout),
      hints: { writtenAt },
      numbers,
      indexes: new Map([[ambient, ambientIndex()]]),
      texts: [find('notes')].filter((column) => column >= 0),
    },
    options,
  );
};
