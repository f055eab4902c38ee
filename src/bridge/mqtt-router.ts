import type { Cancel } from '../common/clock.ts';
import type { Delivery, MqttLink, MqttMessage, Qos } from '../mqtt/link.ts';
import type { BridgeLog } from './bridge-log.ts';

export type Handler = (message: MqttMessage) => void;
export type Subscription = readonly [topic: string, handler: Handler];

/** The bridge's side of the broker: publishes as the file says, and hands each message to whoever asked for it. */
export class MqttRouter {
  readonly #link: MqttLink;
  readonly #delivery: Required<Delivery>;
  readonly #bridgeLog: BridgeLog;
  readonly #handlers = new Map<string, Handler[]>();

  constructor(link: MqttLink, delivery: Required<Delivery>, bridgeLog: BridgeLog) {
    this.#link = link;
    this.#delivery = delivery;
    this.#bridgeLog = bridgeLog;
    link.messages.listen((message) => {
      for (const handler of this.#handlers.get(message.topic) ?? []) handler(message);
    });
  }

  get online(): boolean {
    return this.#link.connected;
  }

  publish(topic: string, payload: string | Buffer, retain = this.#delivery.retain): void {
    if (!this.online) return;
    this.#bridgeLog.detail(`Publishing: ${topic} = ${payload}`);
    this.#link.publish(topic, payload, { retain, qos: this.#delivery.qos });
  }

  /** Cancel it when the broker is lost: the next connection does not renew it. */
  subscribe(subscriptions: readonly Subscription[], qos: Qos = this.#delivery.qos): Cancel {
    const topics = [...new Set(subscriptions.map(([topic]) => topic))];
    for (const [topic, handler] of subscriptions)
      this.#handlers.set(topic, [...(this.#handlers.get(topic) ?? []), handler]);
    this.#link.subscribe(topics, qos);
    return () => {
      for (const [topic, handler] of subscriptions) {
        const others = this.#handlers.get(topic)?.filter((each) => each !== handler) ?? [];
        if (others.length > 0) this.#handlers.set(topic, others);
        else this.#handlers.delete(topic);
      }
      this.#link.unsubscribe(topics.filter((topic) => !this.#handlers.has(topic)));
    };
  }
}
