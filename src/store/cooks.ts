import type { Database } from 'better-sqlite3';
import type { Cook, Member } from '../cook/model/cook.ts';
import type { Food } from '../cook/model/food.ts';
import type { Pit } from '../cook/model/pit.ts';
import type { Timer } from '../cook/model/timer.ts';
import { type CookMemory, EMPTY_MEMORY } from '../cook/progress/memory.ts';
import { CookParts } from './cook-parts.ts';
import { Table } from './table.ts';

type CookRow = Omit<Cook, 'members' | 'foods' | 'pits' | 'timers'>;

export interface Page {
  readonly limit: number;
  readonly offset: number;
  /** Text that a name, the notes or a label must hold, in either case. */
  readonly search?: string;
}

const NEWEST_FIRST = 'ORDER BY started_at DESC, rowid DESC';
const MATCHING = `WHERE ? = '' OR instr(fold(concat_ws(' ', name, notes,
  (SELECT group_concat(foods.name, ' ') FROM foods WHERE cook_id = cooks.id),
  (SELECT group_concat(pits.name, ' ') FROM pits WHERE cook_id = cooks.id),
  (SELECT group_concat(value, ' ') FROM members, json_each(probe_names) WHERE cook_id = cooks.id))), fold(?))`;

/** Cooks, with their devices, foods, pits and timers. */
export class Cooks {
  readonly #cooks: Table<CookRow>;
  readonly #members: CookParts<Member>;
  readonly #foods: CookParts<Food>;
  readonly #pits: CookParts<Pit>;
  readonly #timers: CookParts<Timer>;
  readonly #memories: CookParts<{ memory: CookMemory }>;

  constructor(db: Database) {
    // SQLite's own lower() knows only ASCII.
    db.function('fold', { deterministic: true }, (text) => String(text).normalize().toLowerCase());
    this.#cooks = new Table<CookRow>(db, 'cooks', {
      id: 'plain',
      name: 'plain',
      notes: 'plain',
      noteStamp: 'json',
      startedAt: 'plain',
      startReason: 'plain',
      endedAt: 'plain',
      endReason: 'plain',
      targetDurationSecs: 'plain',
      serveAt: 'plain',
      keepWatching: 'json',
    });
    this.#members = new CookParts<Member>(db, 'members', 'rowid', {
      address: 'plain',
      name: 'plain',
      model: 'plain',
      probeNames: 'json',
      joinedAt: 'plain',
      leftAt: 'plain',
    });
    this.#foods = new CookParts<Food>(db, 'foods', 'rowid', {
      id: 'plain',
      name: 'plain',
      presetId: 'plain',
      weightKg: 'plain',
      pitId: 'plain',
      unit: 'plain',
      steps: 'json',
      below: 'plain',
      preAlertOffset: 'plain',
      reminderIntervalSecs: 'plain',
      phase: 'plain',
      startedAt: 'plain',
      offAt: 'plain',
      endedAt: 'plain',
      placements: 'json',
      asTarget: 'json',
    });
    this.#pits = new CookParts<Pit>(db, 'pits', 'rowid', {
      id: 'plain',
      name: 'plain',
      probe: 'json',
      presetId: 'plain',
      unit: 'plain',
      low: 'plain',
      high: 'plain',
      setPoint: 'plain',
      preAlertOffset: 'plain',
      reminderIntervalSecs: 'plain',
      guessed: 'json',
      asTarget: 'json',
    });
    this.#timers = new CookParts<Timer>(db, 'timers', 'rowid', {
      id: 'plain',
      name: 'plain',
      foodId: 'plain',
      address: 'plain',
      probeIndex: 'plain',
      mode: 'plain',
      durationSecs: 'plain',
      repeat: 'json',
      rounds: 'plain',
      wake: 'json',
      startedAt: 'plain',
      pausedAt: 'plain',
      accumulatedMs: 'plain',
      completedAt: 'plain',
    });
    this.#memories = new CookParts<{ memory: CookMemory }>(db, 'rule_memories', 'cook_id', { memory: 'json' });
  }

  save(cook: Cook): void {
    this.#cooks.put(cook);
    this.#members.replace(cook.id, cook.members);
    this.#foods.replace(cook.id, cook.foods);
    this.#pits.replace(cook.id, cook.pits);
    this.#timers.replace(cook.id, cook.timers);
  }

  find(id: string): Cook | undefined {
    return this.#select('WHERE id = ?', id)[0];
  }

  /** Newest first. */
  list({ limit, offset, search = '' }: Page): Cook[] {
    return this.#select(`${MATCHING} ${NEWEST_FIRST} LIMIT ? OFFSET ?`, search, search, limit, offset);
  }

  count(search = ''): number {
    return this.#cooks.count(MATCHING, search, search);
  }

  /** Newest first. */
  unended(): Cook[] {
    return this.#select(`WHERE ended_at IS NULL ${NEWEST_FIRST}`);
  }

  idsEndedBefore(time: number): string[] {
    return this.#cooks.select('WHERE ended_at < ? ORDER BY ended_at', time).map(({ id }) => id);
  }

  nextNoteId(): number {
    const [newest] = this.#cooks.select("WHERE note_stamp IS NOT NULL ORDER BY note_stamp ->> 'id' DESC LIMIT 1");
    return (newest?.noteStamp?.id ?? 0) + 1;
  }

  /** With its readings, and all else that belongs to it. */
  delete(id: string): void {
    this.#cooks.delete('WHERE id = ?', id);
  }

  memoryOf(id: string): CookMemory {
    return { ...EMPTY_MEMORY, ...this.#memories.of(id)[0]?.memory };
  }

  saveMemory(id: string, memory: CookMemory): void {
    this.#memories.replace(id, memory === EMPTY_MEMORY ? [] : [{ memory }]);
  }

  #select(clauses: string, ...parameters: (string | number)[]): Cook[] {
    return this.#cooks.select(clauses, ...parameters).map((row) => ({
      ...row,
      members: this.#members.of(row.id),
      foods: this.#foods.of(row.id),
      pits: this.#pits.of(row.id),
      timers: this.#timers.of(row.id),
    }));
  }
}
