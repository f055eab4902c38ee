/** A list of numbers that grows outside the heap. Capacity that is never written to takes no RAM. */
export class Float64List {
  #values: Float64Array;
  #length = 0;
  #view: Float64Array | undefined;

  constructor(capacity = 1024) {
    this.#values = new Float64Array(capacity);
  }

  push(value: number): void {
    if (this.#length === this.#values.length) {
      const grown = new Float64Array(this.#length * 4 + 1);
      grown.set(this.#values);
      this.#values = grown;
    }
    this.#values[this.#length++] = value;
  }

  /** Not a copy. */
  get all(): Float64Array {
    if (this.#view?.length !== this.#length) this.#view = this.#values.subarray(0, this.#length);
    return this.#view;
  }
}

/** A typed array's own `filter` goes through a list on the heap, several times its size. */
export function rowsWhere(rows: Uint32Array, fits: (row: number) => boolean): Uint32Array {
  if (rows.every(fits)) return rows;
  const kept = new Uint32Array(rows.length);
  let count = 0;
  for (const row of rows) if (fits(row)) kept[count++] = row;
  return kept.subarray(0, count);
}

export const isRising = (values: Float64Array): boolean =>
  values.every((value, row) => value >= (values[row - 1] ?? value));
