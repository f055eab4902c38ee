import { Refusal } from '../common/errors.ts';
import { type Cook, withEntry } from '../cook/model/cook.ts';
import type { ProbeRef } from '../cook/model/probe.ts';
import { checkProbeIndex } from '../cook/model/target.ts';
import {
  commandTimer,
  isProbeTimer,
  MAX_NAMED_TIMERS,
  newTimer,
  type ProbeTimer,
  runTimer,
  type Timer,
  type TimerAction,
  type TimerCommand,
  timerOf,
  withDuration,
} from '../cook/model/timer.ts';
import { msg } from '../locales/message.ts';
import type { ActiveCook } from './active-cook.ts';
import type { Context } from './context.ts';

export type TimerSettings = Pick<Timer, 'name' | 'foodId' | 'durationSecs' | 'repeat' | 'wake'>;

/** A timer that repeated more often would use up a phone's pushes for the day. */
const MIN_REPEAT_SECS = 60;

const withTimer = (cook: Cook, timer: Timer): Cook => ({ ...cook, timers: withEntry(cook.timers, timer) });

function check(cook: Cook, { foodId, repeat, durationSecs }: TimerSettings): void {
  if (foodId !== null && !cook.foods.some(({ id }) => id === foodId))
    throw new Refusal('not_found', msg('plan.noSuchFood'), 'foodId');
  if (repeat && (durationSecs ?? 0) < MIN_REPEAT_SECS) {
    throw new Refusal('invalid_payload', msg('plan.repeatTooShort', { min: MIN_REPEAT_SECS }), 'durationSecs');
  }
}

/** The timers of the running cook: named ones, and the one that each probe may have. */
export class Timers {
  readonly #context: Context;
  readonly #cook: ActiveCook;

  constructor(context: Context, cook: ActiveCook) {
    this.#context = context;
    this.#cook = cook;
  }

  get(id: string): Timer {
    const timer = this.#cook.require().live.cook.timers.find((one) => one.id === id);
    if (!timer) throw new Refusal('timer_not_found', msg('plan.noSuchTimer'));
    return timer;
  }

  /** It runs at once, and counts up if it has no duration. Starts a cook if none runs. */
  add(settings: TimerSettings): Timer {
    const mode = settings.durationSecs === null ? 'count_up' : 'count_down';
    const timer = newTimer({ ...settings, mode, startedAt: this.#context.clock.now() } as const);
    const change = (cook: Cook): Cook => {
      check(cook, settings);
      if (cook.timers.filter((other) => !isProbeTimer(other)).length < MAX_NAMED_TIMERS) return withTimer(cook, timer);
      throw new Refusal('invalid_payload', msg('plan.tooManyTimers', { max: MAX_NAMED_TIMERS }));
    };
    this.#cook.setUp({ probes: [], change });
    return timer;
  }

  edit(id: string, settings: Partial<TimerSettings>, action?: Exclude<TimerAction, 'upsert'>): Timer {
    const { durationSecs, ...others } = settings;
    const renamed = { ...this.get(id), ...others };
    const edited = durationSecs === undefined ? renamed : withDuration(renamed, durationSecs);
    check(this.#cook.require().live.cook, edited);
    return this.#put(action ? runTimer(edited, action, this.#context.clock.now()) : edited);
  }

  /** Its alarm ends with it. */
  remove(id: string): void {
    const timer = this.get(id);
    this.#cook.setUp({
      probes: [],
      change: (cook) => ({ ...cook, timers: cook.timers.filter((other) => other.id !== id) }),
      events: (_before, cook) => (isProbeTimer(timer) ? [{ type: 'untimed', cook, timer }] : []),
    });
  }

  /** A device that gets a timer joins the cook. */
  commandOfProbe(given: TimerCommand): ProbeTimer {
    const { cook } = this.#cook.require().live;
    const command = { ...given, address: this.#cook.addressOf(given.address) };
    checkProbeIndex(command.probeIndex, 'probe_index');
    return this.#put(commandTimer(timerOf(cook, command), command, this.#context.clock.now()));
  }

  /** A probe without one is no error. */
  removeOfProbe({ address, probeIndex }: ProbeRef): void {
    const probe = { address: this.#cook.addressOf(address), probeIndex };
    const timer = this.#cook.current && timerOf(this.#cook.current, probe);
    if (timer) this.remove(timer.id);
  }

  #put<T extends Timer>(timer: T): T {
    this.#cook.setUp({
      probes: isProbeTimer(timer) ? [timer] : [],
      change: (cook) => withTimer(cook, timer),
      events: (_before, cook) => (isProbeTimer(timer) ? [{ type: 'timed', cook, timer }] : []),
    });
    return timer;
  }
}
