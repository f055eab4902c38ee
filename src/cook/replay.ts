import { SECOND } from '../common/clock.ts';
import { ambientIndex } from '../devices/measurement.ts';
import type { Alert } from './alert.ts';
import { type Mark, newCook, type ProbeRef } from './cook.ts';
import type { Evidence } from './forecast/forecast.ts';
import type { Outlook } from './insight/outlook.ts';
import { EMPTY_MEMORY, LiveCook } from './live-cook.ts';
import { TARGET_DEFAULTS, type TargetSettings } from './target.ts';

/** One row of a log. `null` is a probe that did not report just then, which is not one that is unplugged. */
export interface LogSample {
  readonly seconds: number;
  /** Of the first food probe. */
  readonly meat: number | null;
  readonly pit: number | null;
}

export interface ReplayPlan {
  readonly target: Partial<TargetSettings>;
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
  readonly #marks: Mark[] = [];
  #now = 0;

  constructor({ target, pitTarget, serveAt }: ReplayPlan) {
    const members = [MEAT, PIT].map(({ address }) => ({
      address,
      name: null,
      model: null,
      probeNames: {},
      joinedAt: 0,
      leftAt: null,
    }));
    const cook = newCook(0, { members, serveAt: serveAt ?? null });
    this.#live = new LiveCook({ cook, memory: EMPTY_MEMORY, openAlerts: [], openGaps: [] }, 0);
    this.#live.setTargets(MEAT.address, [{ ...TARGET_DEFAULTS, ...target, ...MEAT }], 0);
    if (pitTarget) this.#live.setTargets(PIT.address, [{ ...TARGET_DEFAULTS, ...pitTarget, ...PIT }], 0);
  }

  get now(): number {
    return this.#now;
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

  mark(mark: Mark): void {
    this.#marks.push(mark);
    this.#live.insights.setMarks(this.#marks);
    this.#catchUp();
  }

  /** As a live cook would show it. */
  outlook(): Outlook | null {
    return this.#live.insights.outlook(MEAT, this.#now);
  }

  /** With a forecast from every row so far, where the live one may be two minutes old. */
  freshOutlook(): Outlook | null {
    this.#live.insights.outdateAll();
    this.#catchUp();
    return this.outlook();
  }

  evidence(): Evidence | null {
    return this.#live.insights.evidence(MEAT);
  }

  #read({ address, probeIndex }: ProbeRef, celsius: number | null): void {
    if (celsius === null) return;
    this.#live.read({ ...NO_EXTRAS, address, at: this.#now, live: true, probes: [{ index: probeIndex, celsius }] });
  }

  #catchUp(): void {
    while (this.#live.nextDueAt() <= this.#now) this.#live.tick(this.#now);
    this.alerts.push(...this.#live.takeNews().raised);
  }
}
