import { numberIn } from '../table/cells.ts';
import { unnamedColumn } from '../table/column.ts';
import { namesPit } from '../table/headings.ts';
import type { Layout, Row } from '../table/layout.ts';
import type { TableReader } from '../table/log.ts';
import { readProbes } from '../table/probes.ts';

const PROBES = 4;
const SET_POINT = 1;
const FIRST_PROBE = 2;
const FAN = 6;

/** The pit's name comes first. A probe without a name leaves an empty line. */
function namesIn(preamble: readonly Row[]): string[] {
  const lines = preamble.map((row) => row.filter(Boolean).join(', '));
  if (lines.length === PROBES) return lines;
  const filled = lines.filter(Boolean);
  const pit = filled.findLastIndex((line, place) => place <= filled.length - PROBES && namesPit(line));
  return pit < 0 ? filled.slice(-PROBES) : filled.slice(pit, pit + PROBES);
}

/** Tells its log from six probes without a header: set points are mostly whole or steady, and outputs in percent. */
function isControllerLog({ sample }: Layout): boolean {
  const setPoints = sample.map((row) => numberIn(row[SET_POINT] ?? ''));
  const wandering = setPoints.filter((value, row) => value % 1 && value !== setPoints[row - 1]);
  const inPercent = sample.every((row) => row.slice(FAN).every((cell) => !(Math.abs(numberIn(cell)) > 100)));
  return inPercent && wandering.length <= sample.length / 2;
}

/** No header. The columns are Unix time, set point, four probes and the fan. PitDroid puts the probes' names above. */
export const readHeatermeter: TableReader = (source, layout, options) => {
  const { header, preamble, kinds } = layout;
  if (header || kinds[0] !== 'epoch' || kinds.length <= FAN) return null;
  const names = namesIn(preamble);
  if (names.length !== PROBES && !isControllerLog(layout)) return null;
  const numbers = Array.from({ length: PROBES }, (_, place) => ({
    column: FIRST_PROBE + place,
    label: (names.length === PROBES && names[place]) || (place === 0 ? 'Pit' : `Probe ${place}`),
    unit: null,
  }));
  const skipped = [...kinds.keys()].filter((column) => column > FAN && kinds[column] === 'number').map(unnamedColumn);
  return readProbes(
    source,
    layout,
    { format: 'heatermeter', time: { kind: 'epoch', column: 0 }, numbers, skipped },
    options,
  );
};
