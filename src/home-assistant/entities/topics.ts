import type { Settings } from '../../settings/settings.ts';

/** Discovery allows only these characters in an id. */
export const idFrom = (text: string): string =>
  text
    .toLowerCase()
    .replaceAll(':', '')
    .replace(/[^a-z0-9_-]/g, '_');

/** Every topic. They are public API. */
export class Topics {
  /** Tells this Pitwatch from another on the same broker. */
  readonly node: string;
  readonly status: string;
  readonly homeAssistantStatus: string;
  readonly #prefix: string;
  readonly #discoveryPrefix: string;

  constructor({ mqttTopicPrefix, mqttDiscoveryPrefix }: Settings) {
    this.node = idFrom(mqttTopicPrefix);
    this.status = `${mqttTopicPrefix}/status`;
    this.homeAssistantStatus = `${mqttDiscoveryPrefix}/status`;
    this.#prefix = mqttTopicPrefix;
    this.#discoveryPrefix = mqttDiscoveryPrefix;
  }

  discovery(groupId: string): string {
    return `${this.#discoveryPrefix}/device/${this.node}/${groupId}/config`;
  }

  state(groupId: string): string {
    return `${this.#prefix}/${groupId}/state`;
  }

  event(groupId: string, key: string): string {
    return `${this.#prefix}/${groupId}/${key}`;
  }

  command(groupId: string, key: string): string {
    return `${this.#prefix}/${groupId}/${key}/set`;
  }

  /** The group whose discovery topic this is. */
  parseDiscovery(topic: string): string | null {
    const groupId = topic.split('/').at(-2) ?? '';
    return topic === this.discovery(groupId) ? groupId : null;
  }

  parseCommand(topic: string): { groupId: string; key: string } | null {
    const [groupId = '', key = ''] = topic.split('/').slice(-3);
    return topic === this.command(groupId, key) ? { groupId, key } : null;
  }
}
