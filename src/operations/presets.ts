import { Refusal } from '../common/errors.ts';
import type { Unit } from '../common/temperature.ts';
import { FOOD_DEFAULTS } from '../cook/model/food-commands.ts';
import { newId } from '../cook/model/id.ts';
import { checkPlan } from '../cook/model/plan.ts';
import { builtInPresets, type Preset, presetName, presetTarget, pullTemperatureOf } from '../cook/model/presets.ts';
import { type PlannedStep, plannedStep } from '../cook/model/step.ts';
import { checkTarget, limitsOf, TARGET_DEFAULTS, type TargetSettings } from '../cook/model/target.ts';
import { inUnit } from '../cook/model/units.ts';
import { msg } from '../locales/message.ts';
import { presetTranslations } from '../locales/preset-names.ts';
import type { Document } from '../store/store.ts';
import type { Context } from './context.ts';
import type { Home } from './home.ts';

const MAX_PRESETS = 200;

/** Only the differences are stored, so that untouched presets follow the unit and later releases. */
interface Edits {
  readonly saved: readonly SavedPreset[];
  readonly removed: readonly string[];
}

/** What is left out stays. Without `steps`, `value` moves the plan's pull. */
export type PresetInput = Pick<Preset, 'name' | 'mode' | 'unit' | 'value' | 'low' | 'high'> &
  Partial<Pick<Preset, 'safeMinimumC' | 'steps' | 'below'>>;

/** The first format stored no plans. */
type SavedPreset = Omit<Preset, 'steps' | 'below'> & Partial<Pick<Preset, 'steps' | 'below'>>;

type Plan = Pick<Preset, 'steps' | 'below'>;

/** The plan of `base` with its pull at `value`, and without the steps that then make no sense. */
function planAround(
  { mode, unit, value }: Pick<Preset, 'mode' | 'unit' | 'value'>,
  base: (Plan & Pick<Preset, 'unit'>) | null | undefined,
): Plan {
  if (mode === 'range') return { steps: [], below: null };
  const { steps, below } = inUnit({ ...FOOD_DEFAULTS, unit, ...base }, unit);
  const whole = steps.some(({ action }) => action === 'pull') ? steps : [plannedStep('pull')];
  const moved = whole.map((step) => (step.action === 'pull' ? { ...step, temperature: value } : step));
  const fits = ({ action, temperature, above }: PlannedStep): boolean =>
    value === null || action === 'pull' || (temperature ?? above ?? -Infinity) < value;
  return { steps: moved.filter(fits), below: below !== null && below < (value ?? -Infinity) ? null : below };
}

const withPlan = (saved: SavedPreset): Preset => ({
  ...planAround(
    saved,
    builtInPresets(saved.unit).find(({ id }) => id === saved.id),
  ),
  ...saved,
});

/** A saved preset has translations only while it has its built-in name. */
const hasOwnName = ({ translations }: Preset): boolean => Object.keys(translations).length === 0;

/** Stored translations lack the languages that were added since, so the catalogue's come on top. */
const translated = (preset: Preset): Preset => ({
  ...preset,
  translations: { ...preset.translations, ...presetTranslations(preset.id) },
});

export class Presets {
  readonly #context: Context;
  readonly #home: Home;
  readonly #stored: Document<Edits>;
  /** Every state that a page gets has them all. */
  readonly #byUnit = new Map<Unit, readonly Preset[]>();

  constructor(context: Context, home: Home) {
    this.#context = context;
    this.#home = home;
    this.#stored = context.store.document('presets');
  }

  /** Built-in ones come in round figures of `unit`. */
  all(unit = this.#home.unit): readonly Preset[] {
    const known = this.#byUnit.get(unit);
    if (known) return known;
    const { saved, removed } = this.#edits;
    const edited = saved.map(withPlan).map((preset) => (hasOwnName(preset) ? preset : translated(preset)));
    const byId = new Map([...builtInPresets(unit).map(translated), ...edited].map((preset) => [preset.id, preset]));
    const all = [...byId.values()].filter(({ id }) => !removed.includes(id));
    this.#byUnit.set(unit, all);
    return all;
  }

  get(id: string, unit = this.#home.unit): Preset {
    const preset = this.all(unit).find((preset) => preset.id === id);
    if (!preset) throw new Refusal('not_found', msg('refusal.preset.notFound', { id }));
    return preset;
  }

  /** The target that a preset stands for, labelled in the household's language. */
  target(id: string, unit = this.#home.unit): TargetSettings {
    const target = presetTarget(this.get(id, unit), this.#home.language);
    if (!limitsOf(target)) throw new Refusal('invalid_payload', msg('plan.presetIsTimed'), 'presetId');
    return target;
  }

  /** In the household's language. */
  nameOf(preset: Preset): string {
    return presetName(preset, this.#home.language);
  }

  /** Without an id, adds one. */
  save(id: string | null, input: PresetInput): Preset {
    const before = id === null ? null : this.get(id, input.unit);
    const hasPlan = input.mode === 'fixed' && input.steps !== undefined && input.steps.length > 0;
    const around = planAround(input, before);
    const plan = {
      steps: (hasPlan && input.steps) || around.steps,
      below: input.below === undefined ? around.below : input.below,
    };
    const value = hasPlan ? pullTemperatureOf(plan.steps) : input.value;
    const target = { ...TARGET_DEFAULTS, ...input, value };
    checkTarget(target);
    const goesByClock = plan.steps.some(({ action, minutes }) => action === 'pull' && minutes !== null);
    if (!limitsOf(target) && !hasPlan && !goesByClock)
      throw new Refusal('invalid_payload', msg('refusal.preset.incomplete'), 'preset');
    checkPlan(plan.steps, plan.below);
    const others = this.all().filter((other) => other.id !== id);
    if (others.length >= MAX_PRESETS)
      throw new Refusal('invalid_payload', msg('refusal.preset.tooMany', { max: MAX_PRESETS }));
    // Home Assistant's select tells presets apart by name alone.
    if (others.some((other) => presetName(other, this.#home.language) === input.name)) {
      throw new Refusal('invalid_payload', msg('refusal.preset.nameTaken'), 'name');
    }
    const keepsName = before && [before.name, ...Object.values(before.translations)].includes(input.name);
    const preset: Preset = {
      safeMinimumC: before?.safeMinimumC ?? null,
      ...{ ...input, ...plan, value },
      id: id ?? newId(),
      name: keepsName ? before.name : input.name,
      translations: keepsName ? before.translations : {},
    };
    const { saved, removed } = this.#edits;
    const position = saved.findIndex((other) => other.id === id);
    this.#store({ saved: position < 0 ? [...saved, preset] : saved.with(position, preset), removed });
    return preset;
  }

  remove(id: string): void {
    this.get(id);
    const { saved, removed } = this.#edits;
    const isBuiltIn = builtInPresets('C').some((preset) => preset.id === id);
    this.#store({ saved: saved.filter((preset) => preset.id !== id), removed: isBuiltIn ? [...removed, id] : removed });
  }

  /** Brings the built-in presets back as they were. The user's own stay. */
  restore(): void {
    const builtIn = builtInPresets('C').map(({ id }) => id);
    this.#store({ saved: this.#edits.saved.filter(({ id }) => !builtIn.includes(id)), removed: [] });
  }

  get #edits(): Edits {
    return this.#stored.get() ?? { saved: [], removed: [] };
  }

  #store(edits: Edits): void {
    this.#stored.set(edits);
    this.#byUnit.clear();
    this.#context.events.changes.emit();
  }
}
