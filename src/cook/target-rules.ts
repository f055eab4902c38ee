import { MINUTE, SECOND } from '../common/clock.ts';
import type { AlertType, Finding } from './alert.ts';
import { type Bounds, boundsOf, type ProbeStatus, type Target, TOLERANCE } from './target.ts';

/** How far inside or outside a range the pit must go before the same limit alerts again. */
const RANGE_HYSTERESIS = 3;
/** How far under its pre-alert a finished probe must fall to count as the next piece of food. */
const FIXED_HYSTERESIS = 10;
/** Done food that was this far under its target, for this long, and has climbed this much since, is still cooking. */
const SETBACK = { depth: 5, ms: 10 * MINUTE, climb: 3 };
/** A pit that falls this far from its peak before it ever gets into range is going out. */
const FAILED_WARM_UP = 15;
/** Hotter than any room, so that a probe moved from the air into cold meat is not taken for a dying fire. */
const LIT = 50;
const STEP = 5;
/** A pit that has not climbed a step in this time is not going to get into its range. */
const STUCK_MS = 45 * MINUTE;
/** A pit that has climbed this far from its lowest step has been lit again. */
const RELIT = 15;

/**
 * One limit of a range. `firm`: the pit has been well inside, so crossing the limit alerts. `loose`: it has only just
 * come inside, so it must go well outside again. `tripped`: it is outside and has alerted.
 */
type Guard = 'firm' | 'loose' | 'tripped';

/** What a target has already alerted for. It is stored as JSON, so its names are part of the file format. */
export interface TargetMemory {
  readonly approached: boolean;
  readonly approachedHigh: boolean;
  readonly reached: boolean;
  readonly high: Guard;
  readonly low: Guard | 'warming';
  /** While warming up. Coarse, so that it is seldom written. */
  readonly peak: number;
  readonly peakAt?: number | null;
  /** While a pit is too cold, or done food is well under its target. Coarse too. */
  readonly trough?: number | null;
  readonly setBackAt?: number;
  readonly remindedAt: number | null;
  /** Whether the probe has given a temperature since the target was set. */
  readonly seen: boolean;
}

export const FRESH_MEMORY: TargetMemory = {
  approached: false,
  approachedHigh: false,
  reached: false,
  high: 'firm',
  low: 'warming',
  peak: 0,
  remindedAt: null,
  seen: false,
};

export interface Verdict {
  readonly memory: TargetMemory;
  readonly findings: readonly Finding[];
  /** Alerts whose cause has passed. */
  readonly passed: readonly AlertType[];
}

export interface Moment {
  readonly celsius: number;
  readonly now: number;
  /** Food can have a range too. It is done on getting there, and may stall for hours on the way. */
  readonly isFood: boolean;
  /** Whether the cook has acknowledged that the pit is too cold. */
  readonly knownToBeLow: boolean;
}

type Draft = { -readonly [Key in keyof TargetMemory]: TargetMemory[Key] };

const atLeast = (celsius: number, limit: number): boolean => celsius >= limit - TOLERANCE;
const above = (celsius: number, limit: number): boolean => celsius > limit + TOLERANCE;
const stepOf = (celsius: number): number => Math.floor(celsius / STEP) * STEP;

/** Judges one temperature against one target. */
export function judge(target: Target, before: TargetMemory, moment: Moment): Verdict {
  const { celsius, now } = moment;
  const bounds = boundsOf(target);
  if (!bounds) return { memory: before, findings: [], passed: [] };
  const memory: Draft = { ...before, seen: true };
  const { low } = bounds;
  const findings = low === null ? judgeFixed(bounds, memory, moment) : judgeRange({ ...bounds, low }, memory, moment);

  const exceeding = memory.high === 'tripped' && above(celsius, bounds.high);
  const intervalMs = target.reminderIntervalSecs * SECOND;
  if (exceeding && before.high !== 'tripped') memory.remindedAt = now;
  else if (exceeding && intervalMs > 0 && Math.abs(now - (memory.remindedAt ?? 0)) >= intervalMs) {
    memory.remindedAt = now;
    findings.push({ type: 'target_reminder', severity: 'warning' });
  }

  const passed: AlertType[] = [];
  if (memory.high !== 'tripped') passed.push('target_exceeded', 'target_reminder');
  if (memory.low !== 'tripped') passed.push('pit_low');
  if (memory.reached && !before.reached) passed.push('target_approaching');
  return { memory, findings: findings.map((finding) => ({ ...finding, celsius })), passed };
}

/**
 * Takes note of what a probe reads when its target is set, since it may be out of range or unplugged by the next reading.
 * Nothing alerts yet: a range that is typed one limit at a time is wrong in between.
 */
export function arm(target: Target, before: TargetMemory, moment: Moment): TargetMemory {
  const { seen, low, peak, peakAt = null } = judge(target, before, moment).memory;
  return before.low === 'warming' && low !== 'tripped' ? { ...before, seen, low, peak, peakAt } : { ...before, seen };
}

function judgeFixed({ high, offset }: Bounds, memory: Draft, moment: Moment): Finding[] {
  const { celsius, isFood } = moment;
  const findings: Finding[] = [];
  if (memory.reached && (celsius < high - offset - FIXED_HYSTERESIS || (isFood && cooksOn(high, memory, moment)))) {
    Object.assign(memory, FRESH_MEMORY, { seen: true, trough: null });
  }
  if (!memory.approached && atLeast(celsius, high - offset)) {
    memory.approached = true;
    if (!atLeast(celsius, high)) findings.push({ type: 'target_approaching', severity: 'info' });
  }
  if (!memory.reached && atLeast(celsius, high)) {
    memory.reached = true;
    findings.push({ type: 'target_reached', severity: 'urgent' });
  }
  if (memory.high !== 'tripped' && above(celsius, high)) {
    memory.high = 'tripped';
    // "Done" has just rung for the same food.
    findings.push({ type: 'target_exceeded', severity: 'info' });
  }
  return findings;
}

