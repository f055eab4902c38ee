import { Refusal } from '../common/errors.ts';
import type { Alert } from '../cook/alerts/alert.ts';
import { type Cook, foodAt, type Gap } from '../cook/model/cook.ts';
import type { TimelineEvent } from '../cook/model/event.ts';
import { type Food, isCooking } from '../cook/model/food.ts';
import { newId } from '../cook/model/id.ts';
import { msg } from '../locales/message.ts';
import type { Page } from '../store/cooks.ts';
import type { Document } from '../store/store.ts';
import type { WholeCook } from '../store/tables.ts';
import { type ActiveCook, shortName } from './active-cook.ts';
import type { Context } from './context.ts';
import type { Foods } from './foods.ts';

export type { Page, WholeCook };

const MAX_EVENTS = 1000;

/** A field that is left out stays as it is. */
export type CookEdit = Partial<Pick<Cook, 'name' | 'notes' | 'targetDurationSecs' | 'serveAt'>>;

type EventInput = Pick<TimelineEvent, 'kind' | 'text' | 'probe'> & Partial<Pick<TimelineEvent, 'at' | 'foodId'>>;

function foodOfEvent(cook: Cook, { kind, probe, foodId }: EventInput, at: number): Food | undefined {
  if (foodId != null) {
    const food = cook.foods.find(({ id }) => id === foodId);
    if (!food) throw new Refusal('not_found', msg('plan.noSuchFood'), 'foodId');
    return food;
  }
  if (probe) return foodAt(cook, probe, at);
  // With one food on, only that one can have been wrapped.
  const cooking = cook.foods.filter((food) => isCooking(food) && food.startedAt <= at);
  return kind === 'wrapped' && cooking.length === 1 ? cooking[0] : undefined;
}

/** All cooks, the running one included. */
export class History {
  readonly #context: Context;
  readonly #active: ActiveCook;
  readonly #foods: Foods;
  readonly #lastEnded: Document<string | null>;

  constructor(context: Context, active: ActiveCook, foods: Foods) {
    this.#foods = foods;
    this.#context = context;
    this.#active = active;
    this.#lastEnded = context.store.document('lastEndedCook');
    context.events.cooks.listen(({ type, cook }) => {
      if (type === 'ended' && cook.endReason !== 'server_restart_duplicate') this.#lastEnded.set(cook.id);
      if ((type === 'deleted' || type === 'started') && cook.id === this.lastEndedId) this.#lastEnded.set(null);
    });
  }

  get lastEndedId(): string | null {
    return this.#lastEnded.get() ?? null;
  }

  find(id: string): Cook | undefined {
    const { current } = this.#active;
    return current?.id === id ? current : this.#context.store.cooks.find(id);
  }

  get(id: string): Cook {
    const cook = this.find(id);
    if (!cook) throw new Refusal('session_not_found', msg('refusal.cook.notFound'));
    return cook;
  }

  /** Newest first. */
  list(page: Page): Cook[] {
    return this.#context.store.cooks.list(page);
  }

  count(search?: string): number {
    return this.#context.store.cooks.count(search);
  }

  alertsOf(id: string): Alert[] {
    return this.#context.store.alerts.of(id);
  }

  gapsOf(id: string): Gap[] {
    // A cook that ends itself does so where its last silence began, which leaves no gap.
    const endedAt = this.find(id)?.endedAt;
    return this.#context.store.gaps.of(id).filter(({ from, to }) => from !== to || to !== endedAt);
  }

  eventsOf(id: string): TimelineEvent[] {
    return this.#context.store.marks.of(id);
  }

  /** `as` is the type of the event that is emitted. */
  edit(id: string, edit: CookEdit, as: 'edited' | 'noted' = 'edited'): Cook {
    const { store, events, clock } = this.#context;
    const before = this.get(id);
    const now = clock.now();
    const change = { ...edit, ...(edit.name && { name: shortName(edit.name) }), noteStamp: before.noteStamp };
    if (edit.notes === null) change.noteStamp = null;
    else if (edit.notes !== undefined) {
      change.noteStamp = { ...(before.noteStamp ?? { id: store.cooks.nextNoteId(), createdAt: now }), updatedAt: now };
    }
    const { recorder } = this.#active;
    if (recorder?.live.cook.id === id) {
      recorder.change((live) => {
        live.cook = { ...live.cook, ...change };
      });
    } else store.commit(() => store.cooks.save({ ...before, ...change }));
    const cook = this.get(id);
    events.cooks.emit({ type: as, cook });
    return cook;
  }

  delete(id: string): void {
    const { store, events, logs } = this.#context;
    const cook = this.get(id);
    if (cook.endedAt === null) throw new Refusal('session_active', msg('refusal.cook.stillRunning'));
    store.commit(() => store.cooks.delete(id));
    store.shrink();
    logs.of('session').info(`Deleted the cook ${cook.name ?? cook.id}`);
    events.cooks.emit({ type: 'deleted', cook });
  }

  /** All or none. Returns those that were new; a cook whose id is already there is left as it is. */
  insert(wholeCooks: Iterable<WholeCook>): Cook[] {
    const { store, events } = this.#context;
    const added: Cook[] = [];
    store.commit(() => {
      for (const whole of wholeCooks) {
        if (store.cooks.find(whole.cook.id)) continue;
        if (whole.cook.endedAt === null) throw new Error('Only a cook that has ended can be inserted');
        store.insert(whole);
        added.push(whole.cook);
      }
    });
    store.shrink();
    for (const cook of added) events.cooks.emit({ type: 'imported', cook });
    return added;
  }

  /** By default it happened now. */
  addEvent(id: string, input: EventInput): TimelineEvent {
    const { clock } = this.#context;
    const cook = this.get(id);
    const at = input.at ?? cook.endedAt ?? clock.now();
    const food = foodOfEvent(cook, input, at);
    const event = { ...input, id: newId(), at, foodId: food?.id ?? null };
    if (input.at !== undefined && (event.at < cook.startedAt || event.at > (cook.endedAt ?? clock.now()))) {
      throw new Refusal('invalid_payload', msg('refusal.event.outsideCook'), 'at');
    }
    if (event.probe && !cook.members.some(({ address }) => address === event.probe?.address)) {
      throw new Refusal('device_not_found', msg('refusal.device.notInCook', { device: event.probe.address }));
    }
    const before = this.eventsOf(id);
    if (before.length >= MAX_EVENTS)
      throw new Refusal('invalid_payload', msg('refusal.event.tooMany', { max: MAX_EVENTS }));
    this.#saveEvents(cook, [...before, event]);
    if (event.kind === 'wrapped' && food && cook.endedAt === null) this.#foods.noteWrap(food.id);
    return event;
  }

  removeEvent(id: string, eventId: string): void {
    const cook = this.get(id);
    const before = this.eventsOf(id);
    const kept = before.filter((event) => event.id !== eventId);
    if (kept.length === before.length) throw new Refusal('not_found', msg('refusal.event.notFound', { id: eventId }));
    this.#saveEvents(cook, kept);
  }

  #saveEvents(cook: Cook, marks: readonly TimelineEvent[]): void {
    const { store, events } = this.#context;
    store.commit(() => store.marks.replace(cook.id, marks));
    const { recorder } = this.#active;
    if (recorder?.live.cook.id === cook.id) recorder.change((live) => live.setEvents(marks));
    events.cooks.emit({ type: 'marked', cook });
  }
}
