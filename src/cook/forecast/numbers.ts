export const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));

const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/** Stands in for random numbers: point `index` of a Halton sequence, in (0, 1). Evenly spread, and the same each time. */
export function evenly(index: number, dimension: number): number {
  const base = PRIMES[dimension] ?? 2;
  let value = 0;
  for (let rest = index + 1, scale = 1 / base; rest > 0; rest = Math.floor(rest / base), scale /= base) {
    value += (rest % base) * scale;
  }
  return value;
}

/** The same, shaped like a standard normal distribution by Tukey's lambda approximation. */
export function normally(index: number, dimension: number): number {
  const share = evenly(index, dimension);
  return 4.91 * (share ** 0.14 - (1 - share) ** 0.14);
}
