import { toCelsius, type Unit } from '../../common/temperature.ts';
import { ENGLISH } from '../../locales/english.ts';
import { languageOf } from '../../locales/languages.ts';
import { type PlannedStep, plannedStep, type StepAction } from './step.ts';
import { limitsOf, TARGET_DEFAULTS, type TargetSettings, TOLERANCE } from './target.ts';

/** A cut with a plan, or a pit with limits. `value` is the plan's pull temperature. */
export interface Preset extends Pick<TargetSettings, 'mode' | 'unit' | 'value' | 'low' | 'high'> {
  readonly id: string;
  readonly name: string;
  /** The name in other languages, by language code. Empty once the user has renamed it. */
  readonly translations: Readonly<Record<string, string>>;
  /** The USDA's figure for this food, in °C. A finish under it is allowed, but never called safe. */
  readonly safeMinimumC: number | null;
  /** Empty for a range. */
  readonly steps: readonly PlannedStep[];
  readonly below: number | null;
}

const WHOLE_CUT = toCelsius(145, 'F');
const GROUND = toCelsius(160, 'F');
const POULTRY = toCelsius(165, 'F');

type BuiltInId = keyof typeof ENGLISH.preset;
/** Picks the round figure for the unit. */
type Degrees = (fahrenheit: number, celsius: number) => number;
type Cut = [id: BuiltInId, safeMinimumC: number | null, steps: PlannedStep[], below?: number];
type Pit = [id: BuiltInId, low: number, high: number];

// Finishes follow MEATER's presets, and minimums the USDA's chart. See docs/plans.md.
function cuts(degrees: Degrees): Cut[] {
  const at = (action: StepAction, fahrenheit: number, celsius: number): PlannedStep =>
    plannedStep(action, { temperature: degrees(fahrenheit, celsius) });
  const after = (action: StepAction, minutes: number, wake = true): PlannedStep =>
    plannedStep(action, { minutes, wake });
  const pull = (fahrenheit: number, celsius: number): PlannedStep => at('pull', fahrenheit, celsius);
  const [wrap, hold] = [at('wrap', 165, 74), plannedStep('hold', { above: degrees(140, 60) })];
  return [
    ['brisket', WHOLE_CUT, [wrap, pull(200, 93), hold]],
    ['pulled_pork', WHOLE_CUT, [wrap, pull(203, 95), hold]],
    ['pork_ribs', WHOLE_CUT, [pull(190, 88)]],
    ['ribs_321', WHOLE_CUT, [after('wrap', 180), after('unwrap', 120), after('pull', 60)]],
    ['reverse_sear_steak', WHOLE_CUT, [at('sear', 115, 46), pull(130, 54), after('rest', 5, false)]],
    ['beef_rare', WHOLE_CUT, [pull(125, 52)]],
    ['beef_medium_rare', WHOLE_CUT, [pull(135, 57)]],
    ['beef_medium', WHOLE_CUT, [pull(145, 63)]],
    ['beef_medium_well', WHOLE_CUT, [pull(155, 68)]],
    ['beef_well_done', WHOLE_CUT, [pull(165, 74)]],
    ['ground_meat', GROUND, [pull(160, 72)]],
    ['lamb_medium_rare', WHOLE_CUT, [pull(130, 54)]],
    ['lamb_medium', WHOLE_CUT, [pull(140, 60)]],
    ['pork_medium', WHOLE_CUT, [pull(145, 63)]],
    ['pork_well_done', WHOLE_CUT, [pull(160, 71)]],
    ['whole_chicken', POULTRY, [pull(165, 74), after('rest', 15, false)]],
    ['whole_turkey', POULTRY, [pull(165, 74), after('rest', 30, false)]],
    ['chicken_breast', POULTRY, [pull(167, 75)]],
    ['poultry_thigh', POULTRY, [pull(170, 77)]],
    ['duck_medium_rare', POULTRY, [pull(135, 57)]],
    ['salmon_medium', WHOLE_CUT, [pull(127, 53)]],
    ['salmon_hot_smoked', WHOLE_CUT, [pull(145, 63)]],
    ['salmon_cold_smoked', null, [after('pull', 720)], degrees(80, 26)],
    ['cheese_cold_smoked', null, [after('flip', 90, false), after('pull', 90)], degrees(85, 30)],
  ];
}

/** A pit that is well run swings around its set point, so the limits lie well outside the classic ones. */
const pits = (degrees: Degrees): Pit[] => [
  ['pit_low_and_slow', degrees(200, 95), degrees(300, 150)],
  ['pit_hot_and_fast', degrees(250, 120), degrees(375, 190)],
  ['pit_roasting', degrees(300, 150), degrees(450, 230)],
];

export const pullTemperatureOf = (steps: readonly PlannedStep[]): number | null =>
  steps.find(({ action }) => action === 'pull')?.temperature ?? null;

/** Round figures in either unit, rather than conversions. In English only: the other languages are read from files. */
function presetsIn(unit: Unit): Preset[] {
  const degrees: Degrees = (fahrenheit, celsius) => (unit === 'F' ? fahrenheit : celsius);
  const named = (id: BuiltInId) => ({ id, name: ENGLISH.preset[id], translations: {}, unit });
  return [
    ...cuts(degrees).map(([id, safeMinimumC, steps, below = null]): Preset => {
      return {
        ...named(id),
        mode: 'fixed',
        value: pullTemperatureOf(steps),
        low: null,
        high: null,
        safeMinimumC,
        steps,
        below,
      };
    }),
    ...pits(degrees).map(([id, low, high]): Preset => {
      return { ...named(id), mode: 'range', value: null, low, high, safeMinimumC: null, steps: [], below: null };
    }),
  ];
}

const BUILT_IN: Partial<Record<Unit, readonly Preset[]>> = {};

export function builtInPresets(unit: Unit): readonly Preset[] {
  BUILT_IN[unit] ??= presetsIn(unit);
  return BUILT_IN[unit];
}

export const presetName = ({ name, translations }: Preset, language: string): string =>
  translations[languageOf(language) ?? 'en'] ?? name;

export function presetTarget(preset: Preset, language: string): TargetSettings {
  const { id, mode, unit, value, low, high } = preset;
  return { ...TARGET_DEFAULTS, mode, unit, value, low, high, label: presetName(preset, language), presetId: id };
}

export function isUnderSafeMinimum(preset: Preset): boolean {
  const limits = limitsOf({ ...TARGET_DEFAULTS, ...preset });
  return (
    limits !== null && preset.safeMinimumC !== null && (limits.low ?? limits.high) < preset.safeMinimumC - TOLERANCE
  );
}
