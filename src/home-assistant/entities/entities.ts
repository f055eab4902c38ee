import { type Cancel, type Clock, MINUTE } from '../../common/clock.ts';
import { Refusal } from '../../common/errors.ts';
import type { Log } from '../../common/log.ts';
import type { MqttLink, MqttMessage } from '../../mqtt/link.ts';
import type { Operations } from '../../operations/operations.ts';
import { discoveryMessage } from './discovery.ts';
import type { EntityGroup } from './entity.ts';
import { GroupPublisher } from './group-publisher.ts';
import { Hub } from './hub.ts';
import { thermometerGroup } from './thermometer.ts';
import type { Topics } from './topics.ts';

/** Readings can come by the hundred a second. Alerts, commands and changes of the cook do not wait for this. */
const REFRESH_GAP_MS = 250;
/** Time for a thermometer to be found again after a database was lost, before its entities are taken for leftovers. */
const LEFTOVER_WAIT_MS = 2 * MINUTE;

export interface EntitiesOptions {
  readonly operations: Operations;
  readonly link: MqttLink;
  readonly topics: Topics;
  readonly clock: Clock;
  readonly log: Log;
  /** A demo knows none of the real thermometers, and must leave their entities alone. */
  readonly removesLeftovers: boolean;
  panelPath(): string | null;
}

/** Shows Pitwatch and every adopted thermometer as devices in Home Assistant, and carries out their commands. */
export class Entities {
  readonly #options: EntitiesOptions;
  readonly #hub: Hub;
  readonly #publishers = new Map<string, GroupPublisher>();
  readonly #leftovers = new Map<string, Cancel>();
  readonly #subscriptions: Cancel[];
  #cancelRefresh: Cancel | null = null;
  #refreshQueued = false;
  #stopped = false;

  constructor(options: EntitiesOptions) {
    this.#options = options;
    this.#hub = new Hub(options.operations);
    const { operations, link, clock } = options;
    const { events } = operations;
    this.#subscriptions = [
      link.connects.listen(() => this.#announce()),
      link.messages.listen((message) => this.#hear(message)),
      events.changes.listen(() => {
        this.#cancelRefresh ??= clock.after(REFRESH_GAP_MS, () => this.#refresh());
      }),
      events.cooks.listen(({ type }) => {
        if (type === 'started') queueMicrotask(() => this.#hub.cookStarted());
        this.#refreshSoon();
      }),
      ...[events.alertsRaised, events.alertsChanged, events.deviceRemovals].map((channel) =>
        channel.listen(() => this.#refreshSoon()),
      ),
    ];
  }

  stop(): void {
    this.#stopped = true;
    for (const cancel of [...this.#subscriptions, ...this.#leftovers.values()]) cancel();
    this.#cancelRefresh?.();
    for (const publisher of this.#publishers.values()) publisher.stop();
  }

  #groups(): EntityGroup[] {
    const { operations } = this.#options;
    return [this.#hub.group(), ...operations.devices.adopted().map((device) => thermometerGroup(device, operations))];
  }

  /** The states go first, or Home Assistant would show the ones from before as live. */
  #announce(): void {
    const { link, topics } = this.#options;
    for (const publisher of this.#publishers.values()) publisher.forgetWhatWasSent();
    this.#refresh();
    link.publish(topics.status, 'online', { retain: true });
  }

  /** Once the operation that is under way has finished, and the alerts and pushes that it caused have left. */
  #refreshSoon(): void {
    if (this.#refreshQueued) return;
    this.#refreshQueued = true;
    setImmediate(() => {
      this.#refreshQueued = false;
      this.#refresh();
    });
  }

  #refresh(): void {
    const { link, topics, clock, log, panelPath } = this.#options;
    this.#cancelRefresh?.();
    this.#cancelRefresh = null;
    if (this.#stopped || !link.connected) return;
    try {
      const groups = this.#groups();
      for (const group of groups) {
        const { id, entities } = group;
        const publisher =
          this.#publishers.get(id) ??
          new GroupPublisher(link, clock, { discovery: topics.discovery(id), state: topics.state(id) });
        this.#publishers.set(id, publisher);
        publisher.show({ discovery: discoveryMessage(group, topics, panelPath()), entities });
      }
      for (const id of this.#publishers.keys()) if (!groups.some((group) => group.id === id)) this.#remove(id);
    } catch (err) {
      log.error({ err }, 'The entities could not be updated');
    }
  }

  /** This deletes the device and its entities in Home Assistant. */
  #remove(groupId: string): void {
    const { link, topics } = this.#options;
    this.#publishers.get(groupId)?.stop();
    this.#publishers.delete(groupId);
    for (const topic of [topics.discovery(groupId), topics.state(groupId)]) link.publish(topic, '', { retain: true });
  }

  #hear({ topic, payload, retained }: MqttMessage): void {
    const { topics, log } = this.#options;
    const command = topics.parseCommand(topic);
    const announcedId = topics.parseDiscovery(topic);
    // The broker replays a retained command at every connection, where it would undo newer ones.
    if (command && retained) log.warn(`Dropped a retained command on ${topic}`);
    else if (command) void this.#carryOut(command, topic, payload);
    else if (announcedId !== null && retained) this.#removeIfLeftOver(announcedId);
    else if (topic === topics.homeAssistantStatus && payload !== 'offline' && !retained) this.#announce();
  }

  /** The broker still has a device that was forgotten while it was down, or that belonged to a demo. */
  #removeIfLeftOver(groupId: string): void {
    const { clock, removesLeftovers } = this.#options;
    if (!removesLeftovers || this.#publishers.has(groupId) || this.#leftovers.has(groupId)) return;
    const cancel = clock.after(LEFTOVER_WAIT_MS, () => {
      this.#leftovers.delete(groupId);
      if (!this.#publishers.has(groupId)) this.#remove(groupId);
    });
    this.#leftovers.set(groupId, cancel);
  }

  async #carryOut({ groupId, key }: { groupId: string; key: string }, topic: string, payload: string): Promise<void> {
    try {
      const group = this.#groups().find(({ id }) => id === groupId);
      const entity = group?.entities.find((entity) => entity.key === key);
      if (!entity?.command) throw new Refusal('not_found', 'no entity takes commands there');
      await entity.command(payload);
    } catch (err) {
      if (err instanceof Refusal)
        this.#options.log.warn(`Refused "${payload.slice(0, 60)}" on ${topic}: ${err.message}`);
      else this.#options.log.error({ err }, `The command on ${topic} failed`);
    }
    this.#refreshSoon();
  }
}
