import { MINUTE, SECOND } from '../common/clock.ts';
import type { Reading } from '../fleet/types.ts';
import { type Alert, subjectIdOf } from './alerts/alert.ts';
import { AlertBook, type AlertNews } from './alerts/alert-book.ts';
import { cookCase, deviceCase, foodCase, pitCase, timerCase } from './alerts/cases.ts';
import { lostAt } from './alerts/rules/device-lost.ts';
import { UNPLUGGED_MS } from './alerts/rules/probe-unplugged.ts';
import { styleOf } from './forecast/assumptions.ts';
import { evidenceOf, outlookOf } from './forecast/food-outlook.ts';
import type { Evidence } from './forecast/forecast.ts';
import { Forecaster } from './forecast/forecaster.ts';
import type { Outlook } from './forecast/outlook.ts';
import { type Cook, type Gap, presentMembers } from './model/cook.ts';
import type { TimelineEvent } from './model/event.ts';
import { type Food, isCooking, isFinished, probesOf, pullCelsius } from './model/food.ts';
import { type ProbeRef, sameProbe } from './model/probe.ts';
import { type Timer, timerAt, timerDueAt } from './model/timer.ts';
import { afterAcknowledgement } from './progress/answers.ts';
import { afterClockSet, waitsOf } from './progress/clock-set.ts';
import { type CookMemory, NEW_DEVICE, NEW_FOOD } from './progress/memory.ts';
import { followCommand, followFood, followPit, type Progress, remember, withGuessedPits } from './progress/progress.ts';
import { type FoodScene, foodScene, pitScene, type Stage } from './progress/scenes.ts';
import { timedStep } from './progress/step-times.ts';
import { CookSignals } from './signal/cook-signals.ts';
import { Links } from './signal/links.ts';
import type { ProbeReadings } from './signal/signals.ts';

export interface CookState extends Progress {
  readonly openAlerts: readonly Alert[];
  readonly openGaps: readonly Gap[];
}

/** What must be stored and announced. */
export interface News extends AlertNews {
  readonly gaps: readonly Gap[];
  readonly completedTimers: readonly Timer[];
}

/** Waits that nothing else ends are looked at this often. */
const REVIEW_MS = MINUTE;
/** Work that throws may stay due, so without a pause it would be retried in a busy loop. */
const PAUSE_AFTER_FAULT_MS = 5 * SECOND;

/** The iGrill API promises "reached" for any reading over a target. Its words then say that it may be the air. */
const guardedPull = (food: Food): number | null => (food.asTarget ? null : pullCelsius(food));

const isOn = (food: Food, address: string): boolean => probesOf(food).some((probe) => probe.address === address);

/**
 * The running cook: reading → signal → progress → rules → alerts. Callers give the time of day. Inside, all runs on
 * elapsed time, which does not jump when the clock is set.
 */
export class LiveCook {
  cook: Cook;
  memory: CookMemory;
  readonly alerts: AlertBook;
  readonly links: Links;
  readonly signals = new CookSignals((at) => this.elapsedAt(at));
  readonly #forecaster = new Forecaster((id) => this.evidence(id, this.#reviewedAt));
  readonly #graceMs: number;
  /** The times of day that waits count from, where an earlier run's clock gave them. */
  #inherited: readonly number[];
  #events: readonly TimelineEvent[] = [];
  #reviewedAt = -Infinity;
  #workAgainAt = -Infinity;
  #completedTimers: Timer[] = [];
  #faults: unknown[] = [];

  constructor({ cook, memory, openAlerts, openGaps }: CookState, graceMs: number) {
    this.cook = cook;
    this.memory = memory;
    this.alerts = new AlertBook(openAlerts);
    this.links = new Links(openGaps);
    this.#graceMs = graceMs;
    this.#inherited = waitsOf(this);
  }

  get hasWork(): boolean {
    return this.signals.isLoading || this.#forecaster.hasWork;
  }

  elapsedAt(timeOfDay: number): number {
    return timeOfDay - this.memory.clockSetMs;
  }

  has(address: string): boolean {
    return presentMembers(this.cook).some((member) => member.address === address);
  }

