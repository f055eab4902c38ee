import type { Clock } from '../../common/clock.ts';
import type { Leaf } from '../../devices/beacons/beacon.ts';
import type { Beacon } from '../../devices/beacons/index.ts';
import { baseOf, isEvent, isState } from './leaves.ts';

/** A counter below this is that of a device that has restarted. */
const RESTARTED_BELOW = 100;
const MAX_LEAVES = 64;

interface Value {
  readonly payload: string;
  readonly at: number;
  readonly unit: string | null;
}

/** What one beacon has said, and what of that has been published. */
export class BeaconState {
  type = '';
  locked = false;
  readonly values = new Map<string, Value>();
  readonly #clock: Clock;
  readonly #published = new Map<string, { payload: string; at: number }>();
  #counter = -1;
  #packetId: number | undefined;

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Gives the frame's leaves, without those of a replay and without an event that was only repeated. */
  take({ format, leaves, locked, counter, packetId, units }: Beacon): readonly Leaf[] {
    const isReplay = counter !== undefined && counter <= this.#counter && counter >= RESTARTED_BELOW;
    const isRepeat = packetId !== undefined && packetId === this.#packetId;
    const fresh = leaves.filter(([name]) => (isReplay ? ['Type', 'RSSI'].includes(name) : !isRepeat || !isEvent(name)));
    if (!isReplay) this.#counter = counter ?? this.#counter;
    if (!isReplay && !locked) this.#packetId = packetId;
    this.type = format.type;
    this.locked = locked ?? this.locked;
    if (this.values.size > MAX_LEAVES) for (const known of [this.values, this.#published]) known.clear();
    for (const [name, payload] of fresh) {
      this.values.set(name, { payload, at: this.#clock.now(), unit: units?.[name] ?? null });
    }
    return fresh;
  }

  /** Whether these hold an event or a change of state, which no rate limit may swallow. */
  isUrgent(leaves: readonly Leaf[]): boolean {
    const changed = (name: string, payload: string): boolean => this.#published.get(name)?.payload !== payload;
    const isNewFrame = leaves.some(([name, payload]) => name === 'MessageCounter' && changed(name, payload));
    return leaves.some(([name, payload]) => {
      // Xiaomi's motion sensors never send 0, and its leak sensors call theirs moisture.
      if (this.type === 'Xiaomi Mijia' && name === 'Motion') return isNewFrame;
      const isSwitch = isState(name) || (baseOf(name) === 'Moisture' && Number(payload) <= 1);
      return isEvent(name) || (isSwitch && changed(name, payload));
    });
  }

  /** By leaf and not by device, since a sensor may send its readings in turns. */
  isDue(leaves: readonly Leaf[], gapMs: number): boolean {
    return leaves.some(([name]) => this.#clock.elapsed() - (this.#published.get(name)?.at ?? -Infinity) >= gapMs);
  }

  notePublished(leaves: readonly Leaf[]): void {
    for (const [name, payload] of leaves) this.#published.set(name, { payload, at: this.#clock.elapsed() });
  }
}
