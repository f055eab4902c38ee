import { MINUTE } from '../time.ts';

/**
 * From when a trouble shows plainly on the probes until the phone must have rung, in seconds. They come from what the
 * food can bear and what can be told apart, and not from the program. A poll and the time to deliver are added.
 */
export const DEADLINES = {
  /** A steak gains some 5 °C in this time. It leaves a minute to doubt a leap. */
  done: 90,
  'step due': 90,
  timer: 5,
  /** Food has hours under 60 °C before it is unsafe, but the limit is the user's own. */
  'hold too cold': 3 * MINUTE,
  /** An open lid explains up to five minutes under the user's limit. */
  underLimit: 6 * MINUTE,
  /** Nothing harmless explains heat, and it burns food in minutes. */
  overLimit: 3 * MINUTE,
  /** A pit that only wanders past a limit harms nothing soon. */
  'out of range': 10 * MINUTE,
  /** With no limit it takes a trend. Coals can still be revived, and the meat has lost little. */
  coldPit: 15 * MINUTE,
  coolingFood: 15 * MINUTE,
  hotPit: 5 * MINUTE,
  /** A cook may take a probe out for a few minutes, to turn or wrap the food. */
  'probe out': 5 * MINUTE,
  'probe unplugged': 2 * MINUTE,
  /** The documented grace of a minute, after the last value has expired. */
  'link lost': 3 * MINUTE,
  /** A link that has dropped within the hour will probably be back. */
  lostAgain: 11 * MINUTE,
  /** Longer than the slowest swing of a pit, and than any pause of food that is below its stall. */
  frozen: 45 * MINUTE,
  /** An alarm that nobody has answered comes again, at the slowest documented pace. */
  repeat: 16 * MINUTE,
  /** Battery and propane, which need a push but no alarm. */
  supplies: 2 * MINUTE,
};

/** °C past a limit of the user's, for a ring to be owed. */
export const CLEARLY = 3;
/** °C. Thermometers round, and so does a temperature typed in °F. */
export const ROUNDING = 1;
/** A pit this cold, and this far under its set point, cooks nothing. */
export const COLD_PIT = { under: 80, fallen: 30 };
/** °C. A stall sags by a degree or two. */
export const FOOD_FALL = 5;
/** On a hot grill such a rise may be the cook's own doing. */
export const HOT_PIT = { risen: 100, setAtMost: 180 };
/** °C further from the set point than when its alarm was acknowledged. */
export const MUCH_WORSE = 50;
/** A trouble may ring this often, if it has grown by this many °C each time. */
export const RINGS = { most: 4, worseBy: 3 };
