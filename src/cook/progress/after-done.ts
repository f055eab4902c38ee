import { MINUTE } from '../../common/clock.ts';
import { type Food, isCooking, pullCelsius, pullOf } from '../model/food.ts';
import { isAtLeast } from '../model/target.ts';
import { WARMEST_ROOM } from '../signal/air.ts';
import { isBesideHotPit, SETTLING_MS } from './cooling.ts';
import type { Draft, FoodMemory } from './memory.ts';
import type { FoodScene } from './scenes.ts';

// A probe that is moved after "done" and then climbs is in a colder spot, or in the next piece. Without a move, it is the
// same food that is being warmed again, which is watched only in a pit that is known to be hot.

/** This far under the pull, a probe is in another piece of food, or in none. */
export const OTHER_FOOD = 15;
/** A probe is often moved to a colder spot once "done" has rung. */
const COLDER_SPOT = { depth: 5, ms: 10 * MINUTE, climb: 3 };
const NEXT_PIECE_CLIMB = 5;
const REHEATED = 2;
/** Less is a probe that settles in the same food. */
const UNDER_PULL = 1;

/** Says what a temperature that is believed shows of food that was done. */
export function followDoneFood(
  food: Food,
  memory: Draft<FoodMemory>,
  celsius: number,
  { signal: { move }, pit, now }: FoodScene,
): 'cooks_on' | 'next_piece' | null {
  const pull = pullCelsius(food);
  if (pull === null || isCooking(food)) return null;
  const isAtPull = isAtLeast(celsius, pull);
  // The probe had fallen into the pit after all, and has been put back.
  if (memory.unsure && !isAtPull && pullOf(food)?.doneAt === null) return 'cooks_on';
  // Held food is often warmed again, and is still the same food.
  if (food.phase === 'holding') return null;

  const cameFromCold = (move?.via ?? Infinity) < pull - OTHER_FOOD;
  const hasClimbedToPull = isAtPull && (memory.trough ?? Infinity) <= pull - UNDER_PULL;
  const wasCold = memory.wasCold || cameFromCold || (move !== null && celsius < pull - OTHER_FOOD);
  if (wasCold && isAtPull && (cameFromCold || hasClimbedToPull)) return 'next_piece';

  const isSettling = move !== null || (memory.movedAt !== null && Math.abs(now - memory.movedAt) < SETTLING_MS);
  const climb = celsius - (memory.trough ?? celsius);
  const setBackAt = memory.setBackAt ?? (isSettling && celsius <= pull - COLDER_SPOT.depth ? now : null);
  if (!isSettling && wasCold && climb >= NEXT_PIECE_CLIMB && celsius >= Math.min(WARMEST_ROOM, pull))
    return 'next_piece';
  const isSetBack = setBackAt !== null && Math.abs(now - setBackAt) >= COLDER_SPOT.ms;
  if (!wasCold && isSetBack && climb >= COLDER_SPOT.climb && pullOf(food)?.doneAt === null) return 'cooks_on';
  // Nobody took it off after all: the fire died under it, and has been lit again.
  const isReheating = !isAtPull && climb >= REHEATED && isBesideHotPit(celsius, pit);
  if (!wasCold && !isSettling && isReheating && pullOf(food)?.doneAt === null) return 'cooks_on';

  const trough = Math.ceil(celsius);
  const keepsTrough = move === null && !(isSettling && wasCold && celsius < pull - COLDER_SPOT.depth);
  memory.trough = isAtPull ? null : keepsTrough ? Math.min(memory.trough ?? Infinity, trough) : trough;
  Object.assign(memory, { wasCold: wasCold && !isAtPull, setBackAt: isAtPull ? null : setBackAt });
  return null;
}
