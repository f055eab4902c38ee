import { type Cancel, every, SECOND } from '../../common/clock.ts';
import type { ApiContext } from '../context.ts';
import { stateView } from '../views/state.ts';
import { type Client, envelope } from './client.ts';
import type { Reply } from './requests.ts';

const SPACING_MS = 500;
/** Ingress can keep a dead socket open, so a client needs to hear something to know that it is still connected. */
const HEARTBEAT_MS = 10 * SECOND;

/** Keeps subscribers' copies of the state current, by sending the sections that have changed. */
export class StateFeed {
  readonly #context: ApiContext;
  /** Each with the JSON of the sections as it last got them. */
  readonly #subscribers = new Map<Client, Map<string, string>>();
  readonly #subscriptions: Cancel[];
  #cancelPending: Cancel | null = null;
  #sentAt = -Infinity;

  constructor(context: ApiContext) {
    const { events } = context.operations;
    this.#context = context;
    this.#subscriptions = [
      events.changes.listen(() => this.#schedule()),
      events.alertsRaised.listen(() => this.#send()),
      events.alertsChanged.listen(() => this.#send()),
      events.cooks.listen(() => this.#send()),
      every(context.clock, HEARTBEAT_MS, () => this.#send(true)),
    ];
  }

  subscribe(client: Client): Reply {
    const state = stateView(this.#context);
    this.#subscribers.set(client, sectionsOf(state));
    return ['state', state];
  }

  unsubscribe(client: Client): void {
    this.#subscribers.delete(client);
  }

  stop(): void {
    this.#cancelPending?.();
    for (const cancel of this.#subscriptions) cancel();
  }

  #schedule(): void {
    if (this.#cancelPending || this.#subscribers.size === 0) return;
    const { clock } = this.#context;
    this.#cancelPending = clock.after(this.#sentAt + SPACING_MS - clock.elapsed(), () => this.#send());
  }

  #send(evenIfUnchanged = false): void {
    this.#cancelPending?.();
    this.#cancelPending = null;
    if (this.#subscribers.size === 0) return;
    const { clock } = this.#context;
    this.#sentAt = clock.elapsed();
    const state = stateView(this.#context);
    const sections = sectionsOf(state);
    const messages = new Map<string, Buffer>();
    for (const [client, known] of this.#subscribers) {
      const changed = Object.entries(state).filter(([name]) => sections.get(name) !== known.get(name));
      // A slow client is skipped. `known` stays as it is, so its next message has every section that it missed.
      if (client.isBehind || (changed.length === 0 && !evenIfUnchanged)) continue;
      const key = changed.map(([name]) => name).join();
      const message = messages.get(key) ?? envelope(clock, 'state', Object.fromEntries(changed));
      messages.set(key, message);
      this.#subscribers.set(client, sections);
      client.send(message);
    }
  }
}

const sectionsOf = (state: object): Map<string, string> =>
  new Map(Object.entries(state).map(([name, section]) => [name, JSON.stringify(section)]));
