// What the readings have shown so far, and a restart must not forget. It is stored as JSON, so its names are part of
// the file format. Temperatures are °C, and coarse so that it is seldom written. Times are the cook's elapsed time.

export interface FoodMemory {
  /** Whether a probe has given a temperature for it. */
  readonly seen: boolean;
  /** When it was set up, or its plan or probe last changed. */
  readonly editedAt: number | null;
  /** When the user last acknowledged a step that was due. */
  readonly answeredAt: number | null;
  /** A probe seems to be out. The last minutes alone, which a restart reads first, may not show that. */
  readonly isOut: boolean;
  /** The user has acknowledged that its probe is out or unplugged, and it still is. */
  readonly knownBlind: boolean;
  /** The user has acknowledged "done, or the probe is out", and it was the probe. */
  readonly knownOut: boolean;
  /** When it last had a temperature that was believed, once it has none. */
  readonly blindSince: number | null;
  /** The clock was set by `ms` while a step's minutes were counting from the time of day `from`. */
  readonly clockSet: { readonly from: number; readonly ms: number } | null;
  /** The hottest since a probe was last moved. */
  readonly peak: number | null;
  /** When a probe was last moved. It takes some minutes to settle. */
  readonly movedAt: number | null;
  /** The peak that it has cooled from before it was done, until it is back there. */
  readonly cooledFrom: number | null;
  readonly stalledAtCelsius: number | null;
  readonly stalls: number;
  /** The advice to take it off early, once given. */
  readonly advice: { readonly celsius: number; readonly at: number } | null;
  /** It jumped to its pull temperature, as a probe does that falls into a cool pit. */
  readonly unsure: boolean;
  /** Since when it has been over its pull temperature, or the top of its range. */
  readonly exceededAt: number | null;
  /** The highest temperature, once it is past that. */
  readonly restPeak: number | null;
  /** Once done: the lowest temperature since, and when it first fell well under the pull. */
  readonly trough: number | null;
  readonly setBackAt: number | null;
  /** Once done: its probe has been in something far colder. */
  readonly wasCold: boolean;
}

export const NEW_FOOD: FoodMemory = {
  ...{
    seen: false,
    editedAt: null,
    answeredAt: null,
    isOut: false,
    knownBlind: false,
    knownOut: false,
    blindSince: null,
    clockSet: null,
  },
  ...{ peak: null, movedAt: null, cooledFrom: null, stalledAtCelsius: null, stalls: 0, advice: null },
  ...{ unsure: false, exceededAt: null, restPeak: null, trough: null, setBackAt: null, wasCold: false },
};

/**
 * One limit of a pit. `firm`: the pit has been well inside, so crossing the limit alerts. `loose`: it has only just
 * come inside, so it must go well outside again. `tripped`: it is outside.
 */
export type Guard = 'firm' | 'loose' | 'tripped';

export interface PitMemory {
  readonly seen: boolean;
  readonly editedAt: number | null;
  /** It has been between its limits. */
  readonly reached: boolean;
  /** It has been over its high limit before it was ever between them. */
  readonly overshot: boolean;
  readonly high: Guard;
  readonly low: Guard | 'warming';
  /** While warming up: the highest multiple of 5 °C so far, and when it got there. */
  readonly peak: number;
  readonly peakAt: number | null;
  readonly exceededAt: number | null;
  /** Without a low limit: the temperature that a failing fire fell under, until it is back. */
  readonly failedUnder: number | null;
  /** Without a high limit: the temperature that it ran away over, until it is back. */
  readonly ranAwayOver: number | null;
  /** It is falling towards its low limit, and this was its temperature when that was seen. */
  readonly fallingAt: number | null;
}

export const NEW_PIT: PitMemory = {
  ...{ seen: false, editedAt: null, reached: false, overshot: false, high: 'firm', low: 'warming', peak: 0 },
  ...{ peakAt: null, exceededAt: null, failedUnder: null, ranAwayOver: null, fallingAt: null },
};

export interface DeviceMemory {
  /** A grill with no propane sensor reads 0, so 0 counts only after a real level. */
  readonly propaneSeen: boolean;
  /** When it last came back from a silence that was longer than the grace. */
  readonly backAt: number | null;
}

export const NEW_DEVICE: DeviceMemory = { propaneSeen: false, backAt: null };

export interface CookMemory {
  /** The time of day less the elapsed time: the sum of all that the clock has been set by. */
  readonly clockSetMs: number;
  /** By id, id and address. */
  readonly foods: Readonly<Record<string, FoodMemory>>;
  readonly pits: Readonly<Record<string, PitMemory>>;
  readonly devices: Readonly<Record<string, DeviceMemory>>;
  /** By `probeKey`: probes whose pit the user has removed, and which are not guessed again. */
  readonly notPits: readonly string[];
}

export const EMPTY_MEMORY: CookMemory = { clockSetMs: 0, foods: {}, pits: {}, devices: {}, notPits: [] };

export type Draft<Memory> = { -readonly [Key in keyof Memory]: Memory[Key] };
