import { setImmediate as letOthersRun } from 'node:timers/promises';
import { type Cancel, every, HOUR, MINUTE } from '../common/clock.ts';
import { messageOf } from '../common/errors.ts';
import { Thinner } from '../cook/analysis/thinning.ts';
import { targetsOf } from '../cook/model/target-view.ts';
import { Packer } from '../store/packing.ts';
import type { PackedTrack } from '../store/tables.ts';
import type { Context } from './context.ts';
import type { History } from './history.ts';
import type { Preferences, RetentionPreferences } from './preferences.ts';

const DAY = 24 * HOUR;
/** More than a clock drifts or is corrected by in an hour. */
const JUMP_MS = 5 * MINUTE;

/** Thins and deletes cooks that ended long ago: an hour after the start, then daily, and when the limits change. */
export class Retention {
  /** Settles when the work that has been begun is done. */
  idle: Promise<void> = Promise.resolve();
  readonly #context: Context;
  readonly #history: History;
  readonly #preferences: Preferences;
  readonly #cancels: Cancel[];
  /** Ids of thinned cooks, which a sweep skips. Not stored: after a restart each is checked once more. */
  readonly #thinned = new Set<string>();
  /** `clock.now()` minus `clock.elapsed()`. It changes only when the system clock is set. */
  #clockOffset: number;
  /** These two are in `clock.elapsed()` time. */
  #trustedFrom = -Infinity;
  #dueAt = -Infinity;
  #stopped = false;

  constructor(context: Context, history: History, preferences: Preferences) {
    const { clock, events } = context;
    this.#context = context;
    this.#history = history;
    this.#preferences = preferences;
    this.#clockOffset = clock.now() - clock.elapsed();
    let limits = preferences.current.retention;
    this.#cancels = [
      every(clock, HOUR, () => this.#sweepIfDue()),
      events.cooks.listen(({ type, cook }) => type === 'deleted' && this.#thinned.delete(cook.id)),
      events.changes.listen(() => {
        const before = limits;
        limits = preferences.current.retention;
        if (limits.thinAfterDays === before.thinAfterDays && limits.deleteAfterDays === before.deleteAfterDays) return;
        this.#dueAt = -Infinity;
        this.#sweepIfDue();
      }),
    ];
  }

  stop(): void {
    this.#stopped = true;
    for (const cancel of this.#cancels) cancel();
  }

  /** False for a day after a clock jump: a date wrongly in the future would get every cook deleted. */
  #trustsClock(): boolean {
    const { clock } = this.#context;
    const offset = clock.now() - clock.elapsed();
    if (Math.abs(offset - this.#clockOffset) > JUMP_MS) this.#trustedFrom = clock.elapsed() + DAY;
    this.#clockOffset = offset;
    return clock.elapsed() >= this.#trustedFrom;
  }

  #sweepIfDue(): void {
    const { clock, logs } = this.#context;
    if (!this.#trustsClock() || clock.elapsed() < this.#dueAt) return;
    this.#dueAt = clock.elapsed() + DAY;
    this.idle = this.idle
      .then(() => this.#sweep())
      .catch((error) => logs.of('store').warn(`Old cooks could not be thinned or deleted: ${messageOf(error)}`));
  }

  /** Cooks that ended before this are past the limit. Asked before each step: preferences and clock can change. */
  #cutoff(limit: keyof RetentionPreferences): number {
    const days = this.#preferences.current.retention[limit];
    return days === null || this.#stopped || !this.#trustsClock() ? -Infinity : this.#context.clock.now() - days * DAY;
  }

  #isPast(limit: keyof RetentionPreferences, id: string): boolean {
    const cutoff = this.#cutoff(limit);
    return cutoff > -Infinity && (this.#history.find(id)?.endedAt ?? Infinity) < cutoff;
  }

  #idsPast(limit: keyof RetentionPreferences): string[] {
    const cutoff = this.#cutoff(limit);
    return cutoff > -Infinity ? this.#context.store.cooks.idsEndedBefore(cutoff) : [];
  }

  async #sweep(): Promise<void> {
    for (const id of this.#idsPast('deleteAfterDays')) {
      await letOthersRun();
      if (this.#isPast('deleteAfterDays', id)) this.#history.delete(id);
    }
    for (const id of this.#idsPast('thinAfterDays')) {
      if (this.#thinned.has(id)) continue;
      await letOthersRun();
      if (this.#isPast('thinAfterDays', id)) await this.#thin(id);
    }
  }

  /** All the reading and packing comes first, with pauses. Only the swap is one transaction. */
  async #thin(id: string): Promise<void> {
    const { store, logs } = this.#context;
    const cook = this.#history.get(id);
    const gaps = store.gaps.of(id);
    const tracks: PackedTrack[] = [];
    let before = 0;
    for (const track of store.samples.tracksOf(id)) {
      const isOwn = ({ address }: { address: string }): boolean => address === track.address;
      const foods = cook.foods.filter(({ placements }) => placements.some(isOwn));
      const thinner = new Thinner(gaps.filter(isOwn), targetsOf(cook).filter(isOwn), foods);
      const packer = new Packer();
      for (const samples of store.samples.read(track)) {
        before += samples.length;
        for (const kept of samples.flatMap((sample) => thinner.add(sample))) packer.add(kept);
        await letOthersRun();
        if (this.#stopped) return;
      }
      for (const kept of thinner.finish()) packer.add(kept);
      tracks.push({ address: track.address, blocks: packer.finish() });
    }
    if (!this.#isPast('thinAfterDays', id)) return;
    const after = tracks.flatMap(({ blocks }) => blocks).reduce((sum, { samples }) => sum + samples, 0);
    if (after < before) {
      store.commit(() => {
        for (const { address, blocks } of tracks) store.samples.replaceBlocks(id, address, blocks);
      });
      store.shrink();
      logs.of('store').info(`Thinned the cook ${cook.name ?? id} from ${before} readings to ${after}`);
    }
    this.#thinned.add(id);
  }
}
