import { STEPS_PER_DEGREE } from '../common/temperature.ts';
import type { Sample } from '../cook/model/cook.ts';

/**
 * Stands for a set of temperatures with their times. It is a sum, so it is the same however they were spread over
 * rows, columns and files.
 */
export interface Fingerprint {
  /** Times count from here. */
  readonly origin: number;
  from: number;
  to: number;
  count: number;
  readonly sums: [number, number];
}

export const newFingerprint = (origin: number): Fingerprint => ({
  origin,
  from: Infinity,
  to: -Infinity,
  count: 0,
  sums: [0, 0],
});

/** The finaliser of MurmurHash3. */
function mix(value: number): number {
  const first = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

export function addToFingerprint(fingerprint: Fingerprint, { at, probes }: Sample): void {
  const time = mix(Math.floor(at) - Math.floor(fingerprint.origin) + 1);
  for (const { celsius } of probes) {
    if (celsius === null) continue;
    const steps = Math.round(celsius * STEPS_PER_DEGREE);
    fingerprint.sums[0] = (fingerprint.sums[0] + mix(time + steps)) >>> 0;
    fingerprint.sums[1] = (fingerprint.sums[1] + mix(time ^ mix(steps + 1))) >>> 0;
    fingerprint.count++;
    fingerprint.from = Math.min(fingerprint.from, at);
    fingerprint.to = Math.max(fingerprint.to, at);
  }
}

export const digestOf = ({ count, sums }: Fingerprint): string => [count, ...sums].join('-');
