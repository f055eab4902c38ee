import { MINUTE } from '../../common/clock.ts';
import { celsiusOf } from '../model/food.ts';
import type { Pit } from '../model/pit.ts';
import { isAbove, isAtLeast, TOLERANCE } from '../model/target.ts';
import { followFire, followRunaway } from './fire.ts';
import { excusesLowPit } from './lid.ts';
import { type Draft, type Guard, NEW_PIT, type PitMemory } from './memory.ts';
import type { PitScene } from './scenes.ts';

/** How far inside or outside its limits the pit must go before the same limit alerts again. */
const HYSTERESIS = 3;
/** A pit that falls this far from its peak before it ever gets to its low limit is going out. */
const FAILED_WARM_UP = 15;
/** Hotter than any room, so that a probe moved from the air into cold meat is not taken for a dying fire. */
const LIT = 50;
const STEP = 5;
/** A pit that has not climbed a step in this time is not going to get to its low limit. */
const STUCK_MS = 45 * MINUTE;
/** An open lid feeds the fire, which then overshoots by up to this much. More is a grease fire. */
const FLARE = 30;

const stepOf = (celsius: number): number => Math.floor(celsius / STEP) * STEP;

/** `outside` is how far the pit is beyond the limit; negative inside. */
function guard(state: Guard, outside: number): Guard {
  if (outside <= -HYSTERESIS) return 'firm';
  if (outside <= TOLERANCE) return state === 'tripped' ? 'loose' : state;
  return state === 'loose' && outside < HYSTERESIS ? 'loose' : 'tripped';
}

function warmUp(memory: Draft<PitMemory>, low: number, celsius: number, now: number): PitMemory['low'] {
  if (isAtLeast(celsius, low)) return guard('loose', low - celsius);
  // A time in the future is from before a restart with an earlier clock.
  if (memory.peakAt === null || memory.peakAt > now || stepOf(celsius) > memory.peak) {
    memory.peak = Math.max(memory.peak, stepOf(celsius));
    memory.peakAt = now;
  }
  if (memory.peak >= LIT && celsius <= memory.peak - FAILED_WARM_UP) return 'tripped';
  return now - memory.peakAt >= STUCK_MS ? guard('loose', low - celsius) : 'warming';
}

function followLow(memory: Draft<PitMemory>, low: number | null, celsius: number, scene: PitScene): void {
  const { signal, now, needsFire, isDisturbed } = scene;
  // When the next food goes on, the pit gets time to warm up again.
  if (low === null || !needsFire) {
    Object.assign(memory, { low: 'warming', peak: 0, peakAt: null });
    return;
  }
  const next = memory.low === 'warming' ? warmUp(memory, low, celsius, now) : guard(memory.low, low - celsius);
  const isExcused =
    next === 'tripped' && memory.low !== 'tripped' && (isDisturbed || excusesLowPit(signal.all, low, now));
  if (!isExcused) memory.low = next;
}

function followHigh(memory: Draft<PitMemory>, high: number | null, celsius: number, scene: PitScene): void {
  const next = high === null ? 'firm' : guard(memory.high, celsius - high);
  const isExpected = scene.isSearing || (scene.isDisturbed && celsius < (high ?? 0) + FLARE);
  if (next === 'tripped' && memory.high !== 'tripped' && isExpected) return;
  memory.high = next;
  memory.exceededAt = next === 'tripped' ? (memory.exceededAt ?? scene.now) : null;
}

export function readPit(memory: Draft<PitMemory>, celsius: number, scene: PitScene): void {
  const { pit, isLoading } = scene;
  const [low, high] = [celsiusOf(pit, pit.low), celsiusOf(pit, pit.high)];
  memory.seen = true;
  if (low === null) memory.reached ||= high !== null && isAtLeast(celsius, high);
  else if (high !== null && isAbove(celsius, high)) memory.overshot ||= !memory.reached;
  else memory.reached ||= isAtLeast(celsius, low);
  followLow(memory, low, celsius, scene);
  followHigh(memory, high, celsius, scene);
  if (isLoading) return;
  followFire(memory, low, scene);
  if (memory.low === 'tripped') memory.fallingAt = null;
  followRunaway(memory, high, scene);
}

/**
 * What is remembered when a pit's limits are set. It may be out of range or unplugged by the next reading, so what it
 * reads now counts. Nothing trips yet: limits that are typed one at a time are wrong in between.
 */
export function memoryAfterEdit(
  before: Pit | undefined,
  pit: Pit,
  known: PitMemory,
  celsius: number | null,
  now: number,
): PitMemory {
  const isRaised = (limit: 'low' | 'high'): boolean => {
    const [was, is] = [before ? celsiusOf(before, before[limit]) : null, celsiusOf(pit, pit[limit])];
    return is !== null && (was === null || isAbove(is, was));
  };
  const memory: Draft<PitMemory> = { ...known, editedAt: now, seen: known.seen || celsius !== null };
  const { reached, overshot, high, exceededAt, low, peak, peakAt } = NEW_PIT;
  if (isRaised('high') || pit.high === null) Object.assign(memory, { reached, overshot, high, exceededAt });
  if (isRaised('low') || pit.low === null) Object.assign(memory, { low, peak, peakAt });
  const lowLimit = celsiusOf(pit, pit.low);
  if (memory.low === 'warming' && lowLimit !== null && celsius !== null) {
    const next = warmUp(memory, lowLimit, celsius, now);
    if (next !== 'tripped') memory.low = next;
  }
  return memory;
}
