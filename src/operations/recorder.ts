import { isDeepStrictEqual } from 'node:util';
import { type Cancel, SECOND, watchForJumps } from '../common/clock.ts';
import { LiveCook } from '../cook/live-cook.ts';
import { type Cook, type Member, presentMembers, type Sample, withMember } from '../cook/model/cook.ts';
import { limitsOf } from '../cook/model/target.ts';
import { targetsOf } from '../cook/model/target-view.ts';
import { isProbeTimer } from '../cook/model/timer.ts';
import type { CookMemory } from '../cook/progress/memory.ts';
import type { Limits } from '../devices/family.ts';
import type { DeviceView, Reading } from '../fleet/types.ts';
import { announceAlerts, logFault } from './alert-news.ts';
import type { Context } from './context.ts';
import type { CookEvent } from './events.ts';
import { loadHistory } from './history-loader.ts';

/** The longest time between ticks, and so the longest that a clock jump can go unnoticed. */
const MAX_SLEEP_MS = 30 * SECOND;
/** A tick that is this late shows that the whole program stood still, as in a paused virtual machine. */
const PAUSED_AFTER_MS = MAX_SLEEP_MS + 30 * SECOND;
/** A thermometer that was only just switched on has no past worth keeping. */
const MIN_EARLIER_MS = 2 * 60 * SECOND;
/** Work that throws stays due, so without a pause it would be retried in a busy loop. */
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
  readonly #afterTick: () => void;
  /** By address, to notice when a release begins or ends, and when a probe is calibrated. */
  readonly #releases = new Map<string, number | null>();
  readonly #offsets = new Map<string, ReadonlyMap<number, number>>();
  readonly #droppedSince = new Map<string, number>();
  #stored: { cook: Cook | null; memory: CookMemory };
  readonly #takeJump: () => number;
  #lastRanAt: number;
  #cancelTick: Cancel = () => {};

  /** Picks up whatever is stored about the cook, which for a new one is nothing. */
  constructor(context: Context, cook: Cook, afterTick: () => void = () => {}) {
    const { store, settings, clock } = context;
    const memory = store.cooks.memoryOf(cook.id);
    const openAlerts = store.alerts.of(cook.id).filter(({ resolvedAt }) => resolvedAt === null);
    const openGaps = store.gaps.of(cook.id).filter(({ to }) => to === null);
    this.live = new LiveCook({ cook, memory, openAlerts, openGaps }, settings.reconnectGrace * SECOND);
    this.live.setEvents(store.marks.of(cook.id));
    this.#context = context;
    this.#afterTick = afterTick;
    this.#stored = { cook: null, memory };
    this.#takeJump = watchForJumps(clock);
    this.#lastRanAt = clock.elapsed();
  }

  /** Every device counts as silent since its last stored reading. `earlier` gives readings that were kept meanwhile. */
  resume(earlier: (address: string) => readonly Reading[] = () => []): void {
    const { store, fleet } = this.#context;
    const { id } = this.live.cook;
    for (const { address } of presentMembers(this.live.cook)) this.#recordEarlier(earlier(address));
    loadHistory(this.#context, id, this.live);
    this.change((live, now) => {
      for (const { address, joinedAt } of presentMembers(live.cook)) {
        this.#expect(address, store.samples.lastAt(id, address) ?? joinedAt, now);
        const device = fleet.find(address);
        if (device) this.#followCalibration(device);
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

  /** Only inside `change`. `kept` are its readings from before, which become part of the cook. */
  join(device: DeviceView, now: number, kept: readonly Reading[]): void {
    const { live } = this;
    const earlier = now - (kept[0]?.at ?? now) >= MIN_EARLIER_MS ? kept : [];
    const { address, probes } = device;
    const before = live.cook.members.find((member) => member.address === address);
    live.cook = withMember(live.cook, memberOf(device, before?.joinedAt ?? earlier[0]?.at ?? now));
    this.#followCalibration(device);
    this.#recordEarlier(earlier);
    live.signals.addEarlier(
      live.cook,
      earlier.filter((reading) => reading.live),
    );
    // What it reads at this moment counts too: a probe may be unplugged before the next reading.
    live.signals.change(live.cook, (signals) => signals.join(address, probes));
    if (device.live) live.links.endSilence(address, earlier[0]?.at ?? now);
    else this.#expect(address, earlier.at(-1)?.at ?? now, now);
  }

  /** `announce` runs after the reading is stored and the rules have seen it, and before its alerts are emitted. */
  read(reading: Reading, announce: () => void): void {
    const { address, live: isLive, ...values } = reading;
    this.change((live) => {
      this.#record(address, values);
      try {
        // The reading with a new offset can come before the news of that offset.
        const device = this.#context.fleet.find(address);
        if (device) this.#followCalibration(device);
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
      const renewed = memberOf(device, member.joinedAt);
      if (!isDeepStrictEqual(member, renewed)) live.cook = withMember(live.cook, renewed);
      this.#followCalibration(device);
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

  #recordEarlier(readings: readonly Reading[]): void {
    for (const [place, { address, live: isLive, ...values }] of readings.entries()) {
      this.#record(address, values);
      const next = readings[place + 1];
      if (!isLive && next) this.live.links.addGap(address, values.at, next.at);
    }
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
    this.live.expect(address, { silentSince, missedFrom: Math.max(now, releasedUntil ?? now) });
  }

  #followCalibration({ address, probes }: DeviceView): void {
    const known = this.#offsets.get(address);
    if (known && probes.every(({ index, offset }) => known.get(index) === offset)) return;
    this.#offsets.set(address, new Map(probes.map(({ index, offset }) => [index, offset])));
    for (const { index, offset } of probes) {
      const by = offset - (known?.get(index) ?? offset);
      if (by !== 0) this.live.calibrate({ address, probeIndex: index }, by);
    }
  }

  #tick(): void {
    const forecasting = this.live.hasWork;
    try {
      this.change((live, now) => live.tick(now));
      this.#afterTick();
    } catch (err) {
      logFault(this.#context, err, 'A rule failed. The others go on');
      this.#cancelTick();
      this.#cancelTick = this.#context.clock.after(PAUSE_AFTER_FAULT_MS, () => this.#tick());
    }
    if (forecasting && !this.live.hasWork) this.#context.events.changes.emit();
  }

  #followClock(): void {
    const { clock, logs } = this.#context;
    const [jumpMs, idleMs] = [this.#takeJump(), clock.elapsed() - this.#lastRanAt];
    this.#lastRanAt = clock.elapsed();
    if (jumpMs !== 0) {
      logs.of('session').warn(`The clock was set by ${Math.round(jumpMs / SECOND)} s`);
      this.live.followClock(jumpMs);
    }
    if (idleMs <= PAUSED_AFTER_MS) return;
    logs.of('session').warn(`Pitwatch stood still for ${Math.round(idleMs / SECOND)} s`);
    const to = clock.now();
    for (const { address } of presentMembers(this.live.cook))
      this.live.links.addGap(address, Math.round(to - idleMs), to);
  }

  #storeAndEmit(caused: readonly CookEvent[]): void {
    const { store, events, clock } = this.#context;
    const { cook, memory } = this.live;
    const news = this.live.takeNews();
    const { raised, changed, gaps, completedTimers } = news;
    const stored = this.#stored;
    this.#stored = { cook, memory };
    if (cook !== stored.cook || memory !== stored.memory || raised.length + changed.length + gaps.length > 0) {
      // An alert can be changed and then ring again within one change, so the latest of each is written.
      const open = this.live.alerts.all();
      const alerts = [...raised, ...changed].map((alert) => open.find(({ id }) => id === alert.id) ?? alert);
      store.write(() => {
        if (cook !== stored.cook) store.cooks.save(cook);
        if (memory !== stored.memory) store.cooks.saveMemory(cook.id, memory);
        store.alerts.put(cook.id, alerts);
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
    for (const timer of completedTimers.filter(isProbeTimer)) events.cooks.emit({ type: 'timed', cook, timer });
    if (stored.cook && cook.endedAt === null && hasOtherPlans(stored.cook, cook))
      events.cooks.emit({ type: 'planned', cook });
    announceAlerts(this.#context, news);
  }

  #setDeviceLimits(): void {
    const { cook } = this.live;
    const members = cook.endedAt === null ? presentMembers(cook) : [];
    const limits = new Map(members.map(({ address }) => [address, new Map<number, Limits>()]));
    for (const target of targetsOf(cook)) {
      const range = limitsOf(target);
      if (range) limits.get(target.address)?.set(target.probeIndex, { low: range.low, high: range.high });
    }
    this.#context.fleet.setCook(limits);
  }
}

function hasOtherPlans(before: Cook, after: Cook): boolean {
  const plansOf = ({ foods, pits, timers, keepWatching }: Cook): unknown[] => [
    foods,
    pits,
    timers.filter((timer) => !isProbeTimer(timer)),
    keepWatching,
  ];
  return before !== after && !isDeepStrictEqual(plansOf(before), plansOf(after));
}
