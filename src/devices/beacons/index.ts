import type { Advertisement } from '../../radio/radio.ts';
import type { BindKeys } from '../family.ts';
import { atc1441, pvvx } from './atc.ts';
import type { BeaconFormat, BeaconFrame, Leaf } from './beacon.ts';
import { beewi } from './beewi.ts';
import { bthome } from './bthome.ts';
import { mibeacon } from './mibeacon.ts';
import { eddystone, ibeacon } from './proximity.ts';
import { ruuvi } from './ruuvi.ts';

/** The first that reads a packet gets it, in the order of esp32-ble2mqtt. */
const FORMATS = [ibeacon, eddystone, mibeacon, beewi, pvvx, atc1441, bthome, ruuvi];

export interface Beacon extends BeaconFrame {
  readonly format: BeaconFormat;
}

/** Its leaves begin with `Type` and `RSSI`. */
export function readBeacon(advertisement: Advertisement, keys: BindKeys): Beacon | null {
  for (const format of FORMATS) {
    const frame = format.read(advertisement, keys);
    if (!frame) continue;
    const signal: Leaf[] = advertisement.rssi === null ? [] : [['RSSI', String(advertisement.rssi)]];
    return { ...frame, format, leaves: [['Type', format.type], ...signal, ...frame.leaves] };
  }
  return null;
}
