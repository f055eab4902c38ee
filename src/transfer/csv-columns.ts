import type { Sample } from '../cook/model/cook.ts';
import type { Heating } from '../devices/measurement.ts';
import type { Quantity } from '../fleet/types.ts';

// The columns of our own CSV. Files that users keep depend on these names.

export const LEADING_COLUMNS = ['time', 'seconds', 'device'] as const;
export const TRAILING_COLUMNS = ['event', 'text'] as const;
/** Spreadsheets leave it out of a chart, where they would draw other text as zero. */
export const NO_READING = '#N/A';

export const QUANTITY_COLUMNS: Readonly<Record<Quantity, string>> = {
  battery: 'Battery (%)',
  propane: 'Propane (%)',
  humidity: 'Humidity (%)',
  dewPoint: 'Dew point (°C)',
  pressure: 'Pressure (hPa)',
};

export const HEATING_COLUMNS: Readonly<Record<keyof Heating, string>> = {
  actual1: 'Element 1 (°C)',
  actual2: 'Element 2 (°C)',
  setpoint1: 'Element 1 set point (°C)',
  setpoint2: 'Element 2 set point (°C)',
};

export const fieldsOf = <Field extends string>(columns: Readonly<Record<Field, string>>): Field[] =>
  Object.keys(columns) as Field[];

export const OTHER_COLUMNS: readonly { name: string; valueIn(sample: Sample): number | null }[] = [
  ...fieldsOf(QUANTITY_COLUMNS).map((field) => ({
    name: QUANTITY_COLUMNS[field],
    valueIn: (sample: Sample) => sample[field],
  })),
  ...fieldsOf(HEATING_COLUMNS).map((field) => ({
    name: HEATING_COLUMNS[field],
    valueIn: ({ heating }: Sample) => heating?.[field] ?? null,
  })),
];
