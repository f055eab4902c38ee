import type { Limits } from './family.ts';

export const NO_LIMITS: Limits = { low: null, high: null };
/** How far inside its limits a silenced probe must be before it may sound again, or noise would set it off. */
export const REARM_MARGIN_C = 2;

export const sameLimits = (a: Limits | undefined, b: Limits): boolean => a?.low === b.low && a.high === b.high;

/** The distance to the nearer limit, negative beyond it. An empty socket counts as well inside. */
export const marginOf = (celsius: number | null | undefined, { low, high }: Limits): number =>
  typeof celsius === 'number' ? Math.min(celsius - (low ?? -Infinity), (high ?? Infinity) - celsius) : Infinity;
