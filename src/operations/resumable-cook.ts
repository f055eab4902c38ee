import { HOUR, MINUTE } from '../common/clock.ts';
import { Refusal } from '../common/errors.ts';
import type { LiveCook } from '../cook/live-cook.ts';
import { type Cook, type Gap, presentMembers } from '../cook/model/cook.ts';
import type { Timer } from '../cook/model/timer.ts';
import type { CookMemory } from '../cook/progress/memory.ts';
import type { Reading } from '../fleet/types.ts';
import { msg } from '../locales/message.ts';
import type { Document } from '../store/store.ts';
import type { Context } from './context.ts';
import type { RecentReadings } from './recent-readings.ts';

/** What it takes to go on with a cook that has ended. Stored as JSON, so its names are part of the file format. */
interface Stored {
  readonly cookId: string;
  readonly stoppedAt: number;
  /** It had unfinished food, and was ended from outside the panel. */
  readonly interrupted: boolean;
  readonly memory: CookMemory;
  readonly timers: readonly Timer[];
  readonly openAlertIds: readonly string[];
}

const RESUMABLE_MS = HOUR;
/** Recent readings come once a minute, and so may the cook's own have. */
const UNBROKEN_MS = 3 * MINUTE;

/** The cook that ended last, for an hour. */
export class ResumableCook {
  readonly #context: Context;
  readonly #stored: Document<Stored | null>;

  constructor(context: Context) {
    this.#context = context;
    this.#stored = context.store.document('resumableCook');
    context.events.cooks.listen(({ type, cook }) => {
      if (type === 'deleted' && cook.id === this.#stored.get()?.cookId) this.forget();
    });
  }

  get offer(): { id: string; until: number } | null {
    const ended = this.#ended;
    return ended && { id: ended.cookId, until: ended.stoppedAt + RESUMABLE_MS };
  }

  /** The cook, if it was ended from outside the panel with unfinished food. */
  get interrupted(): Cook | null {
    const ended = this.#ended;
    return (ended?.interrupted && this.#context.store.cooks.find(ended.cookId)) || null;
  }

  /** Just before the cook ends. */
  keep({ cook, memory, alerts }: LiveCook, interrupted: boolean): void {
    const [openAlertIds, stoppedAt] = [alerts.all().map(({ id }) => id), this.#context.clock.now()];
    this.#stored.set({ cookId: cook.id, stoppedAt, interrupted, memory, timers: cook.timers, openAlertIds });
  }

  forget(): void {
    if (this.#stored.get()) this.#stored.set(null);
  }

  /** Stores the cook as it was before its end. `meanwhile` is what its devices have read since, by address. */
  reopen(id: string | undefined, recent: RecentReadings): { cook: Cook; meanwhile: Map<string, Reading[]> } {
    const { store, clock } = this.#context;
    const ended = this.#ended;
    const stored = ended && (id ?? ended.cookId) === ended.cookId && store.cooks.find(ended.cookId);
    if (!ended || !stored) throw new Refusal('not_found', msg('refusal.cook.notResumable'));
    const cook = { ...stored, endedAt: null, endReason: null, timers: ended.timers };
    const alerts = store.alerts.of(cook.id).filter((alert) => ended.openAlertIds.includes(alert.id));
    const reopened = alerts.map((alert) => ({ ...alert, resolvedAt: null }));
    const addresses = presentMembers(cook).map(({ address }) => address);
    const gaps = addresses.flatMap((address): Gap[] => {
      const from = store.samples.lastAt(cook.id, address);
      const to = recent.of(address).find(({ at }) => at >= ended.stoppedAt)?.at;
      return from != null && to !== undefined && to - from > UNBROKEN_MS ? [{ address, from, to }] : [];
    });
    store.commit(() => {
      store.cooks.save(cook);
      store.cooks.saveMemory(cook.id, ended.memory);
      store.alerts.put(cook.id, reopened);
      store.gaps.put(cook.id, gaps);
    });
    this.forget();
    const meanwhile = new Map(
      addresses.map((address) => [address, recent.take(address, ended.stoppedAt, clock.now())]),
    );
    return { cook, meanwhile };
  }

  get #ended(): Stored | null {
    const ended = this.#stored.get();
    return ended && Math.abs(this.#context.clock.now() - ended.stoppedAt) < RESUMABLE_MS ? ended : null;
  }
}
