export type Cancel = () => void;

export interface Clock {
  /** Epoch milliseconds. Can jump: a Raspberry Pi learns the time only after it has booted. */
  now(): number;
  /** Milliseconds from an arbitrary origin. Never jumps, so use it to measure how long something took. */
  elapsed(): number;
  after(ms: number, action: () => void): Cancel;
}

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;

/** Node fires a longer timeout at once. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => Date.now(),
  elapsed: () => performance.now(),
  after(ms, action) {
    const timer = setTimeout(action, Math.min(Math.max(ms, 0), MAX_TIMEOUT_MS));
    return () => clearTimeout(timer);
  },
};

/** A smaller difference is drift or rounding, not a clock that was set. */
export const MIN_JUMP_MS = 2 * SECOND;

/** Each call of the result gives how far the time of day has been set since the call before, or 0. */
export function watchForJumps(clock: Clock): () => number {
  let origin = clock.now() - clock.elapsed();
  return () => {
    const jumpMs = Math.round(clock.now() - clock.elapsed() - origin);
    origin += jumpMs;
    return Math.abs(jumpMs) < MIN_JUMP_MS ? 0 : jumpMs;
  };
}

export function every(clock: Clock, ms: number, action: () => void): Cancel {
  const run = (): void => {
    cancel = clock.after(ms, run);
    action();
  };
  let cancel = clock.after(ms, run);
  return () => cancel();
}
