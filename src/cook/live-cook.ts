import { isDeepStrictEqual } from 'node:util';
import type { ProbeValue, Reading } from '../fleet/types.ts';
import { Absences } from './absences.ts';
import type { Alert, AlertType } from './alert.ts';
import { AlertBook } from './alert-book.ts';
import {
  type Cook,
  type Gap,
  type Member,
  type ProbeRef,
  presentMembers,
  probeKey,
  sameProbe,
  targetOf,
  timerOf,
} from './cook.ts';
import { Insights } from './insight/insights.ts';
import { goalOf } from './insight/roles.ts';
import { judgeSupplies } from './supply-rules.ts';
import { boundsOf, type ProbeStatus, type Target } from './target.ts';
import {
  arm,
  FRESH_MEMORY,
  judge,
  type Moment,
  memoryAfterChange,
  memoryAfterJump,
  statusOf,
  type TargetMemory,
} from './target-rules.ts';
import { commandTimer, completeTimer, pauseTimer, type Timer, type TimerCommand, timerDueAt } from './timer.ts';

const TARGET_ALERTS: AlertType[] = ['target_approaching', 'target_reached', 'target_exceeded', 'target_reminder'];

const celsiusOf = (probes: readonly ProbeValue[], { probeIndex }: ProbeRef): number | null =>
  probes.find(({ index }) => index === probeIndex)?.celsius ?? null;

/** What the rules must still know after a restart. It is stored as JSON, so its names are part of the file format. */
export interface RuleMemory {
  /** By `probeKey`. */
  readonly targets: Readonly<Record<string, TargetMemory>>;
  /** Addresses of devices that have shown a propane level. */
  readonly propaneSeen: readonly string[];
}

export const EMPTY_MEMORY: RuleMemory = { targets: {}, propaneSeen: [] };

export interface CookState {
  readonly cook: Cook;
  readonly memory: RuleMemory;
  readonly openAlerts: readonly Alert[];
  readonly openGaps: readonly Gap[];
}

/** What must be stored and announced. */
export interface News {
  readonly raised: readonly Alert[];
  readonly changed: readonly Alert[];
  readonly gaps: readonly Gap[];
  readonly completedTimers: readonly Timer[];
}

/** The running cook and its alert rules. `cook` and `memory` are replaced, never changed, so a change is easy to see. */
export class LiveCook {
  cook: Cook;
  memory: RuleMemory;
  readonly alerts: AlertBook;
  readonly insights: Insights = new Insights(this);
  readonly #graceMs: number;
  readonly #absences: Absences;
  /** Timers whose start was read from this run's clock. */
  readonly #timersStartedHere = new Set<string>();
  #completedTimers: Timer[] = [];

  constructor({ cook, memory, openAlerts, openGaps }: CookState, graceMs: number) {
    this.cook = cook;
    this.memory = memory;
    this.alerts = new AlertBook(openAlerts);
    this.#graceMs = graceMs;
    this.#absences = new Absences(openGaps);
  }

  has(address: string): boolean {
    return presentMembers(this.cook).some((member) => member.address === address);
  }

