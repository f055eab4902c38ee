import { isDeepStrictEqual } from 'node:util';
import { type Clock, SECOND } from '../../common/clock.ts';
import type { MqttLink } from '../../mqtt/link.ts';
import { type DiscoveryMessage, discoveryMessage, HEARTBEAT_MS } from './discovery.ts';
import type { EntityGroup, GroupSpec } from './entity.ts';
import type { Topics } from './topics.ts';

/** Home Assistant skips components when a message arrives while it is still setting up the last one. */
const DISCOVERY_GAP_MS = 2 * SECOND;
/** Every change of a state is a row in the recorder. */
const THROTTLE_MS = 5 * SECOND;

const NOTHING_SENT = { payload: '', signature: '', at: -Infinity };

export interface PublisherOptions {
  readonly link: MqttLink;
  readonly clock: Clock;
  readonly topics: Topics;
}

/**
 * Keeps the two retained messages of one device up to date, no more often than they need to be. It repeats nothing by
 * itself, so entities that cannot be worked out any more expire in Home Assistant.
 */
export class GroupPublisher<Spec extends GroupSpec, Subject> {
  readonly #options: PublisherOptions;
  readonly #makeGroup: (spec: Spec) => EntityGroup<Subject>;
  #made: { readonly spec: Spec; readonly group: EntityGroup<Subject> } | null = null;
  #discoveryPending = true;
  #sentDiscovery: { components: DiscoveryMessage['components']; at: number } = { components: {}, at: -Infinity };
  #sentState = NOTHING_SENT;

  constructor(options: PublisherOptions, makeGroup: (spec: Spec) => EntityGroup<Subject>) {
    this.#options = options;
    this.#makeGroup = makeGroup;
  }

  /** As last shown. */
  get group(): EntityGroup<Subject> | undefined {
    return this.#made?.group;
  }

  /** Gives the time, as `clock.elapsed()` counts it, at which it must be called again even if nothing changes. */
  show(spec: Spec, subject: Subject): number {
    if (!this.#made || !isDeepStrictEqual(spec, this.#made.spec)) {
      this.#made = { spec, group: this.#makeGroup(spec) };
      this.#discoveryPending = true;
    }
    const { group } = this.#made;
    return Math.min(this.#publishDiscovery(group, spec.panelPath), this.#publishState(group, subject));
  }

  /** The next `show` publishes everything, for a broker or a Home Assistant that may have lost it. */
  forgetWhatWasSent(): void {
    this.#discoveryPending = true;
    this.#sentState = NOTHING_SENT;
  }

  #publishDiscovery(group: EntityGroup<Subject>, panelPath: string | null): number {
    const { link, clock, topics } = this.#options;
    if (!this.#discoveryPending) return Infinity;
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
    this.#discoveryPending = dropped.length > 0;
    return this.#discoverySettledAt;
  }

  #publishState({ id, entities }: EntityGroup<Subject>, subject: Subject): number {
    const { link, clock, topics } = this.#options;
    const states = Object.fromEntries(entities.map(({ key, state }) => [key, state?.(subject)]));
    const payload = JSON.stringify(states);
    const signature = JSON.stringify(
      entities.map(({ key, throttled }) => (throttled ? states[key] === null : states[key])),
    );
    const now = clock.elapsed();
    if (signature !== this.#sentState.signature || now >= this.#stateDueAt(payload)) {
      link.publish(topics.state(id), payload, { retain: true });
      this.#sentState = { payload, signature, at: now };
    }
    return this.#stateDueAt(payload);
  }

  #stateDueAt(payload: string): number {
    const { payload: sent, at } = this.#sentState;
    // Repeat the state after a discovery message: a changed entity is not sent the retained one again, and a select
    // may have refused an option that it did not know yet.
    if (at < this.#discoverySettledAt) return this.#discoverySettledAt;
    return at + (payload === sent ? HEARTBEAT_MS : THROTTLE_MS);
  }

  get #discoverySettledAt(): number {
    return this.#sentDiscovery.at + DISCOVERY_GAP_MS;
  }
}
