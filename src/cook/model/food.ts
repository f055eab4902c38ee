import { toCelsius, type Unit } from '../../common/temperature.ts';
import { type ProbeRef, sameProbe } from './probe.ts';
import { isPending, type Step } from './step.ts';
import type { TargetSettings } from './target.ts';

/**
 * `finishing` follows a stall. `done`: the pull is due, and the food is still on the heat as far as anyone knows.
 * `resting` and `holding` are off the heat with steps to come, and `finished` has none left.
 */
export const FOOD_PHASES = ['heating', 'stall', 'finishing', 'done', 'resting', 'holding', 'finished'] as const;
export type FoodPhase = (typeof FOOD_PHASES)[number];

/** A time in which a probe was in a food. */
export interface Placement extends ProbeRef {
  readonly from: number;
  /** `null` until the probe is given to something else. */
  readonly to: number | null;
}

export interface Food {
  readonly id: string;
  readonly name: string | null;
  /** The cut. */
  readonly presetId: string | null;
  readonly weightKg: number | null;
  /** Only where the user has said. `pitOf` gives the likely one otherwise. */
  readonly pitId: string | null;
  /** Of its steps, `below` and `preAlertOffset`. */
  readonly unit: Unit;
  readonly steps: readonly Step[];
  /** A ceiling, as for cheese in cold smoke. */
  readonly below: number | null;
  readonly preAlertOffset: number;
  readonly reminderIntervalSecs: number;
  readonly phase: FoodPhase;
  readonly startedAt: number;
  /** When it came off the heat, by the user's word or by its readings. */
  readonly offAt: number | null;
  readonly endedAt: number | null;
  readonly placements: readonly Placement[];
  /** The target that it was set up with, which must read back exactly. `null` once it is changed another way. */
  readonly asTarget: TargetSettings | null;
}

export const probesOf = ({ placements }: Food): Placement[] => placements.filter(({ to }) => to === null);
export const isOnProbe = (food: Food, probe: ProbeRef): boolean =>
  food.placements.some((placement) => placement.to === null && sameProbe(probe, placement));

export const celsiusOf = ({ unit }: { unit: Unit }, value: number | null | undefined): number | null =>
  value == null ? null : toCelsius(value, unit);

export const pullOf = ({ steps }: Food): Step | undefined => steps.find(({ action }) => action === 'pull');
export const pullCelsius = (food: Food): number | null => celsiusOf(food, pullOf(food)?.temperature);
export const pendingHold = ({ steps }: Food): Step | undefined =>
  steps.find((step) => step.action === 'hold' && isPending(step));

/** The step that the user should do now. */
export const dueStep = ({ steps }: Food): Step | undefined =>
  steps.findLast((step) => isPending(step) && step.dueAt !== null);

/** The step that is due, or else the next one. */
export const currentStep = (food: Food): Step | undefined => dueStep(food) ?? food.steps.find(isPending);

/** Whether it still needs the fire. */
export const isCooking = ({ phase }: Food): boolean =>
  phase === 'heating' || phase === 'stall' || phase === 'finishing';

export const isFinished = ({ phase }: Food): boolean => phase === 'finished';