  statusOf(probe: ProbeRef, celsius: number | null): ProbeStatus | null {
    const target = targetOf(this.cook, probe);
    return target ? statusOf(target, this.#memoryOf(probe), celsius) : null;
  }

  hasReached(probe: ProbeRef): boolean {
    return this.#memoryOf(probe).reached;
  }

  /** Takes a reading of a member. */
  read(reading: Reading): void {
    const { address, at } = reading;
    this.insights.record(reading);
    if (!reading.live) {
      this.expect(address, { silentSince: at, graceFrom: at });
      return;
    }
    this.#stopExpecting(address, at);
    if (reading.propane && !this.memory.propaneSeen.includes(address)) {
      this.memory = { ...this.memory, propaneSeen: [...this.memory.propaneSeen, address] };
    }
    const device = { address, probeIndex: null };
    const supplies = judgeSupplies(reading, this.memory.propaneSeen.includes(address));
    this.alerts.resolve(this.alerts.about(device, ...supplies.passed), at);

    for (const target of this.cook.targets.filter((target) => target.address === address && boundsOf(target))) {
      const celsius = celsiusOf(reading.probes, target);
      const heldBack = celsius === null ? null : this.insights.heldBack(target);
      if (heldBack !== null) this.#readProbe(target, heldBack, at);
      if (celsius === null) this.#missProbe(target, at);
      else this.#readProbe(target, celsius, at);
    }
    this.insights.judge(address, at);
    for (const finding of supplies.findings) this.alerts.raiseUnlessOpen(this.cook, device, finding, at);
  }

  /** A member is silent: a gap begins, and the alarm follows unless it is back within the grace. */
  expect(address: string, { silentSince, graceFrom }: { silentSince: number; graceFrom: number }): void {
    this.#absences.deviceSilent(address, silentSince, graceFrom + this.#graceMs);
  }

  /** Does whatever has fallen due. */
  tick(now: number): void {
    for (const timer of this.cook.timers) {
      const dueAt = timerDueAt(timer);
      if (dueAt === null || dueAt > now) continue;
      this.#completedTimers.push(this.#putTimer(completeTimer(timer, dueAt)));
      this.alerts.raise(this.cook, timer, { type: 'timer_complete', severity: 'urgent' }, now);
    }
    for (const { subject, finding } of this.#absences.takeDue(now))
      this.alerts.raiseUnlessOpen(this.cook, subject, finding, now);
    const woken = this.alerts.all().filter(({ snoozedUntil }) => snoozedUntil !== null && snoozedUntil <= now);
    this.alerts.change(woken, { snoozedUntil: null });
    this.insights.work(now);
  }

  /** When `tick` next has something to do; `Infinity` for never. */
  nextDueAt(): number {
    if (this.insights.hasWork) return -Infinity;
    const times = [
      ...this.cook.timers.map(timerDueAt),
      ...this.#absences.dueTimes(),
      ...this.alerts.all().map(({ snoozedUntil }) => snoozedUntil),
    ];
    return Math.min(...times.filter((time) => time !== null));
  }

  /** The time of day was set by `ms`. Every wait that began under the old time still takes as long as it should. */
  shiftWaits(ms: number): void {
    if (ms < 0) this.insights.clockSetBack(-ms);
    this.#absences.shiftWaits(ms);
    for (const target of this.cook.targets) this.#remember(target, memoryAfterJump(this.#memoryOf(target), ms));
    for (const timer of this.cook.timers) {
      // After a restart, a jump forwards may be a Raspberry Pi that learns how long it was off.
      if (timer.startedAt === null || (ms > 0 && !this.#timersStartedHere.has(probeKey(timer)))) continue;
      this.#putTimer({ ...timer, startedAt: timer.startedAt + ms });
    }
    for (const alert of this.alerts.all()) {
      // A snooze may end early, but never late.
      if (alert.snoozedUntil !== null && ms < 0) this.alerts.change([alert], { snoozedUntil: alert.snoozedUntil + ms });
    }
  }

  /** Adds a member, brings one back, or renews its names. */
  putMember(member: Member): void {
    const { members } = this.cook;
    const position = members.findIndex(({ address }) => address === member.address);
    if (isDeepStrictEqual(members[position], member)) return;
    this.cook = { ...this.cook, members: position < 0 ? [...members, member] : members.with(position, member) };
  }

  removeMember(member: Member, now: number): void {
    const { address } = member;
    this.putMember({ ...member, leftAt: now });
    this.setTargets(address, [], now);
    for (const timer of this.cook.timers.filter((timer) => timer.address === address))
      this.#putTimer(pauseTimer(timer, now));
    this.#absences.deviceSilent(address, now, null);
    this.alerts.resolve(
      this.alerts.all().filter((alert) => alert.address === address),
      now,
    );
  }

  /** Replaces all targets of one device. `probes` is what that device reads now. */
  setTargets(address: string, targets: readonly Target[], now: number, probes: readonly ProbeValue[] = []): void {
    const memories = { ...this.memory.targets };
    const before = this.cook.targets.filter((target) => target.address === address);
    this.insights.retarget(before, targets, now);
    for (const old of before) {
      const next = targets.find((target) => sameProbe(old, target));
      const memory = next ? memoryAfterChange(old, next, this.#memoryOf(old)) : FRESH_MEMORY;
      const passed: AlertType[] = [];
      if (!memory.approached) passed.push(...TARGET_ALERTS);
      if (memory.low !== 'tripped') passed.push('pit_low');
      if (!next || !boundsOf(next)) {
        passed.push('probe_unplugged');
        this.#absences.forgetProbe(old);
      }
      this.alerts.resolve(this.alerts.about(old, ...passed), now);
      if (next) memories[probeKey(old)] = memory;
      else delete memories[probeKey(old)];
    }
    const others = this.cook.targets.filter((target) => target.address !== address);
    const position = ({ address }: Target): number =>
      this.cook.members.findIndex((member) => member.address === address);
    this.cook = { ...this.cook, targets: [...others, ...targets].sort((a, b) => position(a) - position(b)) };
    this.memory = { ...this.memory, targets: memories };
    for (const target of targets.filter(boundsOf)) {
      const celsius = celsiusOf(probes, target);
      if (celsius === null) continue;
      this.#remember(target, arm(target, this.#memoryOf(target), this.#momentOf(target, celsius, now)));
    }
  }

  commandTimer(command: TimerCommand, now: number): Timer {
    const timer = commandTimer(timerOf(this.cook, command), command, now);
    if (timer.startedAt === now) this.#timersStartedHere.add(probeKey(timer));
    if (timer.completedAt === null) this.alerts.resolve(this.alerts.about(timer, 'timer_complete'), now);
    return this.#putTimer(timer);
  }

  removeTimer(timer: Timer, now: number): void {
    this.alerts.resolve(this.alerts.about(timer, 'timer_complete'), now);
    this.cook = { ...this.cook, timers: this.cook.timers.filter((other) => other !== timer) };
  }

  end(now: number, endReason: string): void {
    for (const { address } of this.cook.members) this.#stopExpecting(address, now);
    this.alerts.resolve(this.alerts.all(), now);
    const timers = this.cook.timers.map((timer) => pauseTimer(timer, now));
    this.cook = { ...this.cook, endedAt: Math.max(now, this.cook.startedAt), endReason, timers };
    this.memory = EMPTY_MEMORY;
  }

  takeNews(): News {
    const news = { ...this.alerts.takeNews(), gaps: this.#absences.takeGaps(), completedTimers: this.#completedTimers };
    this.#completedTimers = [];
    return news;
  }

  #memoryOf(probe: ProbeRef): TargetMemory {
    return this.memory.targets[probeKey(probe)] ?? FRESH_MEMORY;
  }

  #remember(probe: ProbeRef, memory: TargetMemory): void {
    if (isDeepStrictEqual(memory, this.#memoryOf(probe))) return;
    this.memory = { ...this.memory, targets: { ...this.memory.targets, [probeKey(probe)]: memory } };
  }

  #momentOf(target: Target, celsius: number, now: number): Moment {
    return {
      celsius: this.insights.believed(target, celsius, now),
      now,
      isFood: goalOf(this.cook, target) !== null,
      knownToBeLow: this.alerts.about(target, 'pit_low').some(({ acknowledgedAt }) => acknowledgedAt !== null),
    };
  }

  #readProbe(target: Target, celsius: number, now: number): void {
    this.#absences.forgetProbe(target);
    // The probe is back, whatever is made of its reading.
    this.alerts.resolve(this.alerts.about(target, 'probe_unplugged'), now);
    if (this.insights.awaitsRecall(target)) return;
    const { memory, findings, passed } = judge(target, this.#memoryOf(target), this.#momentOf(target, celsius, now));
    const low = findings.some(({ type }) => type === 'pit_low');
    if (low && this.insights.excusesLowPit(target, now)) return;
    this.#remember(target, memory);
    this.alerts.resolve(this.alerts.about(target, ...passed), now);
    const snoozed = this.alerts.about(target, ...TARGET_ALERTS).some(({ snoozedUntil }) => snoozedUntil !== null);
    for (const finding of findings) {
      if (finding.type !== 'target_reminder' || !snoozed) this.alerts.raise(this.cook, target, finding, now);
    }
  }

  #missProbe(target: Target, now: number): void {
    const { seen, reached } = this.#memoryOf(target);
    // Taking the probe out of food that is done is what should happen.
    if (target.mode !== 'fixed' || !reached) this.#absences.probeEmpty(target, seen, now);
  }

  #stopExpecting(address: string, now: number): void {
    this.#absences.endSilence(address, now);
    this.alerts.resolve(this.alerts.about({ address, probeIndex: null }, 'device_lost'), now);
  }

  #putTimer(timer: Timer): Timer {
    const timers = [...this.cook.timers.filter((other) => !sameProbe(timer, other)), timer];
    timers.sort((a, b) => a.address.localeCompare(b.address) || a.probeIndex - b.probeIndex);
    this.cook = { ...this.cook, timers };
    return timer;
  }
}
