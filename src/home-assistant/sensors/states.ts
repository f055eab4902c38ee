import { toCelsius } from '../../common/temperature.ts';
import { parseDecimal } from '../decimal.ts';

/** Every sensor's state is kept, as any may become a temperature. Other attributes are dropped to save memory. */
const KEPT_ATTRIBUTES = ['friendly_name', 'unit_of_measurement', 'device_class'] as const;
const ZERO_CELSIUS_K = 273.15;

const TO_CELSIUS = new Map<string | undefined, (value: number) => number>([
  ['°C', (value) => value],
  ['°F', (value) => toCelsius(value, 'F')],
  ['K', (value) => value - ZERO_CELSIUS_K],
]);

export type SensorState = { state: string } & { [Name in (typeof KEPT_ATTRIBUTES)[number]]?: string };

interface Compressed {
  readonly s?: unknown;
  readonly a?: Readonly<Record<string, unknown>>;
}

/** An event of `subscribe_entities`: added, changed and removed. */
export interface StatesEvent {
  readonly a?: Readonly<Record<string, Compressed>>;
  readonly c?: Readonly<Record<string, { '+'?: Compressed; '-'?: { a?: readonly string[] } }>>;
  readonly r?: readonly string[];
}

/** Brings `states` up to date, and gives the ids of the entities that the event touched. */
export function applyEvent(states: Map<string, SensorState>, { a = {}, c = {}, r = [] }: StatesEvent): string[] {
  for (const [id, added] of Object.entries(a)) states.set(id, changed({ state: 'unknown' }, added));
  for (const [id, difference] of Object.entries(c)) {
    const before = states.get(id);
    if (before) states.set(id, changed(before, difference['+'], difference['-']?.a));
  }
  for (const id of r) states.delete(id);
  return [...Object.keys(a), ...Object.keys(c), ...r];
}

function changed(before: SensorState, { s, a = {} }: Compressed = {}, removed: readonly string[] = []): SensorState {
  const after = { ...before, ...(typeof s === 'string' && { state: s }) };
  for (const name of KEPT_ATTRIBUTES) {
    const value = a[name];
    if (typeof value === 'string') after[name] = value;
    else if (value !== undefined || removed.includes(name)) delete after[name];
  }
  return after;
}

/** The unit alone is not enough: a temperature difference has the same ones, and a light's colour is in K. */
export const isTemperature = ({ device_class: kind, unit_of_measurement: unit }: SensorState): boolean =>
  TO_CELSIUS.has(unit) && (kind === 'temperature' || (kind === undefined && unit !== 'K'));

/** °C, or `null` for a sensor that works but has no value, as with its probe pulled out. */
export function sensorValue(sensor: SensorState | undefined): number | null | 'unavailable' {
  const convert = TO_CELSIUS.get(sensor?.unit_of_measurement);
  if (!sensor || !convert || !isTemperature(sensor) || sensor.state === 'unavailable') return 'unavailable';
  const value = parseDecimal(sensor.state);
  return Number.isFinite(value) ? convert(value) : null;
}
