import { Refusal } from '../../common/errors.ts';
import { fromCelsius, spanToCelsius, type Unit } from '../../common/temperature.ts';
import { limitsOf, TARGET_DEFAULTS, type TargetSettings } from '../../cook/model/target.ts';
import { msg } from '../../locales/message.ts';
import { parseDecimal } from '../decimal.ts';

/** In °C. Multiples of 5 are whole in °F too. */
export const LIMITS = { min: -100, max: 1000 };
const DEFAULT_WIDTH: Record<Unit, number> = { C: 30, F: 50 };

/** What a number entity sends, in °C. */
export function parseCelsius(payload: string): number {
  const celsius = parseDecimal(payload);
  if (celsius >= LIMITS.min && celsius <= LIMITS.max) return celsius;
  throw new Refusal('invalid_payload', msg('entity.refusal.temperature', LIMITS));
}

/**
 * What a number entity is told, in °C. Home Assistant converts it and rounds to as many decimals as it was given, so
 * 90.56 would show as 195.01 °F. Only the exact inverse of its own formula comes back as 195.
 */
export function numberState(celsius: number, shownIn: Unit): number {
  // Home Assistant drops a value outside the number's limits, and would go on showing the one before.
  const inRange = Math.min(Math.max(celsius, LIMITS.min), LIMITS.max);
  const fahrenheit = Math.round(fromCelsius(inRange, 'F') * 100) / 100;
  const inverse = (fahrenheit - 32) / 1.8;
  return shownIn === 'F' && inverse * 1.8 + 32 === fahrenheit ? inverse : Math.round(inRange * 100) / 100;
}

/** Sets the target, or the top of a range. One that is not above the low limit ends the range. */
export function withHigh(before: TargetSettings | undefined, celsius: number, usual: Unit): TargetSettings {
  const low = (before && limitsOf(before)?.low) ?? null;
  return withLimits(before, low !== null && low < celsius ? low : null, celsius, unitTypedIn(celsius, usual));
}

/** Sets the low limit. A range that lacked a top would never alert, so it is given one. */
export function withLow(before: TargetSettings | undefined, celsius: number, usual: Unit): TargetSettings {
  const unit = unitTypedIn(celsius, usual);
  const high = (before && limitsOf(before)?.high) ?? -Infinity;
  return withLimits(before, celsius, high > celsius ? high : celsius + spanToCelsius(DEFAULT_WIDTH[unit], unit), unit);
}

function withLimits(before: TargetSettings | undefined, low: number | null, high: number, unit: Unit): TargetSettings {
  const { preAlertOffset, reminderIntervalSecs, label, presetId, mode: modeBefore } = before ?? TARGET_DEFAULTS;
  const inUnit = (celsius: number): number => Math.round(fromCelsius(celsius, unit) * 100) / 100;
  const mode = low === null ? 'fixed' : 'range';
  return {
    mode,
    unit,
    value: low === null ? inUnit(high) : null,
    low: low === null ? null : inUnit(low),
    high: low === null ? null : inUnit(high),
    preAlertOffset: before
      ? Math.round((spanToCelsius(preAlertOffset, before.unit) / spanToCelsius(1, unit)) * 100) / 100
      : preAlertOffset,
    reminderIntervalSecs,
    // Brisket with another finish is still brisket, but a pit range turned into a food target is no longer the pit.
    label: presetId !== null && mode !== modeBefore ? null : label,
    presetId: mode === 'fixed' && mode === modeBefore ? presetId : null,
  };
}

/** MQTT carries °C whatever the user sees, so 165 °F arrives as 73.888…. The unit is the one that makes it round. */
function unitTypedIn(celsius: number, usual: Unit): Unit {
  const isRoundIn = (unit: Unit): boolean => {
    const tenths = fromCelsius(celsius, unit) * 10;
    return Math.abs(tenths - Math.round(tenths)) < 0.001;
  };
  return ([usual, 'C', 'F'] as const).find(isRoundIn) ?? usual;
}
