/** `finishing` follows a stall. `resting` begins once the food is off the heat, and `holding` if it is held then. */
export const PHASES = ['heating', 'stall', 'finishing', 'done', 'resting', 'probe_out', 'holding'] as const;
export type Phase = (typeof PHASES)[number];

/** `at_risk`: the finish is in time, but the late end of its range is not. */
export const SERVE_VERDICTS = ['on_time', 'at_risk', 'late'] as const;
export type ServeVerdict = (typeof SERVE_VERDICTS)[number];

export interface Finish {
  readonly at: number;
  /** The ends of the 80 % range. */
  readonly earliestAt: number;
  readonly latestAt: number;
  /** The readings say little yet, so the time may still move a long way. */
  readonly rough: boolean;
}

/** When to take fast food off the heat so that it coasts to its target. */
export interface PullAdvice {
  readonly celsius: number;
  readonly at: number;
}

export interface ServePlan {
  readonly verdict: ServeVerdict;
  readonly restSeconds: number;
  /** The finish and the rest. `null` when there is no finish in sight. */
  readonly readyAt: number | null;
  /** Time to spare; negative when late. */
  readonly spareSeconds: number | null;
}

/** What is going on with the food on one probe, and what is to come. */
export interface Outlook {
  readonly phase: Phase;
  /** °C an hour. */
  readonly ratePerHour: number | null;
  /** `null` once done, and while the pit is too cool. */
  readonly finish: Finish | null;
  readonly pitTooCool: boolean;
  readonly pull: PullAdvice | null;
  /** The highest temperature so far, once the food is done or resting. */
  readonly restPeakCelsius: number | null;
  /** When the next step that goes by temperature should fall due, if that is not the pull. */
  readonly stepAt: number | null;
  /** When a held food will have cooled to its limit. `null` while it is not cooling. */
  readonly holdsUntil: number | null;
  /** `null` without a serve time. */
  readonly serve: ServePlan | null;
}
