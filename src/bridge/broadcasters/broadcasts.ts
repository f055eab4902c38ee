import { type Clock, MINUTE, SECOND } from '../../common/clock.ts';
import { readBeacon } from '../../devices/beacons/index.ts';
import type { Advertisement } from '../../radio/radio.ts';
import type { BridgeContext } from '../context.ts';
import { deviceTopic } from '../gatt/endpoints.ts';
import type { SeenDevice } from '../seen-devices.ts';
import { BeaconState } from './beacon-state.ts';
import { rawAdvertisement } from './raw.ts';

const WARNING_GAP_MS = 60 * MINUTE;

/** Allows `max` in each second. */
class RateLimit {
  readonly #clock: Clock;
  readonly #max: number;
  #second = -1;
  #spent = 0;

  constructor(clock: Clock, max: number) {
    this.#clock = clock;
    this.#max = max;
  }

  take(): boolean {
    const second = Math.floor(this.#clock.elapsed() / SECOND);
    if (second !== this.#second) this.#spent = 0;
    this.#second = second;
    return ++this.#spent <= this.#max;
  }
}

export const leafTopic = (instance: string, address: string, leaf: string): string =>
  `${instance}/${address.toLowerCase()}/${leaf}`;

/** Publishes what devices broadcast. Nothing is retained, so passers-by leave no trace at the broker. */
export class Broadcasts {
  readonly #context: BridgeContext;
  /** Separate limits, so that passing devices cannot crowd out the sensors that are always here. */
  readonly #limits: Record<'newcomers' | 'regulars' | 'urgent', RateLimit>;
  #warnedAt = -Infinity;

  constructor(context: BridgeContext) {
    const limit = (): RateLimit => new RateLimit(context.clock, context.config.broadcastsPerSecond);
    this.#context = context;
    this.#limits = { newcomers: limit(), regulars: limit(), urgent: limit() };
  }

  hear(device: SeenDevice, advertisement: Advertisement): void {
    if (!this.#context.config.broadcasters.allows(device.address)) return;
    this.#publishBeacon(device, advertisement);
    this.#publishRaw(device, advertisement);
  }

  #publishBeacon(device: SeenDevice, advertisement: Advertisement): void {
    const { config, clock, mqtt, bridgeLog, name } = this.#context;
    const beacon = readBeacon(advertisement, config.bindKeys);
    if (!beacon) return;
    device.beacon ??= new BeaconState(clock);
    const leaves = device.beacon.take(beacon);
    const isUrgent = device.beacon.isUrgent(leaves);
    if (!mqtt.online || !(isUrgent || device.beacon.isDue(leaves, config.broadcastGapMs))) return;
    if (!this.#withinLimit(device, isUrgent)) return;
    bridgeLog.detail(`Discovered ${beacon.format.type} broadcaster`);
    for (const [leaf, payload] of leaves) mqtt.publish(leafTopic(name, device.address, leaf), payload, false);
    device.beacon.notePublished(leaves);
  }

  #publishRaw(device: SeenDevice, advertisement: Advertisement): void {
    const { config, clock, mqtt } = this.#context;
    if (config.rawGapMs === null || clock.elapsed() - device.rawPublishedAt < config.rawGapMs) return;
    if (!mqtt.online || !this.#withinLimit(device, false)) return;
    device.rawPublishedAt = clock.elapsed();
    const topic = deviceTopic(config, device.address);
    mqtt.publish(`${topic}/Advertisement`, rawAdvertisement(advertisement), false);
    if (advertisement.rssi !== null) mqtt.publish(`${topic}/RSSI`, String(advertisement.rssi), false);
  }

  #withinLimit({ packets }: SeenDevice, isUrgent: boolean): boolean {
    const { clock, bridgeLog } = this.#context;
    if (this.#limits[isUrgent ? 'urgent' : packets > 1 ? 'regulars' : 'newcomers'].take()) return true;
    if (clock.elapsed() - this.#warnedAt < WARNING_GAP_MS) return false;
    this.#warnedAt = clock.elapsed();
    bridgeLog.warn('Broadcasts are being dropped. Filter them in ble.broadcasters, or raise its max_per_second');
    return false;
  }
}
