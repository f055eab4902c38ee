import { HOUR, MINUTE } from '../common/clock.ts';
import type { Insights } from '../cook/insight/insights.ts';
import type { Recorded } from '../cook/insight/watchlist.ts';
import type { Context } from './context.ts';
import { Readings } from './readings.ts';

const LATEST_MS = 5 * MINUTE;
const LONGEST_COOK_MS = 36 * HOUR;

/** After a restart, hands a cook's stored readings back to its forecast. */
export function recall({ store, logs }: Context, cookId: string, insights: Insights): void {
  const { lastAt } = store.samples.extentOf(cookId);
  if (lastAt === null) return;
  function* stored(from: number, to: number): Generator<Recorded> {
    try {
      for (const { address, samples } of new Readings(store).runs(cookId, { from, to })) {
        for (const { at, probes } of samples) yield { address, at, probes };
      }
    } catch (err) {
      // The alarms matter more than the forecast.
      logs.of('session').error({ err }, 'Not all stored readings could be read for the forecast');
    }
  }
  insights.recall(stored(lastAt - LATEST_MS, lastAt), stored(lastAt - LONGEST_COOK_MS, lastAt));
}
