import { html, nothing, type TemplateResult } from 'lit';
import { live as asShown } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import { isPending, STEP_ICONS, stepName, stepText } from '../cook/plans.ts';
import { lastDone, undoButton } from '../cook/step-buttons.ts';
import { clockTime, degrees } from '../core/format.ts';
import type { FoodJson, StepJson } from '../core/names.ts';
import { t } from '../core/texts.ts';
import { field } from '../ui/form.ts';
import { type IconName, icon } from '../ui/icons.ts';
import { confirmed, redraw } from '../ui/sheet.ts';
import { changing } from './changes.ts';
import { type Action, degreesName, type PlanDraft, type StepDraft } from './plan-draft.ts';

const BOILING_C = 100;
const ONLY_ONCE: readonly Action[] = ['pull', 'hold'];
const SWITCHED: readonly Action[] = ['wrap', 'hold'];

const toggle = (step: StepDraft, key: 'on' | 'wake'): TemplateResult =>
  html`<input type="checkbox" role="switch" .checked=${asShown(step[key])} @change=${() => changing(step, key)(!step[key])}>`;

function tool(name: IconName, label: string, work: () => void): TemplateResult {
  const press = (): void => {
    work();
    redraw();
  };
  return html`<button type="button" class="round" aria-label=${label} @click=${press}>${icon(name)}</button>`;
}

function fields(step: StepDraft, position: number): TemplateResult {
  const kind = step.action === 'hold' || step.action === 'rest' ? step.action : 'other';
  return html`${step.action === 'custom' ? field(t('panel.plan.step.text'), `steps.${position}.text`, step.text, { typed: changing(step, 'text') }) : nothing}
    <div class="step-fields">
      ${step.degrees.field(t(`panel.plan.step.degrees.${kind}`), degreesName(step, position))}
      ${field(t(kind === 'other' ? 'panel.plan.step.after' : 'panel.plan.step.lasting'), `steps.${position}.minutes`, step.minutes, { keys: 'decimal', typed: changing(step, 'minutes') })}
      <label class="field wake-switch"><span>${t('panel.plan.step.wake')}</span>${toggle(step, 'wake')}</label>
    </div>`;
}

function openStep(draft: PlanDraft, step: StepDraft, canMoveUp: boolean): TemplateResult {
  const [position, name] = [draft.included.indexOf(step), stepName({ action: step.action, text: null })];
  const title = html`<b class="grow">${step.on ? `${position + 1}. ` : ''}${name}</b>`;
  const up = canMoveUp ? tool('up', t('panel.plan.step.earlier', { step: name }), () => draft.moveUp(step)) : nothing;
  const isOnlyStep = draft.steps.length === 1 && draft.below.text === '';
  return html`<div class="step ${step.on ? '' : 'quiet'}" role="group" aria-label=${name}>
    <div class="step-head">
      ${icon(STEP_ICONS[step.action])}
      ${
        SWITCHED.includes(step.action)
          ? html`<label class="grow">${title}${toggle(step, 'on')}</label>${up}`
          : html`${title}${up}${isOnlyStep ? nothing : tool('bin', t('panel.plan.step.remove', { step: name }), () => draft.remove(step))}`
      }
    </div>
    ${step.on ? fields(step, position) : nothing}
  </div>`;
}

function pastStep(food: FoodJson, step: StepJson, position: number): TemplateResult {
  const what = step.doneAt ? t('panel.plan.step.done', { time: clockTime(step.doneAt) }) : t('panel.plan.step.skipped');
  return html`<div class="step step-head">
    <span class=${step.doneAt ? 'good' : 'quiet'}>${icon(step.doneAt ? 'check' : 'off')}</span>
    <span class="grow">${position + 1}. ${stepText(food, step)}<small>${what}</small></span>
    ${lastDone(food)?.id === step.id ? undoButton(food) : nothing}
  </div>`;
}

function addStep(draft: PlanDraft): TemplateResult {
  const actions = (Object.keys(STEP_ICONS) as Action[]).filter(
    (action) => !ONLY_ONCE.includes(action) || !draft.steps.some((step) => step.action === action),
  );
  const add = ({ target }: Event): void => {
    const select = target as HTMLSelectElement;
    if (select.value) draft.add(select.value as Action);
    select.value = '';
    redraw();
  };
  return html`<select class="add-step" aria-label=${t('panel.plan.step.add')} @change=${add}>
    <option value="">+ ${t('panel.plan.step.add')}</option>
    ${actions.map((action) => html`<option value=${action}>${stepName({ action, text: null })}</option>`)}
  </select>`;
}

/** With `food`, the steps that are behind it are shown and cannot be changed. */
export function planEditor(draft: PlanDraft, food?: FoodJson): TemplateResult {
  const pastOf = (step: StepDraft | undefined): StepJson | undefined =>
    food?.steps.find((each) => each.id === step?.id && !isPending(each));
  const row = (step: StepDraft, place: number): TemplateResult => {
    const [past, before] = [pastOf(step), draft.steps[place - 1]];
    if (food && past) return pastStep(food, past, draft.included.indexOf(step));
    const staysPut = step.action === 'hold' || step.action === 'pull';
    return openStep(draft, step, before !== undefined && !pastOf(before) && !staysPut);
  };
  return html`<div class="steps">${repeat(draft.steps, (step) => step, row)}${addStep(draft)}</div>`;
}

export const ceilingField = (draft: PlanDraft): TemplateResult =>
  draft.below.field(t('panel.plan.ceiling'), 'below', t('panel.plan.ceilingHint'));

/** Asks about a typed temperature that food cannot reach, which is most often one in the other unit. */
export async function acceptsHeat(draft: PlanDraft): Promise<boolean> {
  const typed = draft.included.flatMap((step) => (step.degrees.isTyped && step.degrees.celsius) || []);
  const hottest = Math.max(...typed);
  if (hottest <= BOILING_C + 0.01) return true;
  return confirmed(
    t('panel.plan.boilingQuestion', { degrees: degrees(hottest) }),
    t('panel.plan.boiling', { degrees: degrees(BOILING_C) }),
    t('panel.plan.keep'),
  );
}
