import type { Unit } from '../common/temperature.ts';
import { english } from '../locales/catalogue.ts';
import { probeName } from '../locales/probe-name.ts';

/** The elements of an electric grill, in °C. */
export interface Heating {
  readonly actual1: number | null;
  readonly actual2: number | null;
  readonly setpoint1: number | null;
  readonly setpoint2: number | null;
}

/** What one frame or poll tells. A field that is left out is unchanged; `null` is "no reading". */
export interface Measurement {
  /** °C by probe index, from 1. `null` is an empty socket. */
  readonly probes?: Readonly<Record<number, number | null>>;
  /** Percent. */
  readonly battery?: number | null;
  /** The device's own verdict, where it gives no percentage or is flat long before 0 %. */
  readonly batteryLow?: boolean;
  readonly propane?: number | null;
  readonly humidity?: number | null;
  readonly dewPoint?: number | null;
  /** hPa. */
  readonly pressure?: number | null;
  readonly heating?: Heating;
  readonly firmware?: string;
  /** The unit that the device sends in. */
  readonly deviceUnit?: Unit;
  /** The unit is a guess, so the user should compare with the display. */
  readonly unitAssumed?: boolean;
  /** Further facts for the device's page, in camelCase, as `dayMeanTemperature`. Temperatures are °C. */
  readonly details?: Readonly<Record<string, number | string | boolean | null>>;
  /** What this one frame says that is not the device's state, as a reply's fields. `pitwatch decode` prints it. */
  readonly frame?: Readonly<Record<string, number | string | boolean | null | readonly number[]>>;
}

const AMBIENT_BASE = 100;

/** An ambient sensor is a probe like any other, so it can be the pit. That of probe 1, or of the grill, is 101. */
export const ambientIndex = (probeIndex = 1): number => AMBIENT_BASE + probeIndex;
export const isAmbient = (index: number): boolean => index > AMBIENT_BASE;

/** The English name of a probe that the user has not named, as files hold it. */
export const defaultProbeName = (index: number): string => english(probeName(index));

export function mergeMeasurements(...parts: (Measurement | null)[]): Measurement {
  const merged: Measurement = Object.assign({}, ...parts);
  return {
    ...merged,
    ...(merged.probes && { probes: Object.assign({}, ...parts.map((part) => part?.probes)) }),
    ...(merged.details && { details: Object.assign({}, ...parts.map((part) => part?.details)) }),
  };
}

/** Numbers the values of sockets 1, 2, 3 and so on. */
export const probesInOrder = (values: readonly (number | null)[]): Record<number, number | null> =>
  Object.fromEntries(values.map((celsius, position) => [position + 1, celsius]));

/** `null` for what no probe can measure: an undocumented "no probe" word must not raise a false "done". */
export const plausible = (celsius: number): number | null => (celsius >= -100 && celsius <= 1000 ? celsius : null);
