import { spanToCelsius } from '../../common/temperature.ts';
import { keyOf } from '../cook/series.ts';
import { display, number, spanInUnit } from '../core/format.ts';
import type { FoodJson, PlannedStep, PresetJson, ProbeRef } from '../core/names.ts';
import { numberIn } from '../ui/form.ts';
import { changedFields } from './changes.ts';
import { PlanDraft, type TypedPlan } from './plan-draft.ts';
import { nameAfter } from './preset-tiles.ts';
import { probeOf } from './probes.ts';

const KG_PER_POUND = 0.45359237;
const MAX_WEIGHT = 500;
const DEFAULT_NOTICE = 5;

/** As the API takes it. */
interface FoodFields extends TypedPlan {
  readonly name: string | null;
  readonly presetId: string | null;
  readonly weightKg: number | null;
  readonly preAlertOffset: number;
  readonly pitId: string | null;
  readonly probes: readonly ProbeRef[];
}

/** The same food once more: without its probes, and with nothing done yet. */
export function anotherOf(food: FoodJson, presets: readonly PresetJson[]): FoodFields {
  const { name, weightKg, unit, below, preAlertOffset } = food;
  const steps = food.steps.map(
    ({ action, temperature, minutes, above, text, wake }): PlannedStep => ({
      ...{ action, temperature, minutes, above, text, wake },
    }),
  );
  const presetId = presets.some(({ id }) => id === food.presetId) ? food.presetId : null;
  return { name, presetId, weightKg, unit, steps, below, preAlertOffset, pitId: null, probes: [] };
}

export const newFood = (probes: readonly ProbeRef[]): FoodFields => ({
  ...{ name: null, presetId: null, weightKg: null, pitId: null, preAlertOffset: DEFAULT_NOTICE },
  ...{ unit: display.unit, steps: [], below: null, probes },
});

/** A food while it is being edited. */
export class FoodDraft {
  readonly unit = display.unit;
  readonly weightUnit = display.unit === 'F' ? 'lb' : 'kg';
  name: string;
  presetId: string | null;
  plan: PlanDraft;
  weight: string;
  notice: string;
  /** Keys, or empty for none. */
  probe: string;
  secondProbe: string;
  pitId: string;
  readonly #given: FoodFields;
  readonly #shown: { readonly weight: string; readonly notice: string };
  readonly #atFirst: FoodFields;

  constructor(given: FoodFields) {
    this.#given = given;
    this.name = given.name ?? '';
    this.presetId = given.presetId;
    this.plan = new PlanDraft(given);
    this.weight = given.weightKg === null ? '' : number(given.weightKg / this.#kgPerUnit, 2);
    this.notice = number(spanInUnit(spanToCelsius(given.preAlertOffset, given.unit)));
    [this.probe = '', this.secondProbe = ''] = given.probes.map(keyOf);
    this.pitId = given.pitId ?? '';
    this.#shown = { weight: this.weight, notice: this.notice };
    this.#atFirst = this.parse();
  }

  get #kgPerUnit(): number {
    return this.weightUnit === 'lb' ? KG_PER_POUND : 1;
  }

  /** Without a preset, the plan is the user's own. */
  choose(preset: PresetJson | undefined, before: PresetJson | undefined): void {
    this.name = nameAfter(this.name, before, preset);
    this.presetId = preset?.id ?? null;
    if (preset) this.plan = new PlanDraft(preset);
    else if (this.plan.steps.length === 0) this.plan = PlanDraft.blank();
  }

  /** Throws a `FieldError` for a field that cannot be read. */
  parse(): FoodFields {
    const plan = this.plan.parse();
    const noticeC =
      this.notice === this.#shown.notice
        ? spanToCelsius(this.#given.preAlertOffset, this.#given.unit)
        : spanToCelsius(numberIn('preAlertOffset', this.notice, 0, 100), this.unit);
    return {
      ...{ name: this.name.trim() || null, presetId: this.presetId, weightKg: this.#weightKg(), ...plan },
      preAlertOffset: Number((noticeC / spanToCelsius(1, plan.unit)).toFixed(2)),
      pitId: this.pitId || null,
      probes: [...new Set([this.probe, this.secondProbe])].filter(Boolean).map(probeOf),
    };
  }

  /** Temperatures never go without their unit. */
  changes(): Partial<FoodFields> {
    const now = this.parse();
    const changed = changedFields(this.#atFirst, now);
    const hasTemperatures = ['steps', 'below', 'preAlertOffset'].some((key) => key in changed);
    return hasTemperatures ? { ...changed, unit: now.unit } : changed;
  }

  #weightKg(): number | null {
    if (this.weight === this.#shown.weight) return this.#given.weightKg;
    if (!this.weight.trim()) return null;
    return Number((numberIn('weightKg', this.weight, 0.1, MAX_WEIGHT) * this.#kgPerUnit).toFixed(3));
  }
}
