import { SECOND } from '../common/clock.ts';
import { ambientIndex } from '../devices/measurement.ts';
import type { Alert } from './alerts/alert.ts';
import type { Evidence } from './forecast/forecast.ts';
import type { Outlook } from './forecast/outlook.ts';
import { LiveCook } from './live-cook.ts';
import { putFood } from './model/assignments.ts';
import { foodOn, newCook, withFood } from './model/cook.ts';
import type { TimelineEvent } from './model/event.ts';
import type { Food } from './model/food.ts';
import { advance, FOOD_DEFAULTS, type FoodSettings, newFood } from './model/food-commands.ts';
import type { ProbeRef } from './model/probe.ts';
import { TARGET_DEFAULTS, type TargetSettings } from './model/target.ts';
import { setTarget } from './model/target-commands.ts';
import { EMPTY_MEMORY } from './progress/memory.ts';

/** One row of a log. `null` is a probe that did not report just then, which is not one that is unplugged. */
export interface LogSample {
  readonly seconds: number;
  /** Of the first food probe. */
  readonly meat: number | null;
  readonly pit: number | null;
}

export interface ReplayPlan {
  /** For the food probe: a target, or a food with its plan. */
  readonly target?: Partial<TargetSettings>;
  readonly food?: Partial<FoodSettings>;
  readonly pitTarget?: Partial<TargetSettings>;
  readonly serveAt?: number;
}

// Two devices, since the probes of a log report at times of their own.
const MEAT: ProbeRef = { address: 'meat', probeIndex: 1 };
const PIT: ProbeRef = { address: 'pit', probeIndex: ambientIndex() };
const NO_EXTRAS = { battery: null, propane: null, humidity: null, dewPoint: null, pressure: null, heating: null };

/** Feeds a log to the code that runs a live cook. Second 0 of the log is time 0. */
export class Replay {
  readonly alerts: Alert[] = [];
  readonly #live: LiveCook;
  readonly #events: TimelineEvent[] = [];
  #now = 0;

  constructor({ target, food, pitTarget, serveAt }: ReplayPlan) {
    const members = [MEAT, PIT].map(({ address }) => ({
      address,
      name: null,
      model: null,
      probeNames: {},
      joinedAt: 0,
      leftAt: null,
    }));
    let cook = newCook(0, { members, serveAt: serveAt ?? null });
    this.#live = new LiveCook({ cook, memory: EMPTY_MEMORY, openAlerts: [], openGaps: [] }, 0);
    if (food) cook = putFood(cook, newFood({ ...FOOD_DEFAULTS, ...food }, 0), [MEAT], 0);
    if (target) cook = setTarget(cook, { ...TARGET_DEFAULTS, ...target, ...MEAT }, 0);
    if (pitTarget) cook = setTarget(cook, { ...TARGET_DEFAULTS, ...pitTarget, ...PIT }, 0);
    this.#live.update(cook, 0);
  }

  get now(): number {
    return this.#now;
  }

  /** The one that the probe is in now. */
  get food(): Food | undefined {
    return foodOn(this.#live.cook, MEAT);
  }

  /** Rows that are given together are each judged, but forecast from only once, as on a machine that is behind. */
  feed(...samples: LogSample[]): void {
    for (const { seconds, meat, pit } of samples) {
      this.#now = Math.round(seconds * SECOND);
      this.#read(PIT, pit);
      this.#read(MEAT, meat);
    }
    this.#catchUp();
  }

  addEvent(event: TimelineEvent): void {
    this.#events.push(event);
    this.#live.setEvents(this.#events);
    this.#catchUp();
  }

  /** The user answers every alert. */
  acknowledge(): void {
    this.#live.acknowledge(this.#live.alerts.all(), this.#now);
  }

  /** The user does the step that is due, or else the next one. */
  advance(): void {
    const { food } = this;
    if (food) this.#live.update(withFood(this.#live.cook, advance(food, undefined, this.#now)), this.#now);
    this.#catchUp();
  }

  /** As a live cook would show it. */
  outlook(): Outlook | null {
    return this.food ? this.#live.outlook(this.food, this.#now) : null;
  }

  /** With a forecast from every row so far, where the live one may be two minutes old. */
  freshOutlook(): Outlook | null {
    this.#live.renewForecasts();
    this.#catchUp();
    return this.outlook();
  }

  evidence(): Evidence | null {
    return this.food ? this.#live.evidence(this.food.id, this.#now) : null;
  }

  #read({ address, probeIndex }: ProbeRef, celsius: number | null): void {
    if (celsius === null) return;
    this.#live.read({ ...NO_EXTRAS, address, at: this.#now, live: true, probes: [{ index: probeIndex, celsius }] });
  }

  #catchUp(): void {
    while (this.#live.nextDueAt() <= this.#now) this.#live.tick(this.#now);
    const { raised, faults } = this.#live.takeNews();
    if (faults.length > 0) throw faults[0];
    this.alerts.push(...raised);
  }
}
