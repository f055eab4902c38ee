// Blue Maestro's Tempo Disc air sensors. Sources are credited in docs/devices.md.
import { MINUTE } from '../../common/clock.ts';
import type { Decoder, Family } from '../family.ts';
import type { Model } from '../model.ts';
import { decodeAdvertisement, identify } from './advertisements.ts';
import { TEMPO_DISC_COMMANDS } from './commands.ts';
import { seriesOf, TEMPO_DISC, TEMPO_DISC_MODELS, tempoDiscModel } from './protocol.ts';
import { ReplyDecoder } from './replies.ts';

function createDecoder(known?: Model | null): Decoder {
  let model = known;
  const replies = new ReplyDecoder();
  return {
    advertisement(advertisement) {
      model = identify(advertisement)?.model ?? model;
      return decodeAdvertisement(advertisement, tempoDiscModel(model));
    },
    value: (uuid, value) => (uuid === TEMPO_DISC.replies ? replies.decode(value, seriesOf(model)) : null),
  };
}

export const tempoDisc: Family = {
  id: 'tempo-disc',
  vendor: 'Blue Maestro',
  kind: 'air',
  models: TEMPO_DISC_MODELS,
  identify,
  characteristics: [TEMPO_DISC.replies],
  createDecoder,
  commands: TEMPO_DISC_COMMANDS,
  // A coin cell inside a fridge is heard only now and then, and air changes slowly.
  staleAfterMs: 2 * MINUTE,
};
