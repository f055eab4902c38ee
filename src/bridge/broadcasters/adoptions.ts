import type { Cancel } from '../../common/clock.ts';
import { Refusal } from '../../common/errors.ts';
import { VERSION } from '../../common/version.ts';
import { isReading } from '../../devices/beacons/families.ts';
import type { DeviceView } from '../../fleet/types.ts';
import { msg } from '../../locales/message.ts';
import type { BridgeContext } from '../context.ts';
import type { SeenDevice } from '../seen-devices.ts';
import type { AdoptedBeacon } from '../storage.ts';
import { leafTopic } from './broadcasts.ts';
import { componentOf, snakeCase } from './components.ts';

const MAX_LEAVES = 40;

const idOf = (text: string): string => text.toLowerCase().replace(/[^a-z0-9_-]/g, '_');

/**
 * The beacons that have entities in Home Assistant. One that sends a temperature is adopted as a thermometer too,
 * which gives it the entities of its readings; those here are for whatever else it sends.
 */
export class Adoptions {
  readonly stop: Cancel;
  readonly #context: BridgeContext;

  constructor(context: BridgeContext) {
    this.#context = context;
    // It was forgotten on the page of thermometers.
    this.stop = context.operations.events.deviceRemovals.listen(({ address }) => this.#drop(address));
  }

  get addresses(): string[] {
    return Object.keys(this.#all);
  }

  has(address: string): boolean {
    return address in this.#all || this.#asThermometer(address)?.adoption === 'adopted';
  }

  adopt(device: SeenDevice): void {
    const { address, name, beacon } = device;
    if (!beacon) throw new Refusal('invalid_action', msg('bridge.refusal.notABeacon'));
    if (this.#asThermometer(address)) this.#context.operations.devices.edit(address, { adoption: 'adopted' });
    const called = name ?? `${beacon.type} ${address.slice(-5).replace(':', '')}`;
    this.#learn(device, this.#all[address] ?? { name: called, type: beacon.type, leaves: {} });
  }

  /** Throws for a beacon that is in the running cook. */
  forget(address: string): void {
    if (this.#asThermometer(address)?.adoption === 'adopted') this.#context.operations.devices.forget(address);
    this.#drop(address);
  }

  /** Adds entities for whatever an adopted beacon sends for the first time. */
  hear(device: SeenDevice): void {
    const adopted = this.#all[device.address];
    if (!adopted || !device.beacon) return;
    const isFull = Object.keys(adopted.leaves).length >= MAX_LEAVES;
    const hasNewLeaves = !isFull && [...device.beacon.values.keys()].some((leaf) => !(leaf in adopted.leaves));
    if (this.#asThermometer(device.address)?.adoption === 'nearby') this.adopt(device);
    else if (hasNewLeaves) this.#learn(device, adopted);
  }

  announce(): void {
    const { mqtt, storage } = this.#context;
    if (!mqtt.online) return;
    const messages = Object.entries(this.#all).flatMap(([address, beacon]) => this.#discovery(address, beacon));
    const now = Object.fromEntries(messages.map(({ topic, keys }) => [topic, keys]));
    const before = storage.announced.get() ?? {};
    for (const [topic, keys] of Object.entries(before)) {
      // Home Assistant keeps an entity that is merely left out.
      if (keys.some((key) => !now[topic]?.includes(key))) mqtt.publish(topic, '', true);
    }
    for (const { topic, payload } of messages) mqtt.publish(topic, payload, true);
    if (JSON.stringify(now) !== JSON.stringify(before)) storage.announced.set(now);
  }

  get #all(): Readonly<Record<string, AdoptedBeacon>> {
    return this.#context.storage.beacons.get() ?? {};
  }

  #asThermometer(address: string): DeviceView | undefined {
    const device = this.#context.operations.devices.find(address);
    return device?.family.beacon ? device : undefined;
  }

  #learn({ address, beacon }: SeenDevice, adopted: AdoptedBeacon): void {
    const sent = [...(beacon?.values ?? [])].map(([leaf, { unit }]) => [leaf, unit] as const);
    const leaves = Object.entries({ ...adopted.leaves, ...Object.fromEntries(sent) }).slice(0, MAX_LEAVES);
    this.#context.storage.beacons.set({ ...this.#all, [address]: { ...adopted, leaves: Object.fromEntries(leaves) } });
    this.announce();
  }

  #drop(address: string): void {
    const { [address]: dropped, ...others } = this.#all;
    if (!dropped) return;
    this.#context.storage.beacons.set(others);
    this.announce();
  }

  #discovery(address: string, beacon: AdoptedBeacon): { topic: string; keys: string[]; payload: string }[] {
    const { name, settings, config } = this.#context;
    const [node, object] = [`${idOf(name)}_beacons`, idOf(address.replaceAll(':', ''))];
    const isThermometer = this.#asThermometer(address)?.adoption === 'adopted';
    // A `Status` that is not retained would leave new entities unavailable until the next connection.
    const availability = config.delivery.retain && {
      availability_topic: `${name}/Status`,
      payload_available: 'Online',
      payload_not_available: 'Offline',
    };
    const components = Object.entries(beacon.leaves).flatMap(([leaf, unit]): [string, object][] => {
      const component = componentOf(leaf, unit, beacon.type);
      if (!component || (isThermometer && (isReading(leaf) || leaf === 'RSSI'))) return [];
      const key = snakeCase(leaf);
      const identity = { name: leaf.replace(/([a-z])([A-Z])|_/g, '$1 $2'), unique_id: `${node}_${object}_${key}` };
      return [[key, { ...component, ...identity, ...availability, state_topic: leafTopic(name, address, leaf) }]];
    });
    if (components.length === 0) return [];
    const payload = JSON.stringify({
      device: { identifiers: [`${node}_${object}`], name: beacon.name, model: beacon.type },
      origin: { name: 'Pitwatch', sw_version: VERSION },
      components: Object.fromEntries(components),
    });
    const topic = `${settings.mqttDiscoveryPrefix}/device/${node}/${object}/config`;
    return [{ topic, keys: components.map(([key]) => key), payload }];
  }
}
