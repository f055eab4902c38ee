import { isDeepStrictEqual } from 'node:util';
import { type Clock, SECOND } from '../../common/clock.ts';
import type { MqttLink } from '../../mqtt/link.ts';
import { type DiscoveryMessage, discoveryMessage, HEARTBEAT_MS } from './discovery.ts';
import type { EntityGroup, Outline } from './entity.ts';
import type { Topics } from './topics.ts';

/** Home Assistant skips components when a message arrives while it is still setting up the last one. */
const DISCOVERY_GAP_MS = 2 * SECOND;
/** Every change of a state is a row in the recorder. */
const DRIFT_GAP_MS = 5 * SECOND;

const NOTHING_SENT = { payload: '', essence: '', at: -Infinity };

export interface PublisherOptions {
  readonly link: MqttLink;
  readonly clock: Clock;
  readonly topics: Topics;
}

/**
 * Keeps the two retained messages of one device up to date, no more often than they need to be. It repeats nothing by
 * itself, so entities that cannot be worked out any more expire in Home Assistant.
 */
export class GroupPublisher<GroupOutline extends Outline, Subject> {
  readonly #options: PublisherOptions;
  readonly #makeGroup: (outline: GroupOutline) => EntityGroup<Subject>;
  #made: { readonly outline: GroupOutline; readonly group: EntityGroup<Subject> } | null = null;
  #owesDiscovery = true;
  #sentDiscovery: { components: DiscoveryMessage['components']; at: number } = { components: {}, at: -Infinity };
  #sentState = NOTHING_SENT;

  constructor(options: PublisherOptions, makeGroup: (outline: GroupOutline) => EntityGroup<Subject>) {
    this.#options = options;
    this.#makeGroup = makeGroup;
  }

  /** As last shown. */
  get group(): EntityGroup<Subject> | undefined {
    return this.#made?.group;
  }

  /** Gives the time, as `clock.elapsed()` counts it, at which it must be called again even if nothing changes. */
  show(outline: GroupOutline, subject: Subject): number {
    if (!this.#made || !isDeepStrictEqual(outline, this.#made.outline)) {
      this.#made = { outline, group: this.#makeGroup(outline) };
      this.#owesDiscovery = true;
    }
    const { group } = this.#made;
    return Math.min(this.#publishDiscovery(group, outline.panelPath), this.#publishState(group, subject));
  }

  /** The next `show` publishes everything, for a broker or a Home Assistant that may have lost it. */
  forgetWhatWasSent(): void {
    this.#owesDiscovery = true;
    this.#sentState = NOTHING_SENT;
  }

  #publishDiscovery(group: EntityGroup<Subject>, panelPath: string | null): number {
    const { link, clock, topics } = this.#options;
    if (!this.#owesDiscovery) return Infinity;
    const now = clock.elapsed();
    if (now < this.#discoverySettledAt) return this.#discoverySettledAt;
    const message = discoveryMessage(group, topics, panelPath);
    // Leaving a component out removes nothing. It must be sent once with only its platform, and then left out.
    const dropped = Object.entries(this.#sentDiscovery.components)
      .filter(([key]) => !(key in message.components))
      .map(([key, { platform }]) => [key, { platform }]);
    const components = { ...message.components, ...Object.fromEntries(dropped) };
    link.publish(topics.discovery(group.id), JSON.stringify({ ...message, components }), { retain: true });
    this.#sentDiscovery = { components: message.components, at: now };
    this.#owesDiscovery = dropped.length > 0;
    return this.#discoverySettledAt;
  }

  #publishState({ id, entities }: EntityGroup<Subject>, subject: Subject): number {
    const { link, clock, topics } = this.#options;
    const states = Object.fromEntries(entities.map(({ key, state }) => [key, state?.(subject)]));
    const payload = JSON.stringify(states);
    const essence = JSON.stringify(entities.map(({ key, drifts }) => (drifts ? states[key] === null : states[key])));
    const now = clock.elapsed();
    if (essence !== this.#sentState.essence || now >= this.#stateDueAt(payload)) {
      link.publish(topics.state(id), payload, { retain: true });
      this.#sentState = { payload, essence, at: now };
    }
    return this.#stateDueAt(payload);
  }

  #stateDueAt(payload: string): number {
    const { payload: sent, at } = this.#sentState;
    // A changed entity is not given the retained state again, and it may have refused a new option of a select.
    if (at < this.#discoverySettledAt) return this.#discoverySettledAt;
    return at + (payload === sent ? HEARTBEAT_MS : DRIFT_GAP_MS);
  }

  get #discoverySettledAt(): number {
    return this.#sentDiscovery.at + DISCOVERY_GAP_MS;
  }
}
