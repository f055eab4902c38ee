import { type Cancel, type Clock, SECOND } from '../../common/clock.ts';
import type { MqttLink } from '../../mqtt/link.ts';
import { type DiscoveryMessage, HEARTBEAT_MS } from './discovery.ts';
import type { Entity } from './entity.ts';

/** Home Assistant skips components when a message arrives while it is still setting up the last one. */
const DISCOVERY_GAP_MS = 2 * SECOND;
/** Every change of a state is a row in the recorder. */
const DRIFT_GAP_MS = 5 * SECOND;

export interface Publication {
  readonly discovery: DiscoveryMessage;
  readonly entities: readonly Entity[];
}

/** Keeps the two retained messages of one device up to date, no more often than they need to be. */
export class GroupPublisher {
  readonly #link: MqttLink;
  readonly #clock: Clock;
  readonly #topics: { discovery: string; state: string };
  #sentDiscovery = { payload: '', at: -Infinity };
  #sentState = { payload: '', essence: '', at: -Infinity };
  #announced: DiscoveryMessage['components'] = {};
  #cancelTimer: Cancel = () => {};

  constructor(link: MqttLink, clock: Clock, topics: { discovery: string; state: string }) {
    this.#link = link;
    this.#clock = clock;
    this.#topics = topics;
  }

  show(publication: Publication): void {
    this.stop();
    if (!this.#link.connected) return;
    const dueAt = Math.min(this.#publishDiscovery(publication.discovery), this.#publishState(publication.entities));
    this.#cancelTimer = this.#clock.after(dueAt - this.#clock.elapsed(), () => this.show(publication));
  }

  /** The next `show` publishes everything, for a broker or a Home Assistant that may have lost it. */
  forgetWhatWasSent(): void {
    this.#sentDiscovery = { ...this.#sentDiscovery, payload: '' };
    this.#sentState = { payload: '', essence: '', at: -Infinity };
  }

  stop(): void {
    this.#cancelTimer();
  }

  /** Gives the time of its next look. */
  #publishDiscovery(message: DiscoveryMessage): number {
    // Leaving a component out removes nothing. It must be sent once with only its platform.
    const dropped = Object.entries(this.#announced)
      .filter(([key]) => !(key in message.components))
      .map(([key, { platform }]) => [key, { platform }]);
    const payload = JSON.stringify({
      ...message,
      components: { ...message.components, ...Object.fromEntries(dropped) },
    });
    if (payload === this.#sentDiscovery.payload) return Infinity;
    const now = this.#clock.elapsed();
    if (now < this.#sentDiscovery.at + DISCOVERY_GAP_MS) return this.#sentDiscovery.at + DISCOVERY_GAP_MS;
    this.#link.publish(this.#topics.discovery, payload, { retain: true });
    this.#sentDiscovery = { payload, at: now };
    this.#announced = message.components;
    return now + DISCOVERY_GAP_MS;
  }

  /** Gives the time of its next look. */
  #publishState(entities: readonly Entity[]): number {
    const payload = JSON.stringify(Object.fromEntries(entities.map(({ key, state }) => [key, state])));
    const essence = JSON.stringify(entities.map(({ state, drifts }) => (drifts ? state === null : state)));
    const now = this.#clock.elapsed();
    if (essence !== this.#sentState.essence || now >= this.#stateDueAt(payload)) {
      this.#link.publish(this.#topics.state, payload, { retain: true });
      this.#sentState = { payload, essence, at: now };
    }
    return this.#stateDueAt(payload);
  }

  #stateDueAt(payload: string): number {
    const { payload: sent, at } = this.#sentState;
    // A changed entity is not given the retained state again, and it may have refused a new option of a select.
    const discoverySettledAt = this.#sentDiscovery.at + DISCOVERY_GAP_MS;
    if (at < discoverySettledAt) return discoverySettledAt;
    return at + (payload === sent ? HEARTBEAT_MS : DRIFT_GAP_MS);
  }
}
