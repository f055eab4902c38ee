import { MINUTE, SECOND } from '../../common/clock.ts';
import { BOILING } from '../forecast/physics.ts';

/** A reading of a food probe, and what the pit probe read then. */
export interface Seen {
  readonly pit: number | null;
  readonly at: number;
  readonly celsius: number;
}

/** Covers noise and whole degrees. */
export const NOISE = 2.5;
/** How much two places in one piece of food differ. */
export const SAME_FOOD = 12;
/** How much the air at the food and at the pit probe differ. */
const SAME_AIR = 6;
/** Hotter than this, nothing with water in it can be. */
export const HOTTEST_FOOD = BOILING + 2;
export const HOTTEST_BATH = 85;
export const WARMEST_ROOM = 40;
/** The slowest poll, and its jitter. */
export const SLOWEST_POLL_MS = 62 * SECOND;
/** Food can go anywhere in a longer gap. */
export const LONG_GAP_MS = 10 * MINUTE;

export const isOver = (celsius: number, target: number | null): boolean => target !== null && celsius >= target;

export const isLikePit = ({ celsius, pit }: Seen, within = SAME_AIR): boolean =>
  pit !== null && Math.abs(celsius - pit) <= within;

const isPitOfAir = (pit: number | null): pit is number => pit !== null && pit >= HOTTEST_BATH;

/** Food does catch up with a pit that is cool and has not moved. */
const isBath = ({ pit }: Seen, food: Seen): boolean =>
  pit !== null && pit < HOTTEST_BATH && Math.abs(pit - (food.pit ?? 0)) <= 1;

/** Whether a reading after a jump is the air's. `unseenMs` is how long the food went without one before the jump. */
export function isAir(seen: Seen, food: Seen, unseenMs: number, target: number | null): boolean {
  const rise = seen.celsius - food.celsius;
  if (seen.celsius > HOTTEST_FOOD && food.celsius <= HOTTEST_FOOD) return rise > NOISE;
  if (isBath(seen, food)) return false;
  if (unseenMs <= SLOWEST_POLL_MS && isPitOfAir(seen.pit)) {
    if (rise > 2 * NOISE && isLikePit(seen, NOISE)) return true;
    // Less is enough where "done" is at stake: the cook is woken either way, and is told to look.
    if (rise > NOISE && isLikePit(seen) && isOver(seen.celsius, target) && !isOver(food.celsius, target)) return true;
  }
  return rise > SAME_FOOD && isLikePit(seen, unseenMs > LONG_GAP_MS ? NOISE : SAME_AIR);
}

/** This close to the pit, too little heat flows for food to gain over a degree since `earlier`, half a minute ago. */
export const isCreepingUpOnPit = (seen: Seen, earlier: Seen): boolean =>
  isPitOfAir(seen.pit) && isLikePit(seen, SAME_FOOD) && seen.celsius - earlier.celsius > 1;

/** Whether a probe that is on its way to `heading` will end in the air. */
export const isBoundForAir = (heading: number, { pit }: Seen): boolean =>
  heading > HOTTEST_FOOD || (isPitOfAir(pit) && heading > pit - SAME_FOOD);
