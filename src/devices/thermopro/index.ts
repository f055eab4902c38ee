// ThermoPro's TempSpike broadcasts; its TP25 needs a connection. Sources are credited in docs/devices.md.
import type { Family } from '../family.ts';
import { identifyTempSpike, TEMPSPIKE_MODELS, TempSpikeDecoder } from './tempspike.ts';
import { createTp25Driver, decodeTp25, TP25, TP25_MODEL } from './tp25.ts';

export const thermopro: Family = {
  id: 'thermopro',
  vendor: 'ThermoPro',
  kind: 'thermometer',
  models: [...TEMPSPIKE_MODELS, TP25_MODEL],
  // Models with other report layouts share the TP25's service, so only the name counts.
  identify: (advertisement) =>
    /^(thermopro|tp25)$/i.test(advertisement.name ?? '') ? { model: TP25_MODEL } : identifyTempSpike(advertisement),
  characteristics: [TP25.replies],
  createDecoder(model) {
    const tempSpike = new TempSpikeDecoder(model);
    return { advertisement: (advertisement) => tempSpike.advertisement(advertisement), value: decodeTp25 };
  },
  connection: { wanted: (model) => model?.id === TP25_MODEL.id, alarm: 'off', createDriver: createTp25Driver },
};
