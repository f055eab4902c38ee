import { namesPit } from '../table/headings.ts';
import type { Row } from '../table/layout.ts';
import type { TableReader } from '../table/log.ts';
import { readProbes } from '../table/probes.ts';

const PROBES = 4;
const FIRST_PROBE = 2;

/** The pit's name comes first. A probe without a name leaves an empty line. */
function namesIn(preamble: readonly Row[]): string[] {
  const lines = preamble.map((row) => row.filter(Boolean).join(', '));
  if (lines.length === PROBES) return lines;
  const filled = lines.filter(Boolean);
  const pit = filled.findLastIndex((line, place) => place <= filled.length - PROBES && namesPit(line));
  return pit < 0 ? filled.slice(-PROBES) : filled.slice(pit, pit + PROBES);
}

/** No header. The columns are Unix time, set point, four probes and the fan. PitDroid puts the probes' names above. */
export const readHeatermeter: TableReader = (source, layout, options) => {
  const { header, preamble, kinds } = layout;
  if (header || kinds[0] !== 'epoch' || kinds.findLastIndex((kind) => kind !== 'empty') > 6 || kinds.length < 7)
    return null;
  const names = namesIn(preamble);
  const numbers = Array.from({ length: PROBES }, (_, place) => ({
    column: FIRST_PROBE + place,
    label: (names.length === PROBES && names[place]) || (place === 0 ? 'Pit' : `Probe ${place}`),
    unit: null,
  }));
  return readProbes(source, layout, { format: 'heatermeter', time: { kind: 'epoch', column: 0 }, numbers }, options);
};
