import { MINUTE, SECOND } from '../../common/clock.ts';
import { VERSION } from '../../common/version.ts';
import { type Entity, type EntityGroup, HUB_ID } from './entity.ts';
import type { Topics } from './topics.ts';

/**
 * States are repeated this often, and sensors expire after three misses. A broker that lost power sends no will, and
 * comes back with our last "online" and our last temperatures.
 */
export const HEARTBEAT_MS = MINUTE;
const EXPIRE_AFTER_SECONDS = (3 * HEARTBEAT_MS) / SECOND;

export interface DiscoveryMessage {
  readonly device: object;
  readonly origin: object;
  readonly qos: number;
  readonly components: Readonly<Record<string, { readonly platform: string }>>;
}

export function discoveryMessage(
  group: EntityGroup<never>,
  topics: Topics,
  panelPath: string | null,
): DiscoveryMessage {
  return {
    device: {
      identifiers: [`${topics.node}_${group.id}`],
      name: group.name,
      manufacturer: group.manufacturer,
      model: group.model,
      sw_version: group.firmware,
      via_device: group.id === HUB_ID ? undefined : `${topics.node}_${HUB_ID}`,
      configuration_url: panelPath ? `homeassistant:/${panelPath}` : undefined,
    },
    origin: { name: 'Pitwatch', sw_version: VERSION },
    qos: 1,
    components: Object.fromEntries(group.entities.map((entity) => [entity.key, component(entity, group, topics)])),
  };
}

function component(
  entity: Entity<never>,
  group: EntityGroup<never>,
  topics: Topics,
): { platform: string } & Record<string, unknown> {
  const { key, platform, name, state, command, keepsStateOffline, config } = entity;
  const expires = !keepsStateOffline && (platform === 'sensor' || platform === 'binary_sensor');
  // Home Assistant keeps the state's number of decimals when it converts, so an integer in °C would round the °F.
  const value = `value_json.${key}${platform === 'number' ? ' | float(None)' : ''}`;
  return {
    platform,
    name,
    unique_id: `${topics.node}_${group.id}_${key}`,
    // From the key and not the name, so that it is the same in every language.
    default_entity_id: `${platform}.${slug(group.name) || slug(group.id)}_${key}`,
    ...(!keepsStateOffline && { availability_topic: topics.status }),
    ...(expires && { expire_after: EXPIRE_AFTER_SECONDS }),
    ...(state && { state_topic: topics.state(group.id), value_template: `{{ ${value} }}` }),
    ...(platform === 'event' && { state_topic: topics.event(group.id, key) }),
    ...(command && { command_topic: topics.command(group.id, key) }),
    ...config,
  };
}

const slug = (name: string): string =>
  name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[^a-z0-9]+/g, '_')
    .replace(/^_|_$/g, '');
