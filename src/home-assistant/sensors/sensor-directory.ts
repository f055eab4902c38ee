import { Channel } from '../../common/channel.ts';
import type { Session } from '../session.ts';
import { applyEvent, isTemperature, type SensorState, type StatesEvent } from './states.ts';

export interface RegistryEntry {
  readonly platform?: string;
  readonly unique_id?: string;
  readonly labels?: readonly string[];
  readonly entity_category?: string | null;
  readonly hidden_by?: string | null;
}

export interface Sensor {
  readonly id: string;
  readonly state: SensorState;
  /** `null` for a sensor that has no unique id. */
  readonly entry: RegistryEntry | null;
}

/** Home Assistant's temperature sensors, except Pitwatch's own entities. Lasts for one session. */
export class SensorDirectory {
  /** The id of a sensor of any kind whose state has changed. */
  readonly changes = new Channel<string>();
  readonly #session: Session;
  readonly #ownPrefix: string;
  readonly #states = new Map<string, SensorState>();
  readonly #entries = new Map<string, RegistryEntry | null>();
  /** Sensors whose entry has not been read since it last changed. */
  readonly #unread = new Set<string>();

  /** `ownPrefix` begins the unique id of each of our entities. */
  constructor(session: Session, ownPrefix: string) {
    this.#session = session;
    this.#ownPrefix = ownPrefix;
  }

  async subscribe(): Promise<void> {
    await this.#session.onEvent('entity_registry_updated', ({ entity_id: id }) => {
      if (typeof id !== 'string') return;
      const state = this.#states.get(id);
      if (state && isTemperature(state)) this.#unread.add(id);
    });
    const message = { type: 'subscribe_entities', include: { domains: ['sensor'] } };
    await this.#session.subscribe<StatesEvent>(message, (event) => {
      try {
        for (const id of applyEvent(this.#states, event)) this.#noteChange(id);
      } catch {
        // After an event that cannot be read no state can be trusted. A new session reads them all again.
        this.#session.close();
      }
    });
  }

  /**
   * Reads the entries that are new or have changed, and tells whether there were any. It asks even when there are
   * none: Core sends in order, so after any answer every state is known to be current.
   */
  async catchUp(): Promise<boolean> {
    const ids = [...this.#unread];
    this.#unread.clear();
    const message = { type: 'config/entity_registry/get_entries', entity_ids: ids };
    const entries = await this.#session.send<Record<string, RegistryEntry | null>>(message);
    for (const id of ids) if (this.#states.has(id)) this.#entries.set(id, entries[id] ?? null);
    return ids.length > 0;
  }

  /** Nothing until its entry has been read, which tells whether it is ours. */
  find(id: string): Sensor | undefined {
    const [state, entry] = [this.#states.get(id), this.#entries.get(id)];
    if (!state || entry === undefined || !isTemperature(state)) return undefined;
    const isOurs = entry?.platform === 'mqtt' && entry.unique_id?.startsWith(this.#ownPrefix);
    return isOurs ? undefined : { id, state, entry };
  }

  all(): Sensor[] {
    return [...this.#entries.keys()].flatMap((id) => this.find(id) ?? []);
  }

  #noteChange(id: string): void {
    const state = this.#states.get(id);
    if (!state) this.#entries.delete(id);
    else if (isTemperature(state) && !this.#entries.has(id)) this.#unread.add(id);
    this.changes.emit(id);
  }
}
