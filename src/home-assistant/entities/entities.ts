import { type Cancel, MINUTE } from '../../common/clock.ts';
import { Refusal } from '../../common/errors.ts';
import type { Log } from '../../common/log.ts';
import { msg } from '../../locales/message.ts';
import type { MqttMessage } from '../../mqtt/link.ts';
import type { Operations } from '../../operations/operations.ts';
import { type EntityGroup, type GroupSpec, HUB_ID } from './entity.ts';
import { GroupPublisher, type PublisherOptions } from './group-publisher.ts';
import { Hub, hubGroup } from './hub.ts';
import { presetOptions } from './probe.ts';
import {
  type LiveThermometer,
  liveThermometer,
  specOf,
  type ThermometerSpec,
  thermometerGroup,
} from './thermometer.ts';
import { idFrom } from './topics.ts';

/** Readings can come by the hundred a second. Alerts, commands and changes of the cook do not wait for this. */
const REFRESH_GAP_MS = 250;
/** Time for a thermometer to be found again after a database was lost, before its entities are removed as orphans. */
const ORPHAN_WAIT_MS = 2 * MINUTE;

export interface EntitiesOptions extends PublisherOptions {
  readonly operations: Operations;
  readonly log: Log;
  /** A demo knows none of the real thermometers, and must leave their entities alone. */
  readonly removesOrphans: boolean;
  panelPath(): string | null;
}

/** Shows Pitwatch and every adopted thermometer as devices in Home Assistant, and carries out their commands. */
export class Entities {
  readonly #options: EntitiesOptions;
  readonly #hub: Hub;
  readonly #hubPublisher: GroupPublisher<GroupSpec, Hub>;
  /** By the id of each thermometer's group. */
  readonly #publishers = new Map<string, GroupPublisher<ThermometerSpec, LiveThermometer>>();
  readonly #orphans = new Map<string, Cancel>();
  readonly #subscriptions: Cancel[];
  #nextRefresh: { readonly at: number; readonly cancel: Cancel } | null = null;
  #refreshQueued = false;
  #stopped = false;

  constructor(options: EntitiesOptions) {
    this.#options = options;
    this.#hub = new Hub(options.operations);
    this.#hubPublisher = new GroupPublisher(options, hubGroup);
    const { operations, link, clock } = options;
    const { events } = operations;
    this.#subscriptions = [
      link.connects.listen(() => this.#announce()),
      link.messages.listen((message) => this.#onMessage(message)),
      events.changes.listen(() => this.#refreshBy(clock.elapsed() + REFRESH_GAP_MS)),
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
    for (const cancel of [...this.#subscriptions, ...this.#orphans.values()]) cancel();
    this.#nextRefresh?.cancel();
  }

  /** States go out before "online", or Home Assistant would show the old retained ones as live. */
  #announce(): void {
    const { link, topics } = this.#options;
    for (const publisher of [this.#hubPublisher, ...this.#publishers.values()]) publisher.forgetWhatWasSent();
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

  #refreshBy(at: number): void {
    const { clock } = this.#options;
    if (this.#nextRefresh && this.#nextRefresh.at <= at) return;
    this.#nextRefresh?.cancel();
    this.#nextRefresh = { at, cancel: clock.after(at - clock.elapsed(), () => this.#refresh()) };
  }

  #refresh(): void {
    const { link, clock, log } = this.#options;
    this.#nextRefresh?.cancel();
    this.#nextRefresh = null;
    if (this.#stopped || !link.connected) return;
    try {
      this.#refreshBy(Math.max(this.#showAll(), clock.elapsed() + REFRESH_GAP_MS));
    } catch (err) {
      log.error({ err }, 'The entities could not be updated');
    }
  }

  /** Gives the time at which the first of the groups is due again. */
  #showAll(): number {
    const { operations, panelPath } = this.#options;
    const { unit, language } = operations.home;
    const common = { household: { unit, language }, panelPath: panelPath() };
    const presets = presetOptions(operations);
    const gone = new Set(this.#publishers.keys());
    let dueAt = this.#hubPublisher.show(common, this.#hub);
    for (const device of operations.devices.adopted()) {
      const spec = specOf(device, presets, common);
      const { id } = spec.device;
      const publisher = this.#publishers.get(id) ?? new GroupPublisher(this.#options, thermometerGroup);
      this.#publishers.set(id, publisher);
      gone.delete(id);
      dueAt = Math.min(dueAt, publisher.show(spec, liveThermometer(device, operations)));
    }
    for (const id of gone) this.#remove(id);
    return dueAt;
  }

  /** This deletes the device and its entities in Home Assistant. */
  #remove(groupId: string): void {
    const { link, topics } = this.#options;
    this.#publishers.delete(groupId);
    for (const topic of [topics.discovery(groupId), topics.state(groupId)]) link.publish(topic, '', { retain: true });
  }

  #onMessage({ topic, payload, retained }: MqttMessage): void {
    const { topics, log } = this.#options;
    const command = topics.parseCommand(topic);
    const announcedId = topics.parseDiscovery(topic);
    // The broker replays a retained command at every connection, where it would undo newer ones.
    if (command && retained) log.warn(`Dropped a retained command on ${topic}`);
    else if (command) void this.#runCommand(command, topic, payload);
    else if (announcedId !== null && retained) this.#removeIfOrphaned(announcedId);
    else if (topic === topics.homeAssistantStatus && payload !== 'offline' && !retained) this.#announce();
  }

  /** The broker still has a device that was forgotten while it was down, or that belonged to a demo. */
  #removeIfOrphaned(groupId: string): void {
    const { clock, removesOrphans } = this.#options;
    if (!removesOrphans || groupId === HUB_ID || this.#publishers.has(groupId) || this.#orphans.has(groupId)) return;
    const cancel = clock.after(ORPHAN_WAIT_MS, () => {
      this.#orphans.delete(groupId);
      if (!this.#publishers.has(groupId)) this.#remove(groupId);
    });
    this.#orphans.set(groupId, cancel);
  }

  async #runCommand({ groupId, key }: { groupId: string; key: string }, topic: string, payload: string): Promise<void> {
    const { operations, log } = this.#options;
    try {
      const device = operations.devices.adopted().find(({ address }) => idFrom(address) === groupId);
      if (groupId === HUB_ID) await command(this.#hubPublisher.group, key, this.#hub, payload);
      else
        await command(
          this.#publishers.get(groupId)?.group,
          key,
          device && liveThermometer(device, operations),
          payload,
        );
    } catch (err) {
      if (err instanceof Refusal)
        log.warn(`Refused ${JSON.stringify(payload.slice(0, 60))} on ${topic}: ${err.message}`);
      else log.error({ err }, `The command on ${topic} failed`);
    }
    this.#refreshSoon();
  }
}

function command<Subject>(
  group: EntityGroup<Subject> | undefined,
  key: string,
  subject: Subject | undefined,
  payload: string,
): unknown {
  const entity = group?.entities.find((entity) => entity.key === key);
  if (!entity?.command || !subject) throw new Refusal('not_found', msg('entity.refusal.noCommand'));
  return entity.command(subject, payload);
}
