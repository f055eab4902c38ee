import { type Cancel, every, MINUTE } from '../common/clock.ts';
import { type Alert, NO_SUBJECT } from '../cook/alerts/alert.ts';
import { AlertBook } from '../cook/alerts/alert-book.ts';
import { foodOn, pitOn } from '../cook/model/cook.ts';
import type { ProbeRef } from '../cook/model/probe.ts';
import { isIdle } from '../cook/progress/duty.ts';
import { hasBeenCold, heatOf, OFF_MS } from '../cook/signal/heat.ts';
import type { Point } from '../cook/signal/series.ts';
import type { DeviceView } from '../fleet/types.ts';
import type { Document } from '../store/store.ts';
import type { ActiveCook } from './active-cook.ts';
import { announceAlerts } from './alert-news.ts';
import type { Context } from './context.ts';

/** Stored as JSON, so its names are part of the file format. */
interface Stored {
  readonly open: readonly Alert[];
  /** The latest alerts, whose buttons may still be on a phone. */
  readonly raisedIds: readonly string[];
  /** Devices that the user does not want to be reminded of, as a fridge or the kitchen oven. */
  readonly muted: readonly string[];
  /** Devices that are still hot from a cook that has ended. */
  readonly cooling: readonly string[];
}

const NOTHING: Stored = { open: [], raisedIds: [], muted: [], cooling: [] };
const MAX_RAISED_IDS = 100;

/** The alerts that need no running cook: food that nobody watches, a cook that was ended, and the database. */
export class Lookout {
  readonly #context: Context;
  readonly #cook: ActiveCook;
  readonly #stored: Document<Stored>;
  readonly #book: AlertBook;
  readonly #subscriptions: Cancel[];
  #listeningSince: number;
  #stopped = false;

  constructor(context: Context, cook: ActiveCook) {
    this.#context = context;
    this.#cook = cook;
    this.#listeningSince = context.clock.elapsed();
    this.#stored = context.store.document('lookout');
    this.#book = new AlertBook(this.#state.open);
    this.#subscriptions = [
      every(context.clock, MINUTE, () => this.review()),
      // The store reports its health in the middle of a write.
      context.store.health.changes.listen(() => queueMicrotask(() => this.review())),
      context.events.cooks.listen(({ type, cook: { members } }) => {
        if (type === 'ended' || type === 'discarded') {
          this.#listeningSince = context.clock.elapsed();
          this.#store({ cooling: [...new Set([...this.#state.cooling, ...members.map(({ address }) => address)])] });
        }
        this.review();
      }),
    ];
  }

  get mutedDevices(): readonly string[] {
    return this.#state.muted;
  }

  open(): Alert[] {
    return this.#book.all();
  }

  hasRaised(id: string): boolean {
    return this.#state.raisedIds.includes(id);
  }

  /** Whether the user is told when something cooks on this device and nothing watches it. */
  setReminder(address: string, enabled: boolean): void {
    const others = this.#state.muted.filter((muted) => muted !== address);
    this.#store({ muted: enabled ? others : [...others, address] });
    this.review();
    this.#context.events.changes.emit();
  }

  /** Every change of its alerts goes through here. */
  change<T>(work: (book: AlertBook, now: number) => T): T {
    const result = work(this.#book, this.#context.clock.now());
    const news = this.#book.takeNews();
    if (news.raised.length + news.changed.length > 0) {
      const raisedIds = [...this.#state.raisedIds, ...news.raised.map(({ id }) => id)].slice(-MAX_RAISED_IDS);
      this.#store({ open: this.#book.all(), raisedIds });
    }
    announceAlerts(this.#context, news);
    return result;
  }

  review(): void {
    if (this.#stopped) return;
    const { store, fleet } = this.#context;
    const devices = fleet.all().filter(({ adoption }) => adoption === 'adopted');
    this.change((book, now) => {
      const interrupted = this.#cook.interrupted;
      const scene = { storage: store.health.current.code, interruptedCookId: interrupted?.id ?? null };
      const describe = () => ({ ...NO_SUBJECT, label: interrupted?.name ?? null });
      book.judge({ kind: 'system', id: '', scene, isRead: true, isIdle: false, celsius: null, describe }, now);
      for (const device of devices) this.#judgeThermometer(device, now);
      const isOrphan = ({ address }: Alert): boolean =>
        address !== '' && !devices.some((one) => one.address === address);
      book.resolve(book.all().filter(isOrphan), now);
      book.endSnoozes(now);
    });
  }

  stop(): void {
    this.#stopped = true;
    for (const cancel of this.#subscriptions) cancel();
  }

  get #state(): Stored {
    return { ...NOTHING, ...this.#stored.get() };
  }

  #store(change: Partial<Stored>): void {
    this.#stored.set({ ...this.#state, ...change });
  }

  /** When the last food is off the pit is still hot, so only a free probe that has come from the cold counts. */
  #unwatchedPoints(probe: ProbeRef, now: number): Point[] {
    const { current } = this.#cook;
    const points = this.#cook.pointsOf(probe, now - OFF_MS);
    if (!current || !this.#cook.has(probe.address) || !isIdle(current)) return points;
    return foodOn(current, probe) || pitOn(current, probe) || !hasBeenCold(points) ? [] : points;
  }

  #judgeThermometer({ address, name, probes, live }: DeviceView, now: number): void {
    const { muted, cooling } = this.#state;
    const { current } = this.#cook;
    const isWatched =
      this.#cook.has(address) &&
      current !== null &&
      !isIdle(current) &&
      (current.foods.length > 0 || current.pits.some(({ guessed }) => !guessed));
    const isSettled = isWatched || muted.includes(address);
    const points = isSettled
      ? []
      : probes.map(({ index }) => this.#unwatchedPoints({ address, probeIndex: index }, now));
    // Just after a start, or a cook's end, nothing has been read yet. That is no sign that it is cold.
    const isKnown = live
      ? points.some(({ length }) => length > 1)
      : this.#context.clock.elapsed() - this.#listeningSince > OFF_MS;
    const heat = isSettled || !isKnown ? 'unknown' : heatOf(points, now);
    if (heat === 'cold' && cooling.includes(address)) {
      this.#store({ cooling: cooling.filter((other) => other !== address) });
    }
    const readings = probes.flatMap(({ celsius }) => celsius ?? []);
    const celsius = readings.length > 0 ? Math.max(...readings) : null;
    const scene = { heat, celsius, isWatched, isMuted: muted.includes(address) || cooling.includes(address) };
    const describe = () => ({ ...NO_SUBJECT, address, deviceName: name });
    this.#book.judge({ kind: 'thermometer', id: address, scene, isRead: true, isIdle: false, celsius, describe }, now);
  }
}
