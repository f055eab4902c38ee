import { Refusal } from '../../common/errors.ts';
import { type Message, msg } from '../../locales/message.ts';
import { type PlannedStep, waitsForCooling } from './step.ts';

export const MAX_STEPS = 20;

/** The field of a step that is wrong, and why. */
type Fault = readonly [field: keyof PlannedStep, text: Message];

function faultOfHold(step: PlannedStep, isLast: boolean, hottestBefore: number | null): Fault | null {
  if (step.above === null) return ['above', msg('plan.holdNeedsLimit')];
  if (step.temperature !== null) return ['temperature', msg('plan.holdHasTemperature')];
  if (!isLast) return ['action', msg('plan.holdNotLast')];
  return hottestBefore !== null && step.above >= hottestBefore ? ['above', msg('plan.holdTooHigh')] : null;
}

function faultOf(step: PlannedStep, plan: readonly PlannedStep[], below: number | null): Fault | null {
  const { action, temperature, minutes, above, text } = step;
  const before = plan.slice(0, plan.indexOf(step));
  const temperatures = before.flatMap((earlier) => earlier.temperature ?? []);
  const hottestBefore = temperatures.length > 0 ? Math.max(...temperatures) : null;
  if (action === 'hold') {
    if (below !== null && above !== null && above >= below) return ['above', msg('plan.overCeiling')];
    return faultOfHold(step, step === plan.at(-1), hottestBefore);
  }
  if (above !== null) return ['above', msg('plan.limitWithoutHold')];
  if (action === 'custom' && text === null) return ['text', msg('plan.customNeedsText')];
  if (action === 'pull' && before.some((earlier) => earlier.action === 'pull')) return ['action', msg('plan.twoPulls')];
  if (temperature === null) return minutes === null ? ['temperature', msg('plan.neverDue')] : null;
  if (below !== null && temperature > below) return ['temperature', msg('plan.overCeiling')];
  if (hottestBefore === null) return null;
  if (waitsForCooling(step, plan)) return temperature >= hottestBefore ? ['temperature', msg('plan.restTooHot')] : null;
  // Every later temperature is armed from the start, so this step would fall due before the earlier one.
  return temperature < hottestBefore ? ['temperature', msg('plan.outOfOrder')] : null;
}

/** Refuses a plan with a step that could never fall due, or would fall due out of turn. */
export function checkPlan(plan: readonly PlannedStep[], below: number | null): void {
  if (plan.length > MAX_STEPS) throw new Refusal('invalid_plan', msg('plan.tooManySteps', { max: MAX_STEPS }), 'steps');
  for (const [position, step] of plan.entries()) {
    const [field, problem] = faultOf(step, plan, below) ?? [];
    if (!problem) continue;
    const text = msg('plan.ofStep', { number: position + 1, problem });
    throw new Refusal('invalid_plan', text, `steps.${position}.${field}`);
  }
}
