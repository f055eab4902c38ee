import { Refusal } from '../../common/errors.ts';
import { spanToCelsius, toCelsius, type Unit } from '../../common/temperature.ts';
import { ambientIndex } from '../../devices/measurement.ts';
import { msg } from '../../locales/message.ts';
import type { ProbeRef } from './probe.ts';

/** One probe's food or pit, as programs see it that know neither. Stays in the unit that the user typed, so that 165 °F reads back as 165. */
export interface TargetSettings {
  readonly mode: 'fixed' | 'range';
  readonly unit: Unit;
  readonly value: number | null;
  readonly low: number | null;
  readonly high: number | null;
  readonly preAlertOffset: number;
  readonly reminderIntervalSecs: number;
  readonly label: string | null;
  readonly presetId: string | null;
}

export interface Target extends TargetSettings, ProbeRef {}

export const TARGET_DEFAULTS: TargetSettings = {
  mode: 'fixed',
  unit: 'C',
  value: null,
  low: null,
  high: null,
  preAlertOffset: 5,
  reminderIntervalSecs: 0,
  label: null,
  presetId: null,
};

/** A target in °C. `low` is `null` for a fixed one. */
export interface Limits {
  readonly low: number | null;
  readonly high: number;
  readonly offset: number;
}

/** Absorbs the rounding between °F and °C, so that 200 °F on the display reaches a target of 200 °F. */
export const TOLERANCE = 0.006;

export const isAtLeast = (celsius: number, limit: number): boolean => celsius >= limit - TOLERANCE;
export const isAbove = (celsius: number, limit: number): boolean => celsius > limit + TOLERANCE;

/** `null` for a target that lacks a value, which only labels its probe. */
export function limitsOf({ mode, unit, value, low, high, preAlertOffset }: TargetSettings): Limits | null {
  const offset = spanToCelsius(preAlertOffset, unit);
  if (mode === 'fixed') return value === null ? null : { low: null, high: toCelsius(value, unit), offset };
  return low === null || high === null ? null : { low: toCelsius(low, unit), high: toCelsius(high, unit), offset };
}

export const PROBE_STATUSES = ['heating', 'approaching', 'done', 'in_range', 'low', 'high'] as const;
export type ProbeStatus = (typeof PROBE_STATUSES)[number];

export const MAX_PROBES = 16;

export const PROBE_INDEXES = `1 to ${MAX_PROBES}, or 101 and up for an ambient sensor`;

export function isProbeIndex(index: number): boolean {
  const socket = index > ambientIndex(0) ? index - ambientIndex(0) : index;
  return Number.isInteger(socket) && socket >= 1 && socket <= MAX_PROBES;
}

export function checkProbeIndex(index: number, field: string): void {
  if (!isProbeIndex(index)) throw new Refusal('invalid_payload', msg('input.probeIndex', { max: MAX_PROBES }), field);
}

export function checkTarget(target: TargetSettings): void {
  const { mode, value, low, high, preAlertOffset } = target;
  if ([value, low, high, preAlertOffset].some((number) => number !== null && !Number.isFinite(number))) {
    throw new Refusal('invalid_payload', msg('input.type.number'), 'target');
  }
  if (mode === 'range' && low !== null && high !== null && low > high) {
    throw new Refusal('invalid_payload', msg('refusal.target.limitsReversed', { low, high }), 'target');
  }
}
