import { type Clock, MINUTE, SECOND } from '../../common/clock.ts';
import { readBeacon } from '../../devices/beacons/index.ts';
import type { Advertisement } from '../../radio/radio.ts';
import type { BridgeContext } from '../context.ts';
import { deviceTopic } from '../gatt/endpoints.ts';
import type { SeenDevice } from '../seen.ts';
import { BeaconState } from './beacon-state.ts';
import { rawAdvertisement } from './raw.ts';

const COMPLAINT_GAP_MS = 60 * MINUTE;

/** So many in each second. */
class Budget {
  readonly #clock: Clock;
  readonly #most: number;
  #second = -1;
  #spent = 0;

  constructor(clock: Clock, most: number) {
    this.#clock = clock;
    this.#most = most;
  }

  take(): boolean {
    const second = Math.floor(this.#clock.elapsed() / SECOND);
    if (second !== this.#second) this.#spent = 0;
    this.#second = second;
    return ++this.#spent <= this.#most;
  }
}

export const leafTopic = (instance: string, address: string, leaf: string): string =>
  `${instance}/${address.toLowerCase()}/${leaf}`;

/** Publishes what devices broadcast. Nothing is retained, so passers-by leave no trace at the broker. */
export class Broadcasts {
  readonly #context: BridgeContext;
  /** Apart, so that a crowd that passes by does not use up the share of the sensors that live here. */
  readonly #budgets: Record<'newcomers' | 'regulars' | 'urgent', Budget>;
  #complainedAt = -Infinity;

  constructor(context: BridgeContext) {
    const budget = (): Budget => new Budget(context.clock, context.config.broadcastsPerSecond);
    this.#context = context;
    this.#budgets = { newcomers: budget(), regulars: budget(), urgent: budget() };
  }

  hear(device: SeenDevice, advertisement: Advertisement): void {
    if (!this.#context.config.broadcasters.allows(device.address)) return;
    this.#publishBeacon(device, advertisement);
    this.#publishRaw(device, advertisement);
  }

  #publishBeacon(device: SeenDevice, advertisement: Advertisement): void {
    const { config, clock, exchange, journal, name } = this.#context;
    const beacon = readBeacon(advertisement, config.bindKeys);
    if (!beacon) return;
    device.beacon ??= new BeaconState(clock);
    const leaves = device.beacon.take(beacon);
    const isUrgent = device.beacon.isUrgent(leaves);
    if (!exchange.online || !(isUrgent || device.beacon.isDue(leaves, config.broadcastGapMs))) return;
    if (!this.#affords(device, isUrgent)) return;
    journal.detail(`Discovered ${beacon.format.type} broadcaster`);
    for (const [leaf, payload] of leaves) exchange.publish(leafTopic(name, device.address, leaf), payload, false);
    device.beacon.notePublished(leaves);
  }

  #publishRaw(device: SeenDevice, advertisement: Advertisement): void {
    const { config, clock, exchange } = this.#context;
    if (config.rawGapMs === null || clock.elapsed() - device.rawPublishedAt < config.rawGapMs) return;
    if (!exchange.online || !this.#affords(device, false)) return;
    device.rawPublishedAt = clock.elapsed();
    const topic = deviceTopic(config, device.address);
    exchange.publish(`${topic}/Advertisement`, rawAdvertisement(advertisement), false);
    if (advertisement.rssi !== null) exchange.publish(`${topic}/RSSI`, String(advertisement.rssi), false);
  }

  #affords({ packets }: SeenDevice, isUrgent: boolean): boolean {
    const { clock, journal } = this.#context;
    if (this.#budgets[isUrgent ? 'urgent' : packets > 1 ? 'regulars' : 'newcomers'].take()) return true;
    if (clock.elapsed() - this.#complainedAt < COMPLAINT_GAP_MS) return false;
    this.#complainedAt = clock.elapsed();
    journal.warn('Broadcasts are being dropped. Filter them in ble.broadcasters, or raise its max_per_second');
    return false;
  }
}
