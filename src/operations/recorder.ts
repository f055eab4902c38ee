import { type Cancel, SECOND, watchForJumps } from '../common/clock.ts';
import type { Alert } from '../cook/alert.ts';
import { type Cook, type Member, presentMembers, type Sample } from '../cook/cook.ts';
import { LiveCook, type RuleMemory } from '../cook/live-cook.ts';
import { boundsOf } from '../cook/target.ts';
import type { Limits } from '../devices/family.ts';
import type { DeviceView, Reading } from '../fleet/types.ts';
import type { Context } from './context.ts';
import type { CookEvent } from './events.ts';
import { loadHistory } from './history-loader.ts';

/** The longest time between ticks, and so the longest that a clock jump can go unnoticed. */
const MAX_SLEEP_MS = 30 * SECOND;
/** A rule that throws stays due, so without a pause it would be retried in a busy loop. */
const PAUSE_AFTER_FAULT_MS = 5 * SECOND;

function memberOf(device: DeviceView, joinedAt: number): Member {
  const probeNames = device.probes.flatMap(({ index, name }) => (name === null ? [] : [[index, name] as const]));
  const { address, name, modelId } = device;
  return { address, name, model: modelId, probeNames: Object.fromEntries(probeNames), joinedAt, leftAt: null };
}

/** Runs one cook: feeds it readings and time, stores what changed, and only then emits events. */
export class Recorder {
  readonly live: LiveCook;
  readonly #context: Context;
  /** By address, to notice when a release begins or ends. */
  readonly #releases = new Map<string, number | null>();
  readonly #droppedSince = new Map<string, number>();
  #stored: { cook: Cook | null; memory: RuleMemory };
  readonly #takeJump: () => number;
  #cancelTick: Cancel = () => {};

  /** Picks up whatever is stored about the cook, which for a new one is nothing. */
  constructor(context: Context, cook: Cook) {
    const { store, settings, clock } = context;
    const memory = store.cooks.memoryOf(cook.id);
    const openAlerts = store.alerts.of(cook.id).filter(({ resolvedAt }) => resolvedAt === null);
    const openGaps = store.gaps.of(cook.id).filter(({ to }) => to === null);
    this.live = new LiveCook({ cook, memory, openAlerts, openGaps }, settings.reconnectGrace * SECOND);
    this.live.insights.setMarks(store.marks.of(cook.id));
    this.#context = context;
    this.#stored = { cook: null, memory };
    this.#takeJump = watchForJumps(clock);
  }

