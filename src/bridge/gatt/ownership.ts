import { type Cancel, MINUTE } from '../../common/clock.ts';
import type { BridgeContext } from '../context.ts';
import type { Handler } from '../mqtt-router.ts';
import { deviceTopic } from './endpoints.ts';

/** By then the keep-alive has shown whether the broker was still there to hear our `false`. */
const DELIVERED_AFTER_MS = MINUTE;

/** The `Connected` and `Owner` topics, by which several bridges share one broker. */
export class Ownership {
  readonly #context: BridgeContext;
  readonly #heldAtStart: readonly string[];
  readonly #releasing = new Map<string, Cancel>();

  constructor(context: BridgeContext) {
    this.#context = context;
    this.#heldAtStart = this.#held;
  }

  /** Whether a link that is up already may be one that we left behind. */
  wasHeld(address: string): boolean {
    return this.#heldAtStart.includes(this.#topicOf(address));
  }

  /** Returns a function to call when the link has ended. */
  claim(address: string): Cancel {
    const { mqtt, config, name, storage, clock } = this.#context;
    const topic = this.#topicOf(address);
    this.#releasing.get(topic)?.();
    this.#releasing.delete(topic);
    if (!this.#held.includes(topic)) storage.held.set([...this.#held, topic]);
    // The previous owner may publish `false` after we have connected, so we answer with `true`.
    const reassert: Handler = ({ payload, retained }) => payload !== 'true' && !retained && mqtt.publish(topic, 'true');
    const unsubscribe = mqtt.subscribe([[topic, reassert]]);
    mqtt.publish(topic, 'true');
    mqtt.publish(`${deviceTopic(config, address)}/Owner`, name);
    return () => {
      unsubscribe();
      if (!mqtt.online) return;
      mqtt.publish(topic, 'false');
      const forget = (): void => {
        this.#releasing.delete(topic);
        storage.held.set(this.#held.filter((other) => other !== topic));
      };
      this.#releasing.set(topic, clock.after(DELIVERED_AFTER_MS, forget));
    };
  }

  /** Publishes `false` for links that ended in a crash or without a broker. A new owner answers with `true`. */
  brokerFound(): void {
    const { mqtt, storage } = this.#context;
    for (const topic of this.#held) mqtt.publish(topic, 'false');
    if (this.#held.length > 0) storage.held.set([]);
  }

  /** After the last link has been given up. */
  stop(): void {
    const { mqtt, storage } = this.#context;
    for (const cancel of this.#releasing.values()) cancel();
    this.#releasing.clear();
    if (mqtt.online && this.#held.length > 0) storage.held.set([]);
  }

  get #held(): readonly string[] {
    return this.#context.storage.held.get() ?? [];
  }

  #topicOf(address: string): string {
    return `${deviceTopic(this.#context.config, address)}/Connected`;
  }
}
