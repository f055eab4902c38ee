import { type Cancel, SECOND } from '../../common/clock.ts';
import { type Message, msg } from '../../locales/message.ts';
import type { Radio } from '../../radio/radio.ts';
import type { BridgeContext } from '../context.ts';
import { ConnectionPriority } from './connection-priority.ts';

/** An attempt pauses the scan, on which broadcasting thermometers depend. So it is followed by a longer rest. */
const REST_PER_ATTEMPT = 2;
const MAX_REST_MS = 10 * SECOND;

/** What the dialer needs of a device. */
export interface Dialable {
  /** The user listed its exact address. */
  readonly named: boolean;
  readonly wantsLink: boolean;
  /** The radio of its link, if it has one. */
  readonly radio: Radio | null;
  error: Message | null;
  connect(): Promise<void>;
  disconnect(): Promise<void>;
}

/** Makes the bridge's connections one at a time, and only when no thermometer needs the radio. */
export class Dialer {
  readonly #context: BridgeContext;
  readonly #priority: ConnectionPriority;
  readonly #waiting = new Set<Dialable>();
  /** Oldest first. */
  readonly #linked = new Set<Dialable>();
  readonly #subscriptions: Cancel[];
  #dialling: Dialable | null = null;
  #cancelRest: Cancel | null = null;

  constructor(context: BridgeContext) {
    const { operations, clock } = context;
    this.#context = context;
    this.#priority = new ConnectionPriority(operations, clock);
    this.#subscriptions = [
      operations.events.deviceRemovals.listen((device) => this.#priority.removed(device)),
      operations.events.deviceStates.listen(
        (device) => this.#priority.stateChanged(device) && this.#dialling?.disconnect(),
      ),
    ];
  }

  request(peer: Dialable): void {
    if (peer.wantsLink) this.#waiting.add(peer);
    this.#next();
  }

  cancel(peer: Dialable): void {
    this.#waiting.delete(peer);
  }

  linkEnded(peer: Dialable): void {
    this.#linked.delete(peer);
  }

  /** Ends a link, preferably to a device that the user did not name, when this thermometer cannot connect. */
  heardThermometer(address: string, radio: Radio): void {
    if (!radio.canConnect || !this.#priority.needsRoom(address)) return;
    const candidates = [...this.#linked].filter((peer) => peer.radio === radio);
    const evicted = candidates.findLast(({ named }) => !named) ?? candidates.at(-1);
    if (!evicted) return;
    this.#context.bridgeLog.warn(`The thermometer ${address} cannot connect, so the bridge gives up one of its links`);
    evicted.error = msg('bridge.error.yielded');
    void evicted.disconnect();
  }

  stop(): void {
    for (const cancel of this.#subscriptions) cancel();
    this.#cancelRest?.();
    this.#waiting.clear();
  }

  #next(): void {
    const { mqtt, config } = this.#context;
    if (this.#dialling || this.#cancelRest || !mqtt.online || this.#priority.reserved) return;
    const peer = this.#firstInLine();
    if (!peer) return;
    if (this.#linked.size >= config.maxLinks) {
      peer.error = msg('bridge.error.maxLinks', { max: config.maxLinks });
      return;
    }
    this.#waiting.delete(peer);
    void this.#dial(peer);
  }

  /** Those that the user named come first. */
  #firstInLine(): Dialable | undefined {
    const waiting = [...this.#waiting];
    for (const peer of [...waiting.filter(({ named }) => named), ...waiting]) {
      if (peer.wantsLink) return peer;
      this.#waiting.delete(peer);
    }
    return undefined;
  }

  async #dial(peer: Dialable): Promise<void> {
    const { clock, operations } = this.#context;
    const startedAt = clock.elapsed();
    this.#dialling = peer;
    await peer.connect();
    this.#dialling = null;
    if (peer.radio) this.#linked.add(peer);
    const rests = !peer.radio || operations.cook.current !== null;
    const restMs = rests ? Math.min(REST_PER_ATTEMPT * (clock.elapsed() - startedAt), MAX_REST_MS) : 0;
    if (restMs === 0) return this.#next();
    this.#cancelRest = clock.after(restMs, () => {
      this.#cancelRest = null;
      this.#next();
    });
  }
}
