/** `undefined`: the sample does not have this column at all, as before a probe was first heard of. */
export type Cell = number | null | undefined;

/** A decoded column holds only numbers, so these stand for `null` and `undefined`. */
const NULL_CELL = Number.NEGATIVE_INFINITY;
export const ABSENT_CELL = Number.POSITIVE_INFINITY;

export const cellValue = (cell = ABSENT_CELL): number | null => (Number.isFinite(cell) ? cell : null);

/** A column is stored in whole steps of the first of these that loses nothing. Ninths hold whole °F. */
const STEPS_PER_UNIT = [1, 10, 100, 9, 18, 900];
/** In place of a step, for values that fit none: each is then eight bytes. */
const FLOATS = 0;
/** Keeps every difference, doubled, a safe integer. */
const MAX_STEPS = 2 ** 50;

const NULL = 0;
const ABSENT = 1;
const FIRST_VALUE = 2;

export class ByteWriter {
  readonly bytes: number[] = [];

  /** Seven bits a byte, lowest first. Arithmetic, since times do not fit the 32 bits of the shift operators. */
  varint(value: number): void {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.bytes.push((rest % 0x80) + 0x80);
    this.bytes.push(rest);
  }

  /** Each cell is its difference from the last value, so that a slow curve is a run of small, like bytes. */
  column(cells: readonly Cell[]): void {
    const steps = STEPS_PER_UNIT.find((steps) => cells.every((cell) => fits(cell, steps))) ?? FLOATS;
    this.varint(steps);
    let previous = 0;
    for (const cell of cells) {
      if (typeof cell !== 'number') this.varint(cell === null ? NULL : ABSENT);
      else if (steps === FLOATS) this.#float(cell);
      else {
        const difference = Math.round(cell * steps) - previous;
        previous += difference;
        this.varint(FIRST_VALUE + (difference < 0 ? -2 * difference - 1 : 2 * difference));
      }
    }
  }

  #float(value: number): void {
    const bytes = Buffer.alloc(8);
    bytes.writeDoubleLE(value);
    this.bytes.push(FIRST_VALUE, ...bytes);
  }
}

function fits(cell: Cell, steps: number): boolean {
  if (typeof cell !== 'number') return true;
  return Math.abs(cell * steps) < MAX_STEPS && Math.round(cell * steps) / steps === cell;
}

export class ByteReader {
  readonly #bytes: Buffer;
  #offset = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  get done(): boolean {
    return this.#offset >= this.#bytes.length;
  }

  varint(): number {
    for (let value = 0, weight = 1; ; weight *= 0x80) {
      const byte = this.#bytes[this.#offset++];
      if (byte === undefined) throw new RangeError('A stored block of readings is cut short');
      value += (byte & 0x7f) * weight;
      if (byte < 0x80) return value;
    }
  }

  column(length: number): Float64Array {
    const steps = this.varint();
    const cells = new Float64Array(length);
    for (let row = 0, value = 0; row < length; row++) {
      const token = this.varint();
      if (token < FIRST_VALUE) cells[row] = token === NULL ? NULL_CELL : ABSENT_CELL;
      else if (steps === FLOATS) cells[row] = this.#float();
      else {
        const half = (token - FIRST_VALUE) / 2;
        value += Number.isInteger(half) ? half : -half - 0.5;
        cells[row] = value / steps;
      }
    }
    return cells;
  }

  #float(): number {
    this.#offset += 8;
    return this.#bytes.readDoubleLE(this.#offset - 8);
  }
}
