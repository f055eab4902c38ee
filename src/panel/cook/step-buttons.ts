import { html, nothing, type TemplateResult } from 'lit';
import { MINUTE } from '../../common/clock.ts';
import { foodPath, request } from '../core/api.ts';
import { clockTime } from '../core/format.ts';
import { live } from '../core/live.ts';
import { type FoodJson, foodName, type StepJson } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';
import { confirmed } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';
import { STEP_ICONS, stepName, stepText } from './plans.ts';

const UNDO_MS = 10 * MINUTE;

/** Fast food is asked to come off before its pull is due, so that it coasts there. */
export const isAskedFor = ({ id, dueAt }: StepJson): boolean =>
  dueAt !== null || Boolean(live.state?.alerts.some(({ type, stepId }) => type === 'pull_now' && stepId === id));

/** A step that is not due asks first: done by accident, it would take its alarm with it. */
export async function mayAdvance(food: FoodJson, step: StepJson): Promise<boolean> {
  if (isAskedFor(step)) return true;
  const [name, verb] = [foodName(food), t(`step.done.${step.action}`)];
  return step.action === 'hold'
    ? confirmed(t('panel.cook.step.endHoldQuestion', { name }), t('panel.cook.step.endingHold'), verb)
    : confirmed(
        t('panel.cook.step.earlyQuestion', { name }),
        t('panel.cook.step.early', { step: stepText(food, step) }),
        verb,
      );
}

export function stepButton(food: FoodJson, step: StepJson): TemplateResult {
  const advance = async (): Promise<void> => {
    if (await mayAdvance(food, step)) await request('POST', `${foodPath(food.id)}/advance`, { stepId: step.id });
  };
  return html`<button class="large ${isAskedFor(step) ? 'filled' : 'tonal'}" @click=${act(advance)}>
    ${icon(STEP_ICONS[step.action])}${t(`step.done.${step.action}`)}
  </button>`;
}

/** The step that Undo would take back. None once the food has moved on without it, as when it was finished by hand. */
export function lastDone({ steps }: FoodJson): (StepJson & { doneAt: string }) | null {
  const step = steps.findLast(({ doneAt }) => doneAt !== null);
  const doneAt = step?.doneAt;
  if (!doneAt || steps.some(({ skippedAt }) => skippedAt !== null && skippedAt > doneAt)) return null;
  return { ...step, doneAt };
}

export const undoButton = (food: FoodJson): TemplateResult =>
  html`<button type="button" @click=${act(() => request('POST', `${foodPath(food.id)}/undo`))}>${icon('undo')}${t('panel.cook.step.undo')}</button>`;

export function justDone(food: FoodJson, now: number): ReturnType<typeof lastDone> {
  const step = lastDone(food);
  return step && now - Date.parse(step.doneAt) < UNDO_MS ? step : null;
}

/** It follows from the cook, not from the tap, so it is there on every phone, and after a tap on a push. */
export function undoLine(food: FoodJson, now: number): unknown {
  const step = justDone(food, now);
  if (!step) return nothing;
  const text = t('panel.cook.step.doneAt', { step: stepName(step), time: clockTime(step.doneAt) });
  return html`<div class="undo"><small class="grow">${text}</small>${undoButton(food)}</div>`;
}
