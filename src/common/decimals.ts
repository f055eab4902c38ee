/** As C's `%.nf` prints it, which unlike `toFixed` rounds an exact tie to even and never uses an exponent. */
export function withDecimals(value: number, decimals: number): string {
  if (Number.isNaN(value)) return 'nan';
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : '-inf';
  if (Math.abs(value) >= 1e21) return `${BigInt(value)}${(0).toFixed(decimals).slice(1)}`;
  // 80 more digits show whether it is a tie, or only next to one.
  const belowEvenTie = /^(.*[02468])\.?50{79}$/.exec(value.toFixed(decimals + 80))?.[1];
  return belowEvenTie ?? value.toFixed(decimals);
}

/** For the rows of a download. Under Node 24, `String` puts each new number's text in the old heap, where it piles up. */
export const numberText: (value: number | null) => string = JSON.stringify;
