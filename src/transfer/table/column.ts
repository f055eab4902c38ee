import { snap, toCelsius, type Unit } from '../../common/temperature.ts';
import { plausible } from '../../devices/measurement.ts';
import { type Message, msg } from '../../locales/message.ts';
import { type Notice, quoted } from '../imported.ts';
import { Float64List } from '../typed-arrays.ts';
import { isNoReading, quantityIn, unitIn } from './cells.ts';
import type { Row } from './layout.ts';

/** An empty cell: the probe did not report just then. `NaN` is a probe that reported no temperature. */
export const EMPTY_CELL = Infinity;

export interface ColumnPlan {
  readonly column: number;
  readonly label: string | null;
  /** `plain` for what is not a temperature, and `null` if the header does not say. */
  readonly unit: Unit | 'plain' | null;
  /** Where each row states the unit of this column. */
  readonly unitColumn?: number | undefined;
}

/** Counts faults of one kind, and remembers the first. */
export class FaultCounter {
  count = 0;
  first: Message | undefined;

  add(line: number, what: () => Message): void {
    if (this.count++ === 0) this.first = msg('import.atLine', { line, text: what() });
  }
}

export class Column {
  readonly plan: ColumnPlan;
  readonly #values: Float64List;
  readonly faults = new FaultCounter();
  unit: ColumnPlan['unit'];
  /** Cells that hold a value. */
  readings = 0;
  isAllZero = true;
  readonly #errorCodes: readonly number[];

  constructor(plan: ColumnPlan, capacity: number, errorCodes: readonly number[] = []) {
    this.#errorCodes = errorCodes;
    this.plan = plan;
    this.unit = plan.unit;
    this.#values = new Float64List(capacity);
  }

  /** By row. Temperatures are in °C as soon as `unit` is known. */
  get values(): Float64Array {
    return this.#values.all;
  }

  add(row: Row, line: number): void {
    const { column, unitColumn } = this.plan;
    const cell = row[column] ?? '';
    if (cell === '') return void this.#values.push(EMPTY_CELL);
    const { value, unit, percent } = quantityIn(cell);
    if (this.unit !== 'plain') {
      const stated = unit ?? (this.plan.unit || unitColumn === undefined ? null : unitIn(row[unitColumn] ?? ''));
      if (stated) this.useUnit(stated);
    }
    if (value) this.isAllZero = false;
    const isOther = this.unit !== 'plain' && (percent || this.#errorCodes.includes(value));
    const checked = isOther ? Number.NaN : this.#converted(value);
    if (!Number.isNaN(checked)) this.readings++;
    else if (!isNoReading(cell)) this.faults.add(line, () => quoted(cell));
    this.#values.push(checked);
  }

  /** The first unit that is known also holds for the cells before it. */
  useUnit(unit: Unit): void {
    const isFirst = this.unit === null;
    this.unit = unit;
    if (!isFirst) return;
    this.values.forEach((value, row, values) => {
      if (Number.isFinite(value)) values[row] = snap(toCelsius(value, unit));
    });
  }

  #converted(value: number): number {
    if (this.unit === 'plain') return Number.isFinite(value) ? value : Number.NaN;
    // While the unit is unknown, a value is left out only if it is impossible in both °C and °F.
    const celsius = toCelsius(value, this.unit ?? 'F');
    if (plausible(celsius) === null) return Number.NaN;
    return this.unit ? snap(celsius) : value;
  }
}

export const unnamedColumn = (column: number): Message => msg('import.columnNumber', { number: column + 1 });

/** A notice about the cells of these columns that held something other than a value. */
export function skippedCells(columns: readonly Column[]): Notice[] {
  const faulty = columns.map(({ faults }) => faults).filter(({ count }) => count > 0);
  const count = faulty.reduce((sum, faults) => sum + faults.count, 0);
  const first = faulty[0]?.first;
  return first ? [{ code: 'cells_skipped', text: msg('import.notice.cellsSkipped', { count, first }) }] : [];
}

export function valueAt(column: Column | undefined, row: number): number | null {
  const value = column?.values[row] ?? Number.NaN;
  return Number.isFinite(value) ? value : null;
}
