import { HOUR, MINUTE } from '../common/clock.ts';
import type { LiveCook } from '../cook/live-cook.ts';
import type { ProbeReadings } from '../cook/signal/signals.ts';
import type { Context } from './context.ts';
import { Readings } from './readings.ts';

const LATEST_MS = 5 * MINUTE;
const MAX_COOK_MS = 36 * HOUR;

/**
 * After a restart, hands a cook's stored readings back to its signals. Each device's readings are counted back from
 * the one stored last, not from the latest timestamp: the two differ if the clock was set back.
 */
export function loadHistory({ store, logs }: Context, cookId: string, live: LiveCook): void {
  const { samples } = store;
  const { lastAt: to } = samples.extentOf(cookId);
  if (to === null) return;
  const ends = samples.tracksOf(cookId).map((track) => ({ track, at: samples.lastAt(cookId, track.address) ?? to }));
  const span = { from: Math.min(...ends.map(({ at }) => at)) - MAX_COOK_MS, to };

  function* latest(): Generator<ProbeReadings> {
    const readings = ends.flatMap(({ track, at: end }) => {
      const inSpan = [...samples.read(track, { from: end - LATEST_MS, to: end })].flat();
      const setBackAt = inSpan.findLastIndex(({ at }, place) => at < (inSpan[place - 1]?.at ?? -Infinity));
      return inSpan.slice(Math.max(setBackAt, 0)).map(({ at, probes }) => ({ address: track.address, at, probes }));
    });
    yield* readings.sort((a, b) => a.at - b.at);
  }
  function* all(): Generator<ProbeReadings> {
    for (const run of new Readings(store).runs(cookId, span)) {
      for (const { at, probes } of run.samples) yield { address: run.address, at, probes };
    }
  }
  function* asFarAsReadable(readings: Iterable<ProbeReadings>): Generator<ProbeReadings> {
    try {
      yield* readings;
    } catch (err) {
      // The alarms matter more than the forecast.
      logs.of('session').error({ err }, 'Not all stored readings could be read for the forecast');
    }
  }
  live.load(asFarAsReadable(latest()), asFarAsReadable(all()));
}
