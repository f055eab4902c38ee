// Every time in the simulation is in whole seconds since the cook started.

export const MINUTE = 60;
export const HOUR = 3600;

export const during = (spans, second) => spans.some(({ from, to }) => second >= from && second < to);

/** Whether `holds` in any of the `count` seconds before `second`, or in it. */
export function lately(second, count, holds) {
  for (let earlier = second; earlier >= second - count; earlier--) if (holds(earlier)) return true;
  return false;
}
