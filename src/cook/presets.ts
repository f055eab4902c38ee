import { toCelsius, type Unit } from '../common/temperature.ts';
import { ENGLISH } from '../locales/english.ts';
import { languageOf } from '../locales/languages.ts';
import { boundsOf, TARGET_DEFAULTS, type TargetSettings, TOLERANCE } from './target.ts';

export interface Preset extends Pick<TargetSettings, 'mode' | 'unit' | 'value' | 'low' | 'high'> {
  readonly id: string;
  readonly name: string;
  /** The name in other languages, by language code. Empty once the user has renamed it. */
  readonly translations: Readonly<Record<string, string>>;
  /** The USDA's figure for this food, in °C. A finish under it is allowed, but never called safe. */
  readonly safeMinimumC: number | null;
}

const WHOLE_CUT = toCelsius(145, 'F');
const GROUND = toCelsius(160, 'F');
const POULTRY = toCelsius(165, 'F');

type BuiltInId = keyof typeof ENGLISH.preset;
type Food = [id: BuiltInId, fahrenheit: number, celsius: number, safeMinimumC: number];
type Pit = [id: BuiltInId, fahrenheit: [number, number], celsius: [number, number]];

// Finishes follow MEATER's presets, and minimums the USDA's chart. See docs/alerts.md.
const FOODS: Food[] = [
  ['brisket', 200, 93, WHOLE_CUT],
  ['pulled_pork', 203, 95, WHOLE_CUT],
  ['pork_ribs', 190, 88, WHOLE_CUT],
  ['beef_rare', 125, 52, WHOLE_CUT],
  ['beef_medium_rare', 135, 57, WHOLE_CUT],
  ['beef_medium', 145, 63, WHOLE_CUT],
  ['beef_medium_well', 155, 68, WHOLE_CUT],
  ['beef_well_done', 165, 74, WHOLE_CUT],
  ['ground_meat', 160, 72, GROUND],
  ['lamb_medium_rare', 130, 54, WHOLE_CUT],
  ['lamb_medium', 140, 60, WHOLE_CUT],
  ['pork_medium', 145, 63, WHOLE_CUT],
  ['pork_well_done', 160, 71, WHOLE_CUT],
  ['chicken_breast', 167, 75, POULTRY],
  ['poultry_thigh', 170, 77, POULTRY],
  ['duck_medium_rare', 135, 57, POULTRY],
  ['salmon_medium', 127, 53, WHOLE_CUT],
];
const PITS: Pit[] = [
  ['pit_low_and_slow', [225, 275], [107, 135]],
  ['pit_hot_and_fast', [275, 350], [135, 175]],
  ['pit_roasting', [325, 425], [160, 220]],
];

const named = (id: BuiltInId) => ({ id, name: ENGLISH.preset[id], translations: {} });

/** Round figures in either unit, rather than conversions. In English only: the other languages are read from files. */
export function builtInPresets(unit: Unit): Preset[] {
  const foods = FOODS.map(([id, fahrenheit, celsius, safeMinimumC]): Preset => {
    const value = unit === 'F' ? fahrenheit : celsius;
    return { ...named(id), mode: 'fixed', unit, value, low: null, high: null, safeMinimumC };
  });
  const pits = PITS.map(([id, fahrenheit, celsius]): Preset => {
    const [low, high] = unit === 'F' ? fahrenheit : celsius;
    return { ...named(id), mode: 'range', unit, value: null, low, high, safeMinimumC: null };
  });
  return [...foods, ...pits];
}

export const presetName = ({ name, translations }: Preset, language: string): string =>
  translations[languageOf(language) ?? 'en'] ?? name;

export function presetTarget(preset: Preset, language: string): TargetSettings {
  const { id, mode, unit, value, low, high } = preset;
  return { ...TARGET_DEFAULTS, mode, unit, value, low, high, label: presetName(preset, language), presetId: id };
}

export function isUnderSafeMinimum(preset: Preset): boolean {
  const bounds = boundsOf({ ...TARGET_DEFAULTS, ...preset });
  return (
    bounds !== null && preset.safeMinimumC !== null && (bounds.low ?? bounds.high) < preset.safeMinimumC - TOLERANCE
  );
}
