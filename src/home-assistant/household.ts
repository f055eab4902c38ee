import type { Unit } from '../common/temperature.ts';
import type { Reader } from '../locales/catalogue.ts';

/** Whom pushes and entities are worded for. */
export interface Household extends Reader {
  readonly unit: Unit;
}
