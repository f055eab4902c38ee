import type { AdvertisedData, Peripheral, PeripheralCharacteristic, PeripheralSession } from '../radio/peripheral.ts';
import { RadioError } from '../radio/radio.ts';

/** A device that only advertises. */
export abstract class Broadcaster implements Peripheral {
  readonly address: string;
  readonly characteristics: readonly PeripheralCharacteristic[] = [];

  constructor(address: string) {
    this.address = address;
  }

  abstract advertise(): AdvertisedData;

  accept(): PeripheralSession {
    throw new RadioError('failed', 'the device takes no connection');
  }
}
