import type { LogSample } from '../../../src/cook/replay.ts';
import { log, secondsOf, skim } from './logs.ts';

/** A log in which something happens to the probe, or to the food, at this second or a little after. */
const DISTURBED_AT = 420;

interface Disturbance {
  readonly everySeconds: number;
  readonly stepC: number;
  /** What the pit probe reads over the air at the food; `null` without one. */
  readonly pitOffC: number | null;
  readonly targetC: number;
  /** How far under its target the food is by then. */
  readonly shortC: number;
  readonly airC: number;
  /** What the probe reads, from what it read before and the seconds since. */
  after(celsius: number, seconds: number): number;
}

export function combinations<T>(choices: { [Key in keyof T]: readonly T[Key][] }): T[] {
  return Object.entries<readonly unknown[]>(choices).reduce(
    (all, [key, values]) => all.flatMap((one) => values.map((value) => ({ ...one, [key]: value }))),
    [{}],
  ) as T[];
}

/** A probe follows a new temperature with a time constant: seconds in food, and up to a minute in air. */
export const settling = (to: number, lagSeconds: number) => (from: number, seconds: number) =>
  to + (from - to) * Math.exp(-seconds / lagSeconds);

/** Food that gains 6 °C an hour until then, on a probe with a little noise. `seed` moves the moment and the noise. */
export function disturbedLog(disturbance: Disturbance, seed = 0): LogSample[] {
  const { everySeconds, stepC, pitOffC, targetC, shortC, airC, after } = disturbance;
  const at = DISTURBED_AT + ((seed * 7) % everySeconds);
  const read = (celsius: number, seconds: number) =>
    Math.round((celsius + 0.15 * Math.sin(seconds * 12.9898 + seed)) / stepC) * stepC;
  return log(
    DISTURBED_AT + 300 + 2 * everySeconds,
    everySeconds,
    (s) => read(s < at ? targetC - shortC - (at - s) / 600 : after(targetC - shortC, s - at), s),
    (s) => (pitOffC === null ? null : read(airC + pitOffC + Math.sin(s / 200), s + 1)),
  );
}

/** The seconds from the first reading at the target to each of the two alarms; `Infinity` for never. */
export function alarmsAfter(rows: readonly LogSample[], targetC: number) {
  const replay = skim(rows, targetC);
  const atTarget = rows.find(({ meat }) => meat !== null && meat >= targetC - 0.006)?.seconds ?? NaN;
  const [done, out] = ['target_reached', 'probe_out'].map(
    (type) => (secondsOf(replay, type)[0] ?? Infinity) - atTarget,
  );
  return { done, out };
}
