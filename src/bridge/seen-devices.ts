import { type Clock, MINUTE } from '../common/clock.ts';
import { Sightings } from '../fleet/sightings.ts';
import type { Devices } from '../operations/devices.ts';
import type { Advertisement, Link, Radio } from '../radio/radio.ts';
import type { BeaconState } from './broadcasters/beacon-state.ts';
import type { HeardDevice, Peer } from './gatt/peer.ts';

export const MAX_SEEN = 300;
const SEEN_LIFE_MS = 15 * MINUTE;

/** Whatever the bridge knows of one address. */
export class SeenDevice implements HeardDevice {
  readonly address: string;
  readonly sightings: Sightings;
  name: string | null = null;
  heardAt: number | null = null;
  packets = 0;
  rawPublishedAt = -Infinity;
  beacon: BeaconState | null = null;
  peer: Peer | null = null;
  readonly #clock: Clock;
  readonly #thermometers: Devices;
  /** Gathered over its packets and links, since one alone may not show what it is. */
  #services: readonly string[] = [];
  #linkServices: readonly string[] = [];
  #manufacturerData: readonly Buffer[] = [];

  constructor(address: string, clock: Clock, thermometers: Devices) {
    this.address = address;
    this.sightings = new Sightings(clock);
    this.#clock = clock;
    this.#thermometers = thermometers;
  }

  hear({ name, rssi, serviceUuids, manufacturerData }: Advertisement, radio: Radio): void {
    this.sightings.note(radio, rssi);
    this.heardAt = this.#clock.now();
    this.packets++;
    this.name = name ?? this.name;
    if (serviceUuids.length > 0) this.#services = serviceUuids;
    if (manufacturerData.length > 0) this.#manufacturerData = manufacturerData;
  }

  noteLink({ characteristics }: Link): void {
    if (characteristics.length > 0) this.#linkServices = [...new Set(characteristics.map(({ service }) => service))];
  }

  isThermometer(): boolean {
    return this.#thermometers.claims({
      address: this.address,
      name: this.name,
      rssi: null,
      serviceUuids: [...this.#services, ...this.#linkServices],
      manufacturerData: this.#manufacturerData,
      serviceData: new Map(),
    });
  }
}

export interface SeenDevicesOptions {
  create(address: string): SeenDevice;
  /** Whether it stays however long it is silent. */
  isKept(device: SeenDevice): boolean;
  dropped(device: SeenDevice): void;
}

/** The devices in range. Phones change their address all day, so the list has a cap and its entries expire. */
export class SeenDevices {
  readonly #options: SeenDevicesOptions;
  /** The longest silent comes first. */
  readonly #devices = new Map<string, SeenDevice>();

  constructor(options: SeenDevicesOptions) {
    this.#options = options;
  }

  all(): SeenDevice[] {
    return [...this.#devices.values()];
  }

  find(address: string): SeenDevice | undefined {
    return this.#devices.get(address);
  }

  /** Adds the address, or moves it to the end of the line. */
  touch(address: string): SeenDevice {
    const device = this.#devices.get(address) ?? this.#options.create(address);
    this.#devices.delete(address);
    if (this.#devices.size >= MAX_SEEN) this.#makeRoom();
    this.#devices.set(address, device);
    return device;
  }

  dropExpired(): void {
    for (const device of this.#devices.values()) {
      if (!device.sightings.heardWithin(SEEN_LIFE_MS) && !this.#options.isKept(device)) this.#drop(device);
    }
  }

  /** Drops the longest silent. While over a third were heard only once, as passing phones are, those go first. */
  #makeRoom(): void {
    const all = this.all();
    const once = all.filter(({ packets }) => packets === 1);
    const evicted = [...(once.length > MAX_SEEN / 3 ? once : []), ...all].find((each) => !this.#options.isKept(each));
    if (evicted) this.#drop(evicted);
  }

  #drop(device: SeenDevice): void {
    this.#devices.delete(device.address);
    this.#options.dropped(device);
  }
}
