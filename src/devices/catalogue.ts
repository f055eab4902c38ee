import { BEACON_FAMILIES } from './beacons/families.ts';
import { combustion } from './combustion.ts';
import type { Family } from './family.ts';
import { govee } from './govee.ts';
import { ibbq } from './ibbq/index.ts';
import { igrill } from './igrill/index.ts';
import { inkbird } from './inkbird.ts';
import { meater } from './meater.ts';
import { tempoDisc } from './tempo-disc/index.ts';
import { thermopro } from './thermopro/index.ts';
import { togrill } from './togrill.ts';

/**
 * Every supported family. The first that identifies an advertisement gets the device, so those that go by a company
 * id come after Govee, whose frames can begin with any.
 */
export const CATALOGUE: readonly Family[] = [
  igrill,
  govee,
  ibbq,
  thermopro,
  meater,
  inkbird,
  combustion,
  tempoDisc,
  togrill,
  ...BEACON_FAMILIES,
];
