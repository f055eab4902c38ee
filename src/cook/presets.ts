import { toCelsius, type Unit } from '../common/temperature.ts';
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

type Food = [id: string, en: string, de: string, fahrenheit: number, celsius: number, safeMinimumC: number];
type Pit = [id: string, en: string, de: string, fahrenheit: [number, number], celsius: [number, number]];

// Finishes follow MEATER's presets, and minimums the USDA's chart. See docs/alerts.md.
const FOODS: Food[] = [
  ['brisket', 'Brisket', 'Brisket', 200, 93, WHOLE_CUT],
  ['pulled_pork', 'Pulled pork', 'Pulled Pork', 203, 95, WHOLE_CUT],
  ['pork_ribs', 'Pork ribs', 'Spareribs', 190, 88, WHOLE_CUT],
  ['beef_rare', 'Beef, rare', 'Rind, rare', 125, 52, WHOLE_CUT],
  ['beef_medium_rare', 'Beef, medium rare', 'Rind, medium rare', 135, 57, WHOLE_CUT],
  ['beef_medium', 'Beef, medium', 'Rind, medium', 145, 63, WHOLE_CUT],
  ['beef_medium_well', 'Beef, medium well', 'Rind, medium well', 155, 68, WHOLE_CUT],
  ['beef_well_done', 'Beef, well done', 'Rind, durch', 165, 74, WHOLE_CUT],
  ['ground_meat', 'Burgers and sausages', 'Burger und Würste', 160, 72, GROUND],
  ['lamb_medium_rare', 'Lamb, medium rare', 'Lamm, medium rare', 130, 54, WHOLE_CUT],
  ['lamb_medium', 'Lamb, medium', 'Lamm, medium', 140, 60, WHOLE_CUT],
  ['pork_medium', 'Pork loin, medium', 'Schweinerücken, medium', 145, 63, WHOLE_CUT],
  ['pork_well_done', 'Pork loin, well done', 'Schweinerücken, durch', 160, 71, WHOLE_CUT],
  ['chicken_breast', 'Chicken breast', 'Hähnchenbrust', 167, 75, POULTRY],
  ['poultry_thigh', 'Chicken or turkey thigh', 'Hähnchen- oder Putenkeule', 170, 77, POULTRY],
  ['duck_medium_rare', 'Duck breast, medium rare', 'Entenbrust, rosa', 135, 57, POULTRY],
  ['salmon_medium', 'Salmon, medium', 'Lachs, glasig', 127, 53, WHOLE_CUT],
];
const PITS: Pit[] = [
  ['pit_low_and_slow', 'Pit, low and slow', 'Garraum, low and slow', [225, 275], [107, 135]],
  ['pit_hot_and_fast', 'Pit, hot and fast', 'Garraum, hot and fast', [275, 350], [135, 175]],
  ['pit_roasting', 'Pit, roasting', 'Garraum, Braten', [325, 425], [160, 220]],
];

/** Round figures in either unit, rather than conversions. */
export function builtInPresets(unit: Unit): Preset[] {
  const foods = FOODS.map(([id, name, de, fahrenheit, celsius, safeMinimumC]): Preset => {
    const value = unit === 'F' ? fahrenheit : celsius;
    return { id, name, translations: { de }, mode: 'fixed', unit, value, low: null, high: null, safeMinimumC };
  });
  const pits = PITS.map(([id, name, de, fahrenheit, celsius]): Preset => {
    const [low, high] = unit === 'F' ? fahrenheit : celsius;
    return { id, name, translations: { de }, mode: 'range', unit, value: null, low, high, safeMinimumC: null };
  });
  return [...foods, ...pits];
}

export const presetName = ({ name, translations }: Preset, language: string): string =>
  translations[language.slice(0, 2)] ?? name;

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
