import { type Cancel, MINUTE } from '../../common/clock.ts';
import type { BridgeContext } from '../context.ts';
import type { Handler } from '../exchange.ts';
import { deviceTopic } from './endpoints.ts';

/** By then the keep-alive has shown whether the broker was still there to hear our `false`. */
const DELIVERED_AFTER_MS = MINUTE;

/** The `Connected` and `Owner` topics, by which several bridges share one broker. */
export class Ownership {
  readonly #context: BridgeContext;
  readonly #heldAtStart: readonly string[];
  readonly #lettingGo = new Map<string, Cancel>();

  constructor(context: BridgeContext) {
    this.#context = context;
    this.#heldAtStart = this.#held;
  }

  /** Whether a link that is up already may be one that we left behind. */
  wasHeld(address: string): boolean {
    return this.#heldAtStart.includes(this.#topicOf(address));
  }

  /** Returns the way to tell that the link has ended. */
  claim(address: string): Cancel {
    const { exchange, config, name, memory, clock } = this.#context;
    const topic = this.#topicOf(address);
    this.#lettingGo.get(topic)?.();
    this.#lettingGo.delete(topic);
    if (!this.#held.includes(topic)) memory.held.set([...this.#held, topic]);
    // The former holder can notice its loss after we have connected.
    const object: Handler = ({ payload, retained }) =>
      payload !== 'true' && !retained && exchange.publish(topic, 'true');
    const unsubscribe = exchange.subscribe([[topic, object]]);
    exchange.publish(topic, 'true');
    exchange.publish(`${deviceTopic(config, address)}/Owner`, name);
    return () => {
      unsubscribe();
      if (!exchange.online) return;
      exchange.publish(topic, 'false');
      const forget = (): void => {
        this.#lettingGo.delete(topic);
        memory.held.set(this.#held.filter((other) => other !== topic));
      };
      this.#lettingGo.set(topic, clock.after(DELIVERED_AFTER_MS, forget));
    };
  }

  /** Tells of the links that ended with a crash or while the broker was away. Whoever holds one now will object. */
  brokerFound(): void {
    const { exchange, memory } = this.#context;
    for (const topic of this.#held) exchange.publish(topic, 'false');
    if (this.#held.length > 0) memory.held.set([]);
  }

  /** After the last link has been given up. */
  stop(): void {
    const { exchange, memory } = this.#context;
    for (const cancel of this.#lettingGo.values()) cancel();
    this.#lettingGo.clear();
    if (exchange.online && this.#held.length > 0) memory.held.set([]);
  }

  get #held(): readonly string[] {
    return this.#context.memory.held.get() ?? [];
  }

  #topicOf(address: string): string {
    return `${deviceTopic(this.#context.config, address)}/Connected`;
  }
}
