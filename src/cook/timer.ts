import { SECOND } from '../common/clock.ts';
import { Refusal } from '../common/errors.ts';
import { msg } from '../locales/message.ts';
import type { ProbeRef } from './probe-ref.ts';

export interface Timer extends ProbeRef {
  readonly mode: 'count_up' | 'count_down';
  readonly durationSecs: number | null;
  /** Set only while it runs. */
  readonly startedAt: number | null;
  readonly pausedAt: number | null;
  readonly accumulatedMs: number;
  readonly completedAt: number | null;
}

export const TIMER_ACTIONS = ['upsert', 'start', 'pause', 'resume', 'reset'] as const;

export interface TimerCommand extends ProbeRef {
  readonly action: string;
  readonly mode?: string | null;
  readonly durationSecs?: number | null;
}

const IDLE = { startedAt: null, pausedAt: null, accumulatedMs: 0, completedAt: null };

export function commandTimer(timer: Timer | undefined, command: TimerCommand, now: number): Timer {
  const action = TIMER_ACTIONS.find((name) => name === command.action);
  if (!action) throw new Refusal('invalid_action', msg('input.oneOf', { options: TIMER_ACTIONS.join(', ') }), 'action');
  if (action === 'upsert') return newTimer(command);
  if (!timer) throw new Refusal('timer_not_found', msg('refusal.timer.notFound'));
  if (action === 'reset') return { ...timer, ...IDLE };
  if (action === 'pause') return pauseTimer(timer, now);
  if (timer.completedAt !== null) throw new Refusal('timer_completed', msg('refusal.timer.completed'));
  const unchanged = timer.startedAt !== null || (action === 'resume' && timer.pausedAt === null);
  return unchanged ? timer : { ...timer, startedAt: now, pausedAt: null };
}

function newTimer({ address, probeIndex, mode, durationSecs = null }: TimerCommand): Timer {
  if (mode !== 'count_up' && mode !== 'count_down') {
    throw new Refusal('invalid_mode', msg('input.oneOf', { options: 'count_up, count_down' }), 'mode');
  }
  if (mode === 'count_down' && durationSecs === null) {
    throw new Refusal('invalid_mode', msg('refusal.timer.needsDuration'), 'mode');
  }
  return { address, probeIndex, mode, durationSecs, ...IDLE };
}

export function pauseTimer(timer: Timer, now: number): Timer {
  if (timer.startedAt === null) return timer;
  const accumulatedMs = timer.accumulatedMs + Math.max(0, now - timer.startedAt);
  return { ...timer, startedAt: null, pausedAt: now, accumulatedMs };
}

/** When a running countdown reaches zero. */
export function timerDueAt({ mode, durationSecs, startedAt, accumulatedMs }: Timer): number | null {
  if (mode !== 'count_down' || durationSecs === null || startedAt === null) return null;
  return startedAt + durationSecs * SECOND - accumulatedMs;
}

export const completeTimer = (timer: Timer, at: number): Timer => ({ ...pauseTimer(timer, at), completedAt: at });