/** A probe is often moved to a colder spot once "done" has rung. Food that only rests never climbs again. */
function cooksOn(high: number, memory: Draft, { celsius, now }: Moment): boolean {
  if (memory.trough == null) {
    if (celsius <= high - SETBACK.depth) Object.assign(memory, { trough: Math.ceil(celsius), setBackAt: now });
    return false;
  }
  const climbed = celsius >= memory.trough + SETBACK.climb;
  memory.trough = atLeast(celsius, high) ? null : Math.min(memory.trough, Math.ceil(celsius));
  return climbed && Math.abs(now - (memory.setBackAt ?? now)) >= SETBACK.ms;
}

function judgeRange({ low, high, offset }: Bounds & { low: number }, memory: Draft, moment: Moment): Finding[] {
  const { celsius, isFood } = moment;
  const findings: Finding[] = [];
  const inside = atLeast(celsius, low) && !above(celsius, high);
  if (!memory.approached && atLeast(celsius, low - offset)) {
    memory.approached = true;
    if (!atLeast(celsius, low)) findings.push({ type: 'target_approaching', severity: 'info' });
  }
  if (!memory.approachedHigh && above(celsius, high - offset) && !above(celsius, high)) {
    memory.approachedHigh = true;
    findings.push({ type: 'target_approaching', severity: 'info', subtype: 'high' });
  }
  if (!memory.reached && inside) {
    memory.reached = true;
    findings.push({ type: 'target_reached', severity: isFood ? 'urgent' : 'info' });
  }

  const highGuard = guard(memory.high, celsius - high);
  if (highGuard === 'tripped' && memory.high !== 'tripped') {
    Object.assign(memory, { approachedHigh: true, reached: true });
    findings.push({ type: 'target_exceeded', severity: 'urgent' });
  }
  memory.high = highGuard;

  const lowGuard = memory.low === 'warming' ? warmUp(memory, low, moment) : guard(memory.low, low - celsius);
  const wasLow = memory.low === 'tripped';
  memory.low = lowGuard;
  if (lowGuard === 'tripped' && wasLow) awaitRelighting(memory, moment);
  else if (lowGuard === 'tripped') {
    memory.trough = stepOf(celsius);
    findings.push({ type: 'pit_low', severity: 'urgent' });
  }
  return findings;
}

/** `outside` is how far the pit is beyond the limit; negative inside. */
function guard(state: Guard, outside: number): Guard {
  if (outside <= -RANGE_HYSTERESIS) return 'firm';
  if (outside <= TOLERANCE) return state === 'tripped' ? 'loose' : state;
  return state === 'loose' && outside < RANGE_HYSTERESIS ? 'loose' : 'tripped';
}

function warmUp(memory: Draft, low: number, { celsius, now, isFood }: Moment): TargetMemory['low'] {
  if (atLeast(celsius, low)) return guard('loose', low - celsius);
  // A time in the future is from before a restart with an earlier clock.
  if (memory.peakAt == null || memory.peakAt > now || stepOf(celsius) > memory.peak) {
    memory.peak = Math.max(memory.peak, stepOf(celsius));
    memory.peakAt = now;
  }
  if (memory.peak >= LIT && celsius <= memory.peak - FAILED_WARM_UP) return 'tripped';
  return !isFood && now - memory.peakAt >= STUCK_MS ? guard('loose', low - celsius) : 'warming';
}

/** Whoever has tended the fire goes back to bed, so this warm-up is watched like the first. */
function awaitRelighting(memory: Draft, { celsius, now, knownToBeLow }: Moment): void {
  memory.trough = Math.min(memory.trough ?? Infinity, stepOf(celsius));
  if (!knownToBeLow || celsius < memory.trough + RELIT) return;
  Object.assign(memory, { low: 'warming', peak: stepOf(celsius), peakAt: now });
}

/** What is remembered when a target is replaced. An equal or lower one does not alert again for what has fired. */
export function memoryAfterChange(before: Target, after: Target, memory: TargetMemory): TargetMemory {
  const [old, next] = [boundsOf(before), boundsOf(after)];
  if (!old || !next) return FRESH_MEMORY;
  if (before.mode !== after.mode || above(next.high, old.high)) {
    // A pit that has been in range stays guarded against going out when only its top is raised.
    const low = next.low !== null && old.low !== null && !above(next.low, old.low) ? memory.low : 'warming';
    return { ...FRESH_MEMORY, seen: memory.seen, low };
  }
  const lowRaised = next.low !== null && old.low !== null && above(next.low, old.low);
  return lowRaised ? { ...memory, low: 'warming', peak: 0, peakAt: null } : memory;
}

/** The clock was set by `ms`. A reminder may come early, but never late. */
export function memoryAfterJump(before: TargetMemory, ms: number): TargetMemory {
  const memory: Draft = { ...before };
  if (memory.peakAt != null) memory.peakAt += ms;
  if (memory.setBackAt !== undefined) memory.setBackAt += ms;
  if (memory.remindedAt !== null && ms < 0) memory.remindedAt += ms;
  return memory;
}

export function statusOf(target: Target, memory: TargetMemory, celsius: number | null): ProbeStatus | null {
  const bounds = boundsOf(target);
  if (!bounds || celsius === null) return null;
  const { low, high, offset } = bounds;
  if (low === null) return memory.reached ? 'done' : atLeast(celsius, high - offset) ? 'approaching' : 'heating';
  if (above(celsius, high)) return 'high';
  if (atLeast(celsius, low)) return 'in_range';
  return memory.low === 'warming' ? 'heating' : 'low';
}