  /** After a restart, reads the stored readings back. The `latest` minutes come first. */
  load(latest: Iterable<ProbeReadings>, all: Iterable<ProbeReadings>): void {
    const placings = this.cook.foods.flatMap((food) => {
      const at = this.memory.foods[food.id]?.movedAt;
      return at == null ? [] : probesOf(food).map((probe) => ({ probe, at, pull: guardedPull(food) }));
    });
    this.signals.load(latest, all, placings);
  }

  /** Takes a reading of a member. */
  read(reading: Reading): void {
    const { address, at, probes } = reading;
    if (!reading.live) {
      this.expect(address, { silentSince: at, missedFrom: at });
      return;
    }
    const { cook } = this;
    const now = this.elapsedAt(at);
    this.#noteDevice(reading, now);
    this.signals.loadLatest(cook);
    const foods = cook.foods.filter((food) => isOn(food, address));
    // Made first, or a food's series would begin with this reading and then get it again.
    const foodSignals = foods.map((food) => this.signals.ofFood(food));
    this.signals.change(cook, (signals) => signals.record(cook, { address, at: now, probes }));
    for (const signal of foodSignals) signal.read(address, now);

    if (!this.signals.isLoading) this.#attempt(() => this.#take(withGuessedPits(this.#stage(at), address), at));
    for (const pit of this.cook.pits.filter(({ probe }) => probe.address === address)) {
      this.#attempt(() => {
        this.memory = followPit(this.memory, pitScene(this.#stage(at), pit));
      });
    }
    for (const food of foods) this.#followFood(food, at, true);
    this.#judge(at, { reading });
    for (const food of this.cook.foods.filter((one) => isOn(one, address) && isCooking(one))) {
      if (this.signals.ofFood(food).move) this.#forecaster.renew(food.id);
      else this.#forecaster.renewIfOld(food.id, now);
      this.#noteAdvice(food.id, at);
    }
  }

  /** A member is silent: a gap begins, and the alarm follows unless it is back within the grace after `missedFrom`. */
  expect(address: string, { silentSince, missedFrom }: { silentSince: number; missedFrom: number }): void {
    this.links.lose(address, silentSince, this.elapsedAt(missedFrom));
    // After a restart nothing is live yet, and the stored readings can wait for the first live one.
    if ([...this.signals.on(address).values()].some(({ celsius }) => celsius !== null)) {
      this.signals.change(this.cook, (signals) => signals.lose(address));
    }
  }

  /** Takes what a command has made of the cook. Alerts may end at once, but none begins before the next reading or tick. */
  update(cook: Cook, now: number): void {
    this.#take(cook, now);
    this.#judge(now, { mayRaise: false });
  }

  acknowledge(alerts: readonly Alert[], now: number): Alert[] {
    const answered = this.alerts.acknowledge(alerts, now);
    this.memory = answered.reduce(
      (memory, alert) => afterAcknowledgement(memory, alert, this.elapsedAt(now)),
      this.memory,
    );
    return answered;
  }

  /** Does whatever has fallen due, and one slice of the work that is waiting. */
  tick(now: number): void {
    if (now >= this.#nextReviewAt() || now < this.#reviewedAt) this.#review(now);
    if (now < this.#workAgainAt && this.#workAgainAt - now <= PAUSE_AFTER_FAULT_MS) return;
    const faults = this.#faults.length;
    this.#attempt(() => {
      if (!this.signals.isLoading) return this.#noteAdvice(this.#forecaster.work(this.elapsedAt(now)), now);
      this.signals.loadSlice(this.cook);
      if (!this.signals.isLoading) this.renewForecasts();
    });
    this.#workAgainAt = this.#faults.length > faults ? now + PAUSE_AFTER_FAULT_MS : -Infinity;
  }

