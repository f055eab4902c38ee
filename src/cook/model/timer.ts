import { SECOND } from '../../common/clock.ts';
import { Refusal } from '../../common/errors.ts';
import { msg } from '../../locales/message.ts';
import { newId } from './id.ts';
import { type ProbeRef, sameProbe } from './probe.ts';

export interface Timer {
  readonly id: string;
  readonly name: string | null;
  readonly foodId: string | null;
  /** Set for the one timer that belongs to a probe. */
  readonly address: string | null;
  readonly probeIndex: number | null;
  readonly mode: 'count_up' | 'count_down';
  readonly durationSecs: number | null;
  /** It starts again whenever it runs out, until its food's next step. */
  readonly repeat: boolean;
  /** How often a repeating timer has run out. */
  readonly rounds: number;
  readonly wake: boolean;
  /** Set only while it runs. */
  readonly startedAt: number | null;
  readonly pausedAt: number | null;
  readonly accumulatedMs: number;
  readonly completedAt: number | null;
}

export type ProbeTimer = Timer & ProbeRef;

type WithTimers = { readonly timers: readonly Timer[] };

export const MAX_NAMED_TIMERS = 50;

export const isProbeTimer = (timer: Timer): timer is ProbeTimer => timer.address !== null;
export const probeTimersOf = ({ timers }: WithTimers): ProbeTimer[] =>
  timers.filter(isProbeTimer).sort((a, b) => a.address.localeCompare(b.address) || a.probeIndex - b.probeIndex);
export const timerOf = (cook: WithTimers, probe: ProbeRef): ProbeTimer | undefined =>
  probeTimersOf(cook).find((timer) => sameProbe(probe, timer));

export const TIMER_ACTIONS = ['upsert', 'start', 'pause', 'resume', 'reset'] as const;
export type TimerAction = (typeof TIMER_ACTIONS)[number];

export interface TimerCommand extends ProbeRef {
  readonly action: string;
  readonly mode?: string | null;
  readonly durationSecs?: number | null;
}

const IDLE = { startedAt: null, pausedAt: null, accumulatedMs: 0, completedAt: null, rounds: 0 };

/** One that has not been started. */
export const newTimer = <Details extends Partial<Timer>>(details: Details): Timer & Details => ({
  ...{ id: newId(), name: null, foodId: null, address: null, probeIndex: null },
  ...{ mode: 'count_down', durationSecs: null, repeat: false, wake: true, ...IDLE },
  ...details,
});

export function runTimer<T extends Timer>(timer: T, action: Exclude<TimerAction, 'upsert'>, now: number): T {
  if (action === 'reset') return { ...timer, ...IDLE };
  if (action === 'pause') return pauseTimer(timer, now);
  if (timer.completedAt !== null) throw new Refusal('timer_completed', msg('refusal.timer.completed'));
  const unchanged = timer.startedAt !== null || (action === 'resume' && timer.pausedAt === null);
  return unchanged ? timer : { ...timer, startedAt: now, pausedAt: null };
}

export function commandTimer(timer: ProbeTimer | undefined, command: TimerCommand, now: number): ProbeTimer {
  const action = TIMER_ACTIONS.find((name) => name === command.action);
  if (!action) throw new Refusal('invalid_action', msg('input.oneOf', { options: TIMER_ACTIONS.join(', ') }), 'action');
  if (action === 'upsert') return { ...newProbeTimer(command), ...(timer && { id: timer.id }) };
  if (!timer) throw new Refusal('timer_not_found', msg('refusal.timer.notFound'));
  return runTimer(timer, action, now);
}

function newProbeTimer({ address, probeIndex, mode, durationSecs = null }: TimerCommand): ProbeTimer {
  if (mode !== 'count_up' && mode !== 'count_down') {
    throw new Refusal('invalid_mode', msg('input.oneOf', { options: 'count_up, count_down' }), 'mode');
  }
  if (mode === 'count_down' && durationSecs === null) {
    throw new Refusal('invalid_mode', msg('refusal.timer.needsDuration'), 'mode');
  }
  return newTimer({ address, probeIndex, mode, durationSecs } as const);
}

/** A timer that has run out and is given longer runs on, as if it had had that long from the start. */
export function withDuration<T extends Timer>(timer: T, durationSecs: number | null): T {
  const changed = { ...timer, durationSecs, mode: durationSecs === null ? 'count_up' : 'count_down' };
  const runsOn = timer.completedAt !== null && (durationSecs ?? Infinity) > (timer.durationSecs ?? 0);
  return runsOn ? { ...changed, startedAt: timer.completedAt, pausedAt: null, completedAt: null } : changed;
}

export function pauseTimer<T extends Timer>(timer: T, now: number): T {
  if (timer.startedAt === null) return timer;
  const accumulatedMs = timer.accumulatedMs + Math.max(0, now - timer.startedAt);
  return { ...timer, startedAt: null, pausedAt: now, accumulatedMs };
}

/** When a running countdown reaches zero. */
export function timerDueAt({ mode, durationSecs, startedAt, accumulatedMs }: Timer): number | null {
  if (mode !== 'count_down' || durationSecs === null || startedAt === null) return null;
  return startedAt + durationSecs * SECOND - accumulatedMs;
}

/** A countdown whose time has come is completed, or begins its next round. */
export function timerAt(timer: Timer, now: number): Timer {
  const dueAt = timerDueAt(timer);
  if (dueAt === null || dueAt > now) return timer;
  if (!timer.repeat) return { ...pauseTimer(timer, dueAt), completedAt: dueAt };
  const roundMs = (timer.durationSecs ?? 1) * SECOND;
  const missed = Math.floor((now - dueAt) / roundMs);
  return { ...timer, startedAt: dueAt + missed * roundMs, accumulatedMs: 0, rounds: timer.rounds + 1 + missed };
}
