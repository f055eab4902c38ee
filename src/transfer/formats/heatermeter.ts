import type { TableReader } from '../table/log.ts';
import { readProbes } from '../table/probes.ts';

const PROBES = 4;
const FIRST_PROBE = 2;

/** No header. The columns are Unix time, set point, four probes and the fan. PitDroid puts the probes' names above. */
export const readHeatermeter: TableReader = (source, layout, options) => {
  const { header, preamble, kinds } = layout;
  if (header || kinds[0] !== 'epoch' || kinds.findLastIndex((kind) => kind !== 'empty') > 6 || kinds.length < 7)
    return null;
  const lines = preamble.map((row) => row.filter(Boolean).join(', '));
  // A probe without a name leaves an empty line.
  const names = lines.length === PROBES ? lines : lines.filter(Boolean).slice(-PROBES);
  const numbers = Array.from({ length: PROBES }, (_, place) => ({
    column: FIRST_PROBE + place,
    label: (names.length === PROBES && names[place]) || (place === 0 ? 'Pit' : `Probe ${place}`),
    unit: null,
  }));
  return readProbes(source, layout, { format: 'heatermeter', time: { kind: 'epoch', column: 0 }, numbers }, options);
};
