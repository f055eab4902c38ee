import type { Assumptions, Style } from './assumptions.ts';
import type { Candidate } from './candidate.ts';
import { clamp, evenly, normally } from './numbers.ts';
import { closes, Food, GAIN_MEMORY, ROOM, STALL_FROM, WRAP_LEAK } from './physics.ts';
import type { PitLevel } from './pit-level.ts';

export const FUTURES = 192;
const MOST_STEPS = 160;
/** What a cook adds to the pit once their patience is gone. */
const MORE_HEAT = { barbecue: 8, roast: 20 };
/** The share of cooks who would rather wait a stall out. They step in too, but much later. */
const PATIENT_COOKS = 0.3;
/** Spreads of what no reading can tell, as logarithms. `pace` stands for all that the model leaves out. */
const SPREAD = { wetness: 0.15, water: 0.4, pit: 0.07, pace: 0.22 };

/** What is left to chance in each future. */
const CHANCES = Array.from({ length: FUTURES }, (_, index) => ({
  helps: evenly(index, 0),
  waits: -Math.log(evenly(index, 1)),
  pit: normally(index, 2),
  wetness: normally(index, 3),
  pace: normally(index, 4),
  drying: normally(index, 5),
}));

export interface Scene {
  readonly celsius: number;
  readonly targetCelsius: number;
  readonly pit: PitLevel | null;
  readonly style: Style;
  readonly wrapped: boolean;
}

/** The seconds that one candidate needs to reach the target, in future number `index`. */
export function secondsToTarget(candidate: Candidate, index: number, scene: Scene, assume: Assumptions): number {
  const chance = CHANCES[index % FUTURES];
  if (!chance) return NaN;
  const { targetCelsius, style } = scene;
  const { guess, sealed } = candidate;
  const { heatingSeconds, lagSeconds } = guess;
  const food = new Food({
    heatingSeconds,
    lagSeconds,
    waterCelsius: guess.waterCelsius * Math.exp(SPREAD.water * chance.drying),
  });
  // Between the last reading, which is noisy, and the filter's, which is slow.
  food.core = (scene.celsius + candidate.food.core) / 2;
  food.outer = candidate.food.outer + food.core - candidate.food.core;
  food.gain = candidate.food.gain;
  food.wetness = candidate.food.wetness * Math.exp(SPREAD.wetness * chance.wetness);

  let pit = candidate.pitFor(scene.pit?.recent ?? null);
  let laterPit = pit + 0.25 * chance.pit;
  if (!sealed) {
    const level = scene.pit ? (pit + candidate.pitFor(Math.max(scene.pit.usual, scene.pit.recent))) / 2 : pit;
    laterPit =
      level +
      (clamp(level, style.pitLimits[0], style.pitLimits[1]) - level) / 3 +
      SPREAD.pit * (level - ROOM) * chance.pit;
  }
  laterPit = Math.max(laterPit, targetCelsius + (sealed ? 0.1 : 10));

  let patience =
    heatingSeconds * assume.patience * (chance.waits + (style.slow && chance.helps < PATIENT_COOKS ? 4 : 0));
  const stallFrom = Math.min(STALL_FROM, targetCelsius - 5);

  let elapsed = 0;
  for (let step = 0; step < MOST_STEPS; step++) {
    const seconds = heatingSeconds * 0.01 + elapsed * 0.08;
    const before = food.core;
    pit += (laterPit - pit) * closes(seconds / (0.2 * heatingSeconds));
    food.heat(seconds, pit);
    food.gain *= 1 - closes(seconds / (heatingSeconds * GAIN_MEMORY));
    if (food.core >= targetCelsius) {
      elapsed += seconds * clamp((targetCelsius - before) / (food.core - before), 0, 1);
      break;
    }
    elapsed += seconds;
    if (sealed || food.core < stallFrom || patience < 0) continue;
    patience -= seconds;
    if (patience >= 0) continue;
    if (style.slow && !scene.wrapped) food.wetness *= WRAP_LEAK;
    laterPit += style.slow ? MORE_HEAT.barbecue : MORE_HEAT.roast;
  }
  return elapsed * Math.exp(SPREAD.pace * chance.pace);
}
