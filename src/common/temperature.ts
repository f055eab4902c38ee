export type Unit = 'C' | 'F';

export const toCelsius = (value: number, unit: Unit): number => (unit === 'F' ? ((value - 32) * 5) / 9 : value);
export const fromCelsius = (celsius: number, unit: Unit): number => (unit === 'F' ? (celsius * 9) / 5 + 32 : celsius);

/** For a difference between two temperatures, which converts without the offset of 32. */
export const spanToCelsius = (span: number, unit: Unit): number => (unit === 'F' ? (span * 5) / 9 : span);

/** Steps of 1/900 °C hold hundredths of both °C and °F exactly. Snapping to them removes floating-point error. */
export const STEPS_PER_DEGREE = 900;
export const snap = (celsius: number): number => Math.round(celsius * STEPS_PER_DEGREE) / STEPS_PER_DEGREE + 0;