  /** When `tick` next has something to do. */
  nextDueAt(): number {
    if (this.hasWork && this.#workAgainAt === -Infinity) return -Infinity;
    return Math.min(this.hasWork ? this.#workAgainAt : Infinity, this.#nextReviewAt());
  }

  /** The time of day was set by `ms`. Every wait that began under the old time still takes as long as it should. */
  followClock(ms: number): void {
    ({ cook: this.cook, memory: this.memory } = afterClockSet(this, ms, this.#inherited));
    if (ms < 0) this.#inherited = this.#inherited.map((at) => at + ms);
    this.alerts.followClock(ms);
    this.#reviewedAt = -Infinity;
  }

  /** A probe's readings have moved by `by` because the user calibrated it. */
  calibrate(probe: ProbeRef, by: number): void {
    this.signals.change(this.cook, (signals) => signals.of(probe).calibrate(by));
    this.signals.keepOnly([]);
    for (const { id } of this.cook.foods.filter((food) => probesOf(food).some((one) => sameProbe(probe, one)))) {
      this.memory = remember(this.memory, 'foods', id, {
        ...(this.memory.foods[id] ?? NEW_FOOD),
        peak: null,
        trough: null,
      });
    }
  }

  setEvents(events: readonly TimelineEvent[]): void {
    this.#events = events;
    this.renewForecasts();
  }

  renewForecasts(): void {
    for (const { id } of this.cook.foods.filter(isCooking)) this.#forecaster.renew(id);
  }

  outlook(food: Food, now: number): Outlook | null {
    return this.#outlookOf(foodScene(this.#stage(now), food));
  }

  /** What a food's forecast is made from. */
  evidence(foodId: string, now: number): Evidence | null {
    const food = this.cook.foods.find(({ id }) => id === foodId);
    return food ? evidenceOf(foodScene(this.#stage(Number.isFinite(now) ? now : 0), food), this.#events) : null;
  }

  takeNews(): News {
    const { faults, ...ofAlerts } = this.alerts.takeNews();
    const news = {
      ...ofAlerts,
      faults: [...this.#faults, ...faults],
      gaps: this.links.takeGaps(),
      completedTimers: this.#completedTimers,
    };
    this.#completedTimers = [];
    this.#faults = [];
    return news;
  }

  #stage(timeOfDay: number): Stage {
    const { cook, memory, signals, links } = this;
    return { cook, memory, signals, links, timeOfDay, now: this.elapsedAt(timeOfDay), isLoading: signals.isLoading };
  }

  /** A fault in one subject, or in the forecast, must not keep back the alarms of the others. */
  #attempt(work: () => void): void {
    try {
      work();
    } catch (fault) {
      this.#faults.push(fault);
    }
  }

  #noteDevice({ address, at, propane }: Reading, now: number): void {
    const known = this.memory.devices[address] ?? NEW_DEVICE;
    const wasLost = now - (this.links.missedSince(address) ?? Infinity) >= this.#graceMs;
    this.links.endSilence(address, at);
    if (!wasLost && (known.propaneSeen || !propane)) return;
    const device = { propaneSeen: known.propaneSeen || Boolean(propane), backAt: wasLost ? now : known.backAt };
    this.memory = remember(this.memory, 'devices', address, device);
  }

  #take(cook: Cook, at: number): void {
    const before = this.cook;
    if (cook === before) return;
    this.cook = cook;
    for (const food of cook.foods.filter((one) => !before.foods.includes(one))) {
      const old = before.foods.find(({ id }) => id === food.id);
      for (const probe of probesOf(food).filter((one) => !old?.placements.includes(one))) {
        const [now, pull] = [this.elapsedAt(at), guardedPull(food)];
        this.signals.change(cook, (signals) => signals.of(probe).beginFood(now, pull));
      }
      if (isCooking(food)) this.#forecaster.renew(food.id);
    }
    ({ cook: this.cook, memory: this.memory } = followCommand(before, this.#stage(at)));
    this.signals.keepOnly(this.cook.foods.filter((food) => probesOf(food).length > 0 || !isFinished(food)));
    const { foods, pits, timers } = this.cook;
    const subjects = [
      '',
      ...presentMembers(cook).map(({ address }) => address),
      ...[...foods, ...pits, ...timers].map(({ id }) => id),
    ];
    this.alerts.resolve(
      this.alerts.all().filter((alert) => !subjects.includes(subjectIdOf(alert))),
      at,
    );
  }

  #followFood(food: Food, at: number, isRead: boolean): void {
    this.#attempt(() => {
      const { cook, memory } = followFood(this.memory, foodScene(this.#stage(at), food), isRead);
      this.memory = memory;
      const next = cook.foods.find(({ id }) => !this.cook.foods.some((known) => known.id === id));
      this.#take(cook, at);
      // The next piece may be done by the very reading that shows it to be one.
      if (next) this.#followFood(next, at, true);
    });
  }

  #outlookOf(scene: FoodScene): Outlook | null {
    return outlookOf(scene, this.#forecaster.of(scene.food.id, pullCelsius(scene.food)));
  }

  /** Advice that has been given stands, however the forecast moves afterwards. */
  #noteAdvice(foodId: string | null, at: number): void {
    const food = this.cook.foods.find(({ id }) => id === foodId);
    // A slow cut gets no advice, so without a serve time its outlook is not needed here.
    if (!food || (this.cook.serveAt === null && styleOf(pullCelsius(food) ?? 0, food.presetId).slow)) return;
    this.#attempt(() => {
      const scene = foodScene(this.#stage(at), food);
      const {
        memory,
        signal: { celsius },
        now,
      } = scene;
      const advice = memory.advice === null && celsius !== null ? this.#outlookOf(scene)?.pull : null;
      if (advice && celsius !== null && celsius >= advice.celsius) {
        this.memory = remember(this.memory, 'foods', food.id, { ...memory, advice: { celsius, at: now } });
      }
      if (memory !== this.memory.foods[food.id] || this.cook.serveAt !== null)
        this.#judgeFood(this.#stage(at), food, true);
    });
  }

  #review(at: number): void {
    this.#reviewedAt = at;
    const before = this.cook.timers;
    const timers = before.map((timer) => timerAt(timer, at));
    const completed = timers.filter((timer) => !before.includes(timer));
    if (completed.length > 0) this.cook = { ...this.cook, timers };
    this.#completedTimers.push(...completed);
    for (const food of this.cook.foods.filter((one) => !isFinished(one))) this.#followFood(food, at, false);
    this.#judge(at, {});
    this.alerts.endSnoozes(at);
  }

  /** With a reading, only what is on its device. */
  #judge(at: number, { reading, mayRaise = true }: { reading?: Reading; mayRaise?: boolean }): void {
    const stage = this.#stage(at);
    const { cook } = stage;
    const concerns = (address: string): boolean => !reading || reading.address === address;
    const hasAlert = ({ id }: Food): boolean => this.alerts.all().some(({ foodId }) => foodId === id);
    const foods = cook.foods.filter((food) =>
      probesOf(food).length > 0
        ? probesOf(food).some(({ address }) => concerns(address))
        : isFinished(food)
          ? hasAlert(food)
          : !reading,
    );
    // Pits come first, so that a dying fire is told by its pit and not by the food in it.
    for (const pit of cook.pits.filter(({ probe }) => concerns(probe.address))) {
      this.#attempt(() => this.alerts.judge(pitCase(stage, pit), at, mayRaise));
    }
    for (const food of foods) this.#judgeFood(stage, food, mayRaise);
    for (const timer of reading ? [] : cook.timers) this.alerts.judge(timerCase(stage, timer), at, mayRaise);
    for (const { address } of presentMembers(cook).filter((member) => concerns(member.address))) {
      this.#attempt(() => this.alerts.judge(deviceCase(stage, address, this.#graceMs, reading ?? null), at, mayRaise));
    }
    this.alerts.judge(cookCase(stage), at, mayRaise);
  }

