import type { Unit } from '../../common/temperature.ts';
import type { ProbeRef } from './probe.ts';
import type { TargetSettings } from './target.ts';

export interface Pit {
  readonly id: string;
  readonly name: string | null;
  readonly probe: ProbeRef;
  readonly presetId: string | null;
  /** Of `low`, `high`, `setPoint` and `preAlertOffset`. */
  readonly unit: Unit;
  readonly low: number | null;
  readonly high: number | null;
  /** What the user aims for, if the limits were given as a margin around it. */
  readonly setPoint: number | null;
  readonly preAlertOffset: number;
  readonly reminderIntervalSecs: number;
  /** Nobody assigned its probe: it has only read like a pit. */
  readonly guessed: boolean;
  /** The target that it was set up with, which must read back exactly. `null` once it is changed another way. */
  readonly asTarget: TargetSettings | null;
}

/** Around a set point. A charcoal pit that is well run swings by about this much. */
export const DEFAULT_MARGIN: Readonly<Record<Unit, number>> = { C: 15, F: 25 };
