import { MINUTE } from '../../common/clock.ts';
import { toCelsius, type Unit } from '../../common/temperature.ts';
import { degrees, duration, inUnit, number } from '../core/format.ts';
import type { FoodJson, PitJson, PlannedStep, PresetJson, StepJson } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import type { IconName } from '../ui/icons.ts';

// Reading and wording the plan of a food or a preset, and the limits of a pit.

export interface Plan {
  readonly unit: Unit;
  readonly steps: readonly PlannedStep[];
  readonly below: number | null;
}

export const STEP_ICONS: Record<PlannedStep['action'], IconName> = {
  wrap: 'wrapped',
  unwrap: 'wrapped',
  flip: 'again',
  sear: 'flame',
  sauce: 'drop',
  pull: 'upload',
  rest: 'pause',
  hold: 'plate',
  custom: 'flag',
};

export const celsiusOf = ({ unit }: { unit: Unit }, value: number | null | undefined): number | null =>
  value == null ? null : toCelsius(value, unit);

export const isPending = ({ doneAt, skippedAt }: StepJson): boolean => doneAt === null && skippedAt === null;
export const nextStep = ({ steps, next }: FoodJson): StepJson | undefined =>
  steps.find(({ id }) => id === next?.stepId);

export const pullCelsius = (plan: Plan): number | null =>
  celsiusOf(plan, plan.steps.find(({ action }) => action === 'pull')?.temperature);

/** Whether something that is still to come can only be seen from its temperature. */
export const needsProbe = ({ phase, steps, below, offAt }: FoodJson): boolean =>
  phase !== 'finished' &&
  ((below !== null && offAt === null) ||
    steps.some((step) => isPending(step) && step.dueAt === null && (step.temperature ?? step.above) !== null));

export const lacksProbe = (food: FoodJson): boolean => food.probes.length === 0 && needsProbe(food);

export const stepName = ({ action, text }: Pick<PlannedStep, 'action' | 'text'>): string =>
  action === 'custom' && text ? shortName(text) : t(`panel.cook.step.name.${action}`);

/** As "Wrap at 74 °C" or "Rest for 15 min". */
export function stepText(plan: { unit: Unit }, step: PlannedStep): string {
  const celsius = celsiusOf(plan, step.temperature ?? step.above);
  const by = celsius === null ? 'minutes' : step.minutes === null ? 'degrees' : 'either';
  const values = { step: stepName(step), degrees: degrees(celsius ?? 0), span: duration((step.minutes ?? 0) * MINUTE) };
  if (step.action === 'hold') return t(by === 'degrees' ? 'panel.cook.step.hold' : 'panel.cook.step.timedHold', values);
  return t(step.action === 'rest' ? `panel.cook.step.ends.${by}` : `panel.cook.step.due.${by}`, values);
}

/** Empty without limits. */
export function limitsText(pit: Pick<PitJson, 'unit' | 'low' | 'high'>): string {
  const [low, high] = [celsiusOf(pit, pit.low), celsiusOf(pit, pit.high)];
  if (high === null) return low === null ? '' : `≥\u00a0${degrees(low)}`;
  return low === null ? `≤\u00a0${degrees(high)}` : `${number(inUnit(low))}–${degrees(high)}`;
}

/** The USDA's minimum in °C, if the food comes off under it. */
export function missedMinimum(pull: number | null, preset: PresetJson | undefined): number | null {
  const minimum = preset?.safeMinimumC ?? null;
  return pull !== null && minimum !== null && pull < minimum - 0.01 ? minimum : null;
}
