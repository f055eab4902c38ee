import type { Advertisement, Characteristic } from './radio.ts';

export type AdvertisedData = Partial<Omit<Advertisement, 'address' | 'rssi'>>;

export interface PeripheralCharacteristic extends Characteristic {
  /** Whoever serves the peripheral refuses this one with ATT 0x05 until the central has bonded. */
  readonly needsBond?: boolean;
}

/** The connected client, as the peripheral sees it. */
export interface Central {
  /** Dropped unless the central has subscribed. */
  notify(uuid: string, value: Buffer): void;
  disconnect(): void;
}

/** One connection, from the peripheral's side. To answer with an ATT error, throw a `RadioError`. */
export interface PeripheralSession {
  read(uuid: string): Buffer;
  write(uuid: string, value: Buffer): void;
  close(): void;
}

/** An emulated device. It knows no radio, so the same one runs on the virtual radio and over real BlueZ. */
export interface Peripheral {
  readonly address: string;
  /** Empty for a device that only broadcasts. */
  readonly characteristics: readonly PeripheralCharacteristic[];
  /** The number that pairing needs. Without one, anyone can pair. */
  readonly passkey?: number;
  /** The next packet. Called once for each, so a device can alternate frames. */
  advertise(): AdvertisedData;
  accept(central: Central): PeripheralSession;
}
