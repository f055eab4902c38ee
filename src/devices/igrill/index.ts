// Weber iGrill, iDevices Kitchen Thermometer and Weber Pulse. Sources are credited in docs/devices.md.
import type { Family } from '../family.ts';
import { IgrillDecoder, identify, PROBE_INDEX_BY_UUID } from './decoder.ts';
import { IgrillDriver } from './driver.ts';
import { IGRILL, IGRILL_MODELS } from './protocol.ts';

export const igrill: Family = {
  id: 'igrill',
  vendor: 'Weber',
  kind: 'thermometer',
  models: IGRILL_MODELS,
  identify,
  characteristics: [
    ...PROBE_INDEX_BY_UUID.keys(),
    IGRILL.configuration,
    IGRILL.firmware,
    IGRILL.propane,
    IGRILL.heating,
  ],
  createDecoder: () => new IgrillDecoder(),
  connection: { bond: true, alarm: 'off', unitOverride: true, createDriver: (context) => new IgrillDriver(context) },
};
