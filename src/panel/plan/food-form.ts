import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { missedMinimum } from '../cook/plans.ts';
import { minimumFact } from '../cook/probe-facts.ts';
import { foodPath, request } from '../core/api.ts';
import { type FoodJson, foodName, type PresetJson, pitName, presetName } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { factLine } from '../ui/facts.ts';
import { choiceField, field, formError, type Options, submit } from '../ui/form.ts';
import { icon } from '../ui/icons.ts';
import { confirmed, redraw } from '../ui/sheet.ts';
import { act } from '../ui/toast.ts';
import { changing } from './changes.ts';
import type { FoodDraft } from './food-draft.ts';
import { acceptsHeat, ceilingField, planEditor } from './plan-editor.ts';
import { presetTile } from './preset-tiles.ts';
import { choosable, probeOptions } from './probes.ts';

function endings(food: FoodJson, close: () => void): TemplateResult {
  const [path, name] = [foodPath(food.id), foodName(food)];
  const remove = act(async () => {
    const question = t('panel.plan.food.deleteQuestion', { name });
    if (await confirmed(question, t('panel.plan.food.deleting'), t('panel.common.delete')))
      await request('DELETE', path).then(close);
  });
  const finish = act(async () => {
    const question = t('panel.plan.food.finishQuestion', { name });
    if (await confirmed(question, t('panel.plan.food.finishing'), t('panel.plan.food.finish')))
      await request('POST', `${path}/finish`).then(close);
  });
  return html`<div class="actions even">
    <button type="button" class="danger" @click=${remove}>${icon('bin')}${t('panel.common.delete')}</button>
    ${food.phase === 'finished' ? nothing : html`<button type="button" class="tonal" @click=${finish}>${icon('check')}${t('panel.plan.food.finish')}</button>`}
  </div>`;
}

/** First the cut is chosen. Then its plan is on show, open to change, and one more tap arms it. */
export class FoodForm {
  readonly #draft: FoodDraft;
  /** Of the food that is edited. */
  readonly #id: string | undefined;
  #isChoosing: boolean;

  constructor(draft: FoodDraft, id?: string) {
    this.#draft = draft;
    this.#id = id;
    this.#isChoosing = id === undefined && draft.plan.steps.length === 0;
  }

  render(close: () => void, state: StateJson): unknown {
    const food = state.cook?.foods.find(({ id }) => id === this.#id);
    if (this.#id && !food) return html`<p class="placeholder">${t('panel.plan.gone')}</p>`;
    const preset = state.presets.find(({ id }) => id === this.#draft.presetId);
    return this.#isChoosing ? this.#cuts(state, preset) : this.#form(close, state, food, preset);
  }

  #show(isChoosing: boolean): void {
    this.#isChoosing = isChoosing;
    [...document.querySelectorAll('.sheet-body')].at(-1)?.scrollTo(0, 0);
    redraw();
  }

  #cuts({ presets }: StateJson, before: PresetJson | undefined): TemplateResult {
    const choose = (preset?: PresetJson): void => {
      // The cut that it already is keeps the plan as the user has made it.
      if (!preset || preset !== before) this.#draft.choose(preset, before);
      this.#show(false);
    };
    return html`<div class="tiles" role="group" aria-label=${t('panel.common.food')}>
      <button type="button" class="tile own" @click=${() => choose()}>${t('panel.plan.food.own')}</button>
      ${presets.filter(({ mode }) => mode === 'fixed').map((preset) => presetTile(preset, preset === before, () => choose(preset)))}
    </div>`;
  }

  async #save(close: () => void): Promise<void> {
    const draft = this.#draft;
    const body = this.#id ? draft.changes() : draft.parse();
    if (!(await acceptsHeat(draft.plan))) return;
    if (!this.#id) await request('POST', 'api/v1/cook/foods', body);
    else if (Object.keys(body).length > 0) await request('PATCH', foodPath(this.#id), body);
    close();
  }

  #form(close: () => void, state: StateJson, food: FoodJson | undefined, preset: PresetJson | undefined): unknown {
    const draft = this.#draft;
    const minimum = missedMinimum(draft.plan.pullCelsius, preset);
    const probes: Options<string> = [
      ['', t('panel.cook.food.noProbe')],
      ...probeOptions(state, choosable(state), this.#id),
    ];
    const pits = state.cook?.pits.map((pit) => [pit.id, pitName(pit)] as const) ?? [];
    const verb = food ? 'panel.common.save' : state.cook ? 'panel.cook.addFood' : 'panel.common.startCook';
    return html`<form @submit=${submit(() => this.#save(close))}>
      <div class="card-head">
        <h3 class="grow">${preset ? shortName(presetName(preset)) : t('panel.plan.food.own')}</h3>
        <button type="button" @click=${() => this.#show(true)}>${t('panel.plan.food.otherCut')}</button>
      </div>
      ${planEditor(draft.plan, food)}
      <div class="pair">
        ${field(t('panel.common.name'), 'name', draft.name, { typed: changing(draft, 'name') })}
        ${field(t('panel.plan.inUnit', { label: t('panel.plan.food.weight'), unit: draft.weightUnit }), 'weightKg', draft.weight, { keys: 'decimal', typed: changing(draft, 'weight') })}
      </div>
      ${choiceField(t('panel.plan.probe'), probes, draft.probe, changing(draft, 'probe'))}
      ${pits.length > 1 ? choiceField(t('panel.common.pit'), [['', t('panel.plan.food.anyPit')], ...pits], draft.pitId, changing(draft, 'pitId')) : nothing}
      <details>
        <summary>${t('panel.plan.food.more')}</summary>
        ${choiceField(t('panel.plan.food.secondProbe'), probes, draft.secondProbe, changing(draft, 'secondProbe'))}
        ${ceilingField(draft.plan)}
        ${field(t('panel.plan.food.notice', { unit: draft.unit }), 'preAlertOffset', draft.notice, { keys: 'decimal', typed: changing(draft, 'notice') })}
      </details>
      ${food && endings(food, close)}
      <div class="sheet-foot">
        <div role="status">${minimum === null ? nothing : factLine(minimumFact(minimum))}</div>
        ${formError}
        <div class="actions"><button class="filled">${t(verb)}</button></div>
      </div>
    </form>`;
  }
}