  #judgeFood(stage: Stage, food: Food, mayRaise: boolean): void {
    this.#attempt(() =>
      this.alerts.judge(
        foodCase(stage, food, (scene) => this.#outlookOf(scene)),
        stage.timeOfDay,
        mayRaise,
      ),
    );
  }

  #nextReviewAt(): number {
    const { cook, memory, links, signals } = this;
    const elapsed = presentMembers(cook).flatMap(({ address }) => {
      const missedSince = links.missedSince(address);
      if (missedSince !== null) return lostAt(missedSince, this.#graceMs, memory.devices[address] ?? NEW_DEVICE);
      return [...signals.on(address).values()].flatMap(({ emptySince }) =>
        emptySince === null ? [] : emptySince + UNPLUGGED_MS,
      );
    });
    // These stay in the past once they have been looked at.
    const waits = elapsed.map((at) => at + memory.clockSetMs).filter((at) => at > this.#reviewedAt);
    const dues = [
      ...cook.timers.map(timerDueAt),
      ...cook.foods.map((food) => (isFinished(food) ? null : timedStep(food, memory.foods[food.id] ?? NEW_FOOD)?.at)),
      ...this.alerts.all().map(({ snoozedUntil }) => snoozedUntil),
    ].flatMap((at) => (at == null ? [] : Math.max(at, this.#reviewedAt + 1)));
    return Math.min(this.#reviewedAt + REVIEW_MS, ...waits, ...dues);
  }
}
