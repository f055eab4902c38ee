import { fromCelsius, spanToCelsius, toCelsius, type Unit } from '../../common/temperature.ts';
import type { FoodSettings } from './food-commands.ts';
import { TARGET_DEFAULTS } from './target.ts';

const tenths = (value: number): number => Math.round(value * 10) / 10;

export const converted = (value: number | null, from: Unit, to: Unit): number | null =>
  value === null || from === to ? value : tenths(fromCelsius(toCelsius(value, from), to));

/** The same food with its numbers in another unit. */
export function inUnit(settings: FoodSettings, unit: Unit): FoodSettings {
  if (unit === settings.unit) return settings;
  const convert = (value: number | null): number | null => converted(value, settings.unit, unit);
  const steps = settings.steps.map((step) => ({
    ...step,
    temperature: convert(step.temperature),
    above: convert(step.above),
  }));
  // The default is the same number in either unit.
  const offset = settings.preAlertOffset;
  const preAlertOffset =
    offset === TARGET_DEFAULTS.preAlertOffset
      ? offset
      : tenths(spanToCelsius(offset, settings.unit) / spanToCelsius(1, unit));
  return { ...settings, unit, steps, below: convert(settings.below), preAlertOffset };
}