  /** After a restart every device is silent, and has been since its last stored reading. */
  resume(): void {
    const { store } = this.#context;
    loadHistory(this.#context, this.live.cook.id, this.live.insights);
    this.change((live, now) => {
      for (const { address, joinedAt } of presentMembers(live.cook)) {
        this.#expect(address, store.samples.lastAt(live.cook.id, address) ?? joinedAt, now);
      }
      live.tick(now);
    });
  }

  /** Every change of the cook goes through here. `work` adds the events that it causes to `caused`. */
  change<T>(work: (live: LiveCook, now: number, caused: CookEvent[]) => T): T {
    this.#followClock();
    const caused: CookEvent[] = [];
    try {
      return work(this.live, this.#context.clock.now(), caused);
    } finally {
      // A fault in one rule must not keep back what the others have found, or stop the ticks.
      this.#storeAndEmit(caused);
    }
  }

  /** Only inside `change`. */
  join(device: DeviceView, now: number): void {
    const before = this.live.cook.members.find(({ address }) => address === device.address);
    this.live.putMember(memberOf(device, before?.joinedAt ?? now));
    if (!device.live) this.#expect(device.address, now, now);
  }

  /** `announce` runs after the reading is stored and the rules have seen it, and before its alerts are emitted. */
  read(reading: Reading, announce: () => void): void {
    const { address, live: isLive, ...values } = reading;
    this.change((live) => {
      this.#record(address, values);
      try {
        live.read(reading);
      } finally {
        if (!isLive) this.#expect(address, reading.at, reading.at);
        announce();
      }
    });
  }

  deviceChanged(device: DeviceView): void {
    const member = presentMembers(this.live.cook).find(({ address }) => address === device.address);
    if (!member) return;
    this.change((live, now) => {
      live.putMember(memberOf(device, member.joinedAt));
      const releaseChanged = device.releasedUntil !== (this.#releases.get(device.address) ?? null);
      if (releaseChanged && !device.live) this.#expect(device.address, now, now);
    });
    this.#setDeviceLimits();
  }

  /** Writes the cook into the database that replaced a damaged one, from which only a part may have been rescued. */
  storeAgain(): void {
    const { store } = this.#context;
    const { cook, memory, alerts } = this.live;
    store.cooks.save(cook);
    store.cooks.saveMemory(cook.id, memory);
    store.alerts.put(cook.id, alerts.all());
  }

  /** Without ending the cook, which then resumes at the next start. */
  stop(): void {
    this.#cancelTick();
  }

  /** When the disk has been full for so long that readings are dropped, the chart must show that hole too. */
  #record(address: string, values: Omit<Sample, 'seq'>): void {
    const { store } = this.#context;
    const cookId = this.live.cook.id;
    const from = this.#droppedSince.get(address);
    if (!store.hasRoom) {
      this.#droppedSince.set(address, from ?? values.at);
      return;
    }
    this.#droppedSince.delete(address);
    store.write(() => {
      if (from !== undefined) store.gaps.put(cookId, [{ address, from, to: values.at }]);
      store.samples.append(cookId, address, values);
    });
  }

  /** Starts the wait for a silent device. For one released to its vendor's app, that begins when the release ends. */
  #expect(address: string, silentSince: number, now: number): void {
    const releasedUntil = this.#context.fleet.find(address)?.releasedUntil ?? null;
    this.#releases.set(address, releasedUntil);
    this.live.expect(address, { silentSince, graceFrom: Math.max(now, releasedUntil ?? now) });
  }

  #tick(): void {
    const forecasting = this.live.insights.hasWork;
    try {
      this.change((live, now) => live.tick(now));
    } catch (err) {
      this.#context.logs.of('session').error({ err }, 'A rule failed. The others go on');
      this.#cancelTick();
      this.#cancelTick = this.#context.clock.after(PAUSE_AFTER_FAULT_MS, () => this.#tick());
    }
    if (forecasting && !this.live.insights.hasWork) this.#context.events.changes.emit();
  }

  #followClock(): void {
    const jumpMs = this.#takeJump();
    if (jumpMs === 0) return;
    this.#context.logs.of('session').warn(`The clock was set by ${Math.round(jumpMs / SECOND)} s`);
    this.live.shiftWaits(jumpMs);
  }

  #storeAndEmit(caused: readonly CookEvent[]): void {
    const { store, events, logs, clock } = this.#context;
    const { cook, memory } = this.live;
    const { raised, changed, gaps, completedTimers } = this.live.takeNews();
    const stored = this.#stored;
    this.#stored = { cook, memory };
    if (cook !== stored.cook || memory !== stored.memory || raised.length + changed.length + gaps.length > 0) {
      store.write(() => {
        if (cook !== stored.cook) store.cooks.save(cook);
        if (memory !== stored.memory) store.cooks.saveMemory(cook.id, memory);
        store.alerts.put(cook.id, [...raised, ...changed]);
        store.gaps.put(cook.id, gaps);
      });
    }
    if (cook !== stored.cook) this.#setDeviceLimits();

    this.#cancelTick();
    if (cook.endedAt === null) {
      const waitMs = Math.min(this.live.nextDueAt() - clock.now(), MAX_SLEEP_MS);
      this.#cancelTick = clock.after(waitMs, () => this.#tick());
    }

    for (const event of caused) events.cooks.emit(event);
    for (const timer of completedTimers) events.cooks.emit({ type: 'timed', cook, timer });
    for (const alert of raised) {
      logs.of('alert')[alert.severity === 'info' ? 'info' : 'warn'](describe(alert));
      events.alertsRaised.emit(alert);
    }
    for (const alert of changed) events.alertsChanged.emit(alert);
  }

  #setDeviceLimits(): void {
    const { cook } = this.live;
    const members = cook.endedAt === null ? presentMembers(cook) : [];
    const limits = new Map(members.map(({ address }) => [address, new Map<number, Limits>()]));
    for (const target of cook.targets) {
      const range = boundsOf(target);
      if (range) limits.get(target.address)?.set(target.probeIndex, { low: range.low, high: range.high });
    }
    this.#context.fleet.setCook(limits);
  }
}

function describe({ type, address, probeIndex, celsius }: Alert): string {
  const probe = probeIndex === null ? '' : ` probe ${probeIndex}`;
  return `${type}: ${address}${probe}${celsius === null ? '' : ` at ${celsius.toFixed(1)} °C`}`;
}
