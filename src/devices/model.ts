import { english } from '../locales/catalogue.ts';
import type { Message } from '../locales/message.ts';

export interface Model {
  /** Unique in the catalogue, stored, and public API. */
  readonly id: string;
  readonly name: string;
  /** For a name that is a description and not a brand's. `name` is its English. */
  readonly nameText?: Message;
  /** Sockets or wireless probes. A device that reports more gets more. */
  readonly probes: number;
  /** For a model that is sold with more sockets than `probes`, too. */
  readonly maxProbes?: number;
  /** What else it reports, for the table of supported devices. */
  readonly extras?: readonly string[];
  /** How well public sources support the protocol. */
  readonly evidence: 'confirmed' | 'single-source';
}

export const modelName = (nameText: Message): Pick<Model, 'name' | 'nameText'> => ({
  name: english(nameText),
  nameText,
});
