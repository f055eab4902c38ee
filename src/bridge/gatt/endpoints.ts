import { type Characteristic, canNotify } from '../../radio/radio.ts';
import { shortUuid } from '../../radio/uuid.ts';
import type { BridgeConfig } from '../config/config.ts';
import { CHARACTERISTICS, SERVICE_NAMES } from './assigned-numbers.ts';
import type { Encoding } from './payload.ts';

/** A characteristic as it appears at the broker. */
export interface Endpoint {
  readonly characteristic: Characteristic;
  /** As in the topic, with the number of a repeat. */
  readonly service: string;
  readonly name: string;
  readonly topic: string;
  /** `null` where the characteristic cannot be read, or written. */
  readonly getTopic: string | null;
  readonly setTopic: string | null;
  readonly notifies: boolean;
  readonly encoding: Encoding;
  readonly pollMs: number | null;
}

export const deviceTopic = ({ topics }: BridgeConfig, address: string): string => topics.prefix + address.toLowerCase();

const numbered = (name: string, repeat: number): string => (repeat === 0 ? name : `${name}_${repeat}`);

/** Those that pass both lists, in handle order. */
export function endpointsOf(address: string, all: readonly Characteristic[], config: BridgeConfig): Endpoint[] {
  const repeats = new Map<string, number>();
  const allowed = all.filter(
    ({ service, uuid }) => config.services.allows(service) && config.characteristics.allows(uuid),
  );
  return allowed.map((characteristic) => {
    const { service: serviceUuid, serviceRepeat = 0, uuid, properties } = characteristic;
    const serviceName = config.serviceNames.get(serviceUuid) ?? SERVICE_NAMES[shortUuid(serviceUuid) ?? ''];
    const service = numbered(serviceName ?? serviceUuid, serviceRepeat);
    const repeat = repeats.get(`${service}/${uuid}`) ?? 0;
    repeats.set(`${service}/${uuid}`, repeat + 1);

    const [assignedName, ...assignedTypes] = CHARACTERISTICS[shortUuid(uuid) ?? '']?.split(' ') ?? [];
    const own = config.definitions.get(uuid);
    const name = numbered(own?.name ?? assignedName ?? uuid, repeat);
    const types = own?.types ?? assignedTypes;
    const topic = `${deviceTopic(config, address)}/${service}/${name}`;
    const readable = properties.includes('read');
    const writable = properties.includes('write') || properties.includes('writeWithoutResponse');
    return {
      characteristic,
      service,
      name,
      topic,
      getTopic: readable ? topic + config.topics.getSuffix : null,
      setTopic: writable ? topic + config.topics.setSuffix : null,
      notifies: canNotify(characteristic),
      encoding: (own?.hex ?? (config.hex && types.length === 0)) ? 'hex' : types,
      pollMs: readable ? (own?.pollMs ?? null) : null,
    };
  });
}
