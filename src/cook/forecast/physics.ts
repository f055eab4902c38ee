export const ROOM = 20;
export const BOILING = 100;

/** Water's vapour pressure grows by this share a degree, and evaporation with it. */
export const VAPOUR_GROWTH = 0.045;
/** From here on a cook may decide that the food has stalled. */
export const STALL_FROM = 66;
/** The share of evaporation that a wrap lets through. */
export const WRAP_LEAK = 0.25;
/** In heating times, how long a draught or a hot spot lasts. */
export const GAIN_MEMORY = 0.5;

/** By how many degrees evaporation makes the pit seem cooler to food of wetness 1. */
export const evaporationAt = (outerCelsius: number): number =>
  45 * Math.exp(VAPOUR_GROWTH * (Math.min(outerCelsius, 2 * BOILING) - 70));

/** The wetness of food that stalls at this temperature in a pit of 115 °C. */
export const wetnessOfStall = (celsius: number): number => (115 - celsius) / evaporationAt(celsius);

/** The share of a gap that closes in so many time constants. Close to 1 − e^−x, and much faster to compute. */
export const closes = (x: number): number => 1 - 1 / (1 + x * (1 + x * (0.5 + x / 6)));

/** What stays the same through a cook. */
export interface Build {
  /** The time constant with which the pit would heat the food if it were dry. */
  readonly heatingSeconds: number;
  /** The time constant with which the core follows the outer layer. */
  readonly lagSeconds: number;
  readonly waterCelsius: number;
}

/** Food as two temperatures: the pit heats an outer layer, evaporation cools it, and the core follows. */
export class Food {
  readonly build: Build;
  outer = 0;
  core = 0;
  /** About 1 for fresh meat in the open, 0 for sealed or dry. */
  wetness = 0;
  /** The share by which more heat arrives than the pit's temperature explains. */
  gain = 0;

  constructor(build: Build) {
    this.build = build;
  }

  /** Lets time pass. Stable for a step of any length. */
  heat(seconds: number, pit: number): void {
    const { heatingSeconds, lagSeconds, waterCelsius } = this.build;
    const cooling = this.wetness * evaporationAt(this.outer);
    const stiffness = 1 + this.gain + VAPOUR_GROWTH * cooling;
    const balance = ((pit - this.outer) * (1 + this.gain) - cooling) / stiffness;
    const rise = balance * closes((stiffness * seconds) / heatingSeconds);
    this.core += (this.outer + rise / 2 - this.core) * closes(seconds / lagSeconds);
    this.outer += rise;
    this.wetness = Math.max(0, this.wetness - (cooling * seconds) / (heatingSeconds * waterCelsius));
  }
}
