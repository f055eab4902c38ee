import { MINUTE } from '../../common/clock.ts';
import type { Gap, Sample } from '../model/cook.ts';

const MIN_GAP_MS = 2 * MINUTE;
const INTERVALS_MISSED = 4;

/**
 * Passes on samples that were recorded elsewhere, and adds to `gaps` each pause that is long both in itself and
 * beside the log's own pace. A log with one reading an hour therefore has none.
 */
export function* notingGaps(address: string, samples: Iterable<Sample>, gaps: Gap[]): Generator<Sample> {
  let previousAt: number | undefined;
  let paceMs = Infinity;
  let afterGap = false;
  for (const sample of samples) {
    const pauseMs = sample.at - (previousAt ?? sample.at);
    const isGap: boolean = pauseMs > Math.max(MIN_GAP_MS, INTERVALS_MISSED * paceMs);
    if (isGap) gaps.push({ address, from: sample.at - pauseMs, to: sample.at });
    // One long pause is a gap; two in a row are the new pace.
    if (pauseMs > 0 && (!isGap || afterGap)) paceMs = pauseMs;
    afterGap = isGap;
    previousAt = sample.at;
    yield sample;
  }
}
