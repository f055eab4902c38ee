import { setImmediate as letOthersRun } from 'node:timers/promises';
import { type Curve, CurveReducer } from '../cook/analysis/curve.ts';
import { type FoodStatistics, FoodStatisticsCollector } from '../cook/analysis/food-statistics.ts';
import { type Statistics, StatisticsCollector } from '../cook/analysis/statistics.ts';
import { type Cook, labelOf, type Sample } from '../cook/model/cook.ts';
import type { ProbeRef } from '../cook/model/probe.ts';
import { limitsOf } from '../cook/model/target.ts';
import { targetOf } from '../cook/model/target-view.ts';
import { ABSENT_CELL, cellValue } from '../store/column.ts';
import { ALL_TIME, type Span } from '../store/samples.ts';
import type { Store } from '../store/store.ts';

export { ALL_TIME, type Span };

/** Samples of one device that follow each other in time. */
export interface Run {
  readonly cookId: string;
  readonly address: string;
  readonly samples: readonly Sample[];
}

export type Labelled<T> = T & ProbeRef & { readonly label: string | null };

interface Collector {
  add(at: number, value: number | null): void;
}

/** Hands one probe's values to a collector, made at the first temperature, with a `null` wherever a gap begins. */
class ProbeFeed<T extends Collector> {
  collector: T | undefined;
  readonly #create: () => T;
  readonly #gapStarts: number[];
  readonly #span: Span;

  constructor(create: () => T, gapStarts: readonly number[], span: Span) {
    this.#create = create;
    this.#gapStarts = [...gapStarts];
    this.#span = span;
  }

  add(times: Float64Array, cells: Float64Array): void {
    const { from, to } = this.#span;
    let nextGap = this.#gapStarts[0] ?? Infinity;
    for (let row = 0; row < times.length; row++) {
      const at = times[row] ?? 0;
      if (at < from || at > to || cells[row] === ABSENT_CELL) continue;
      for (; nextGap < at; nextGap = this.#gapStarts[0] ?? Infinity) {
        this.collector?.add(nextGap, null);
        this.#gapStarts.shift();
      }
      const celsius = cellValue(cells[row]);
      if (celsius !== null) this.collector ??= this.#create();
      this.collector?.add(at, celsius);
    }
  }
}

/** Reads stored readings a block at a time, so that neither memory nor any pause grows with the cook. */
export class Readings {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Counts every socket of every reading, empty ones too. */
  count(cookId: string): number {
    return this.#store.samples.extentOf(cookId).probeValues;
  }

  newestAt(): number | null {
    return this.#store.samples.newestAt();
  }

  /** All devices merged in order of time. Without an id, of all cooks. */
  *runs(cookId: string | null, span: Span = ALL_TIME): Generator<Run> {
    const { samples } = this.#store;
    const tracks = cookId === null ? samples.tracksIn(span) : samples.tracksOf(cookId);
    const cookIds = new Set(tracks.map(({ cookId }) => cookId));
    const starts = new Map([...cookIds].map((id) => [id, samples.extentOf(id).firstAt]));
    // A track's first block is read only when its turn may have come.
    const cursors = tracks.map((track) => ({
      track,
      blocks: samples.read(track, span),
      nextAt: starts.get(track.cookId) ?? 0,
      block: [] as Sample[],
      place: 0,
    }));
    for (;;) {
      const [first, second] = cursors.sort((a, b) => a.nextAt - b.nextAt || a.track.id - b.track.id);
      if (!first) return;
      if (first.place < first.block.length) {
        let end = first.place + 1;
        while ((first.block[end]?.at ?? Infinity) < (second?.nextAt ?? Infinity)) end++;
        yield {
          cookId: first.track.cookId,
          address: first.track.address,
          samples: first.block.slice(first.place, end),
        };
        first.place = end;
      }
      if (first.place === first.block.length)
        Object.assign(first, { block: first.blocks.next().value ?? [], place: 0 });
      const next = first.block[first.place];
      if (next) first.nextAt = next.at;
      else cursors.shift();
    }
  }

  /** At most `points` for each probe that has a temperature in `span`. */
  async curves(cook: Cook, points: number, span: Span = ALL_TIME): Promise<Labelled<Curve>[]> {
    const { firstAt, lastAt } = this.#store.samples.extentOf(cook.id);
    const [from, to] = [Math.max(span.from, firstAt ?? 0), Math.min(span.to, lastAt ?? 0)];
    const reducers = await this.#collect(cook, span, () => new CurveReducer(from, to, points));
    return reducers.map(({ collector, ...probe }) => ({ ...probe, ...collector.curve() }));
  }

  async statistics(cook: Cook): Promise<Labelled<Statistics>[]> {
    const collectors = await this.#collect(cook, ALL_TIME, (probe) => {
      const target = targetOf(cook, probe);
      return new StatisticsCollector(cook.startedAt, target ? limitsOf(target) : null);
    });
    return collectors.flatMap(({ collector, ...probe }) => {
      const statistics = collector.result();
      return statistics ? [{ ...probe, ...statistics }] : [];
    });
  }

  async foodStatistics(cook: Cook, now: number): Promise<FoodStatistics[]> {
    const collectors = cook.foods.map((food) => new FoodStatisticsCollector(food, cook.endedAt ?? now));
    await this.#collect(cook, ALL_TIME, (probe) => {
      const feeds = collectors.flatMap((collector) => collector.feedsOf(probe));
      return { add: (at: number, celsius: number | null): void => feeds.forEach((feed) => void feed(at, celsius)) };
    });
    return collectors.map((collector) => collector.result());
  }

  async #collect<T extends Collector>(
    cook: Cook,
    span: Span,
    create: (probe: ProbeRef) => T,
  ): Promise<Labelled<{ collector: T }>[]> {
    const found: Labelled<{ collector: T }>[] = [];
    const gaps = this.#store.gaps.of(cook.id);
    for (const track of this.#store.samples.tracksOf(cook.id)) {
      const { address } = track;
      const feeds = new Map<number, ProbeFeed<T>>();
      const gapStarts = gaps.filter((gap) => gap.address === address).map(({ from }) => from);
      for (const blocks of this.#store.samples.blocks(track, span)) {
        for (const { times, probes } of blocks) {
          for (const { index, cells } of probes) {
            const feed =
              feeds.get(index) ?? new ProbeFeed(() => create({ address, probeIndex: index }), gapStarts, span);
            feeds.set(index, feed);
            feed.add(times, cells);
          }
        }
        await letOthersRun();
      }
      for (const [probeIndex, { collector }] of [...feeds].sort(([a], [b]) => a - b)) {
        if (collector) found.push({ address, probeIndex, label: labelOf(cook, { address, probeIndex }), collector });
      }
    }
    return found;
  }
}
