import { Socket } from 'node:net';
import mqtt, { type IClientOptions, type MqttClient } from 'mqtt';
import { Channel } from '../common/channel.ts';
import { type Clock, SECOND } from '../common/clock.ts';
import { Failure, textOf } from '../common/errors.ts';
import { type Health, HealthState, health } from '../common/health.ts';
import type { Log } from '../common/log.ts';
import { retryForEver, Trouble } from '../common/retry.ts';
import { unlessAborted, withTimeLimit } from '../common/waiting.ts';
import { msg } from '../locales/message.ts';
import type { Broker } from './broker.ts';

const CONNECT_LIMIT_MS = 15 * SECOND;
const DISCONNECT_LIMIT_MS = 700;
/** CONNACK codes for a bad user name or password, and for "not authorised". */
const LOGIN_REFUSALS = [4, 5];

const CLIENT_OPTIONS: IClientOptions = {
  // In seconds. The broker publishes our will after one and a half of these.
  keepalive: 20,
  reconnectPeriod: 0,
  // Or the library keeps a buffer for each of the 65,536 two-byte numbers.
  writeCache: false,
};

export const brokerIsUp = ({ url }: Broker): Health => health('ok', 'ok', msg('mqtt.connected', { url }));

/** One attempt. The client does not reconnect by itself. */
export async function connectToBroker(
  broker: Broker,
  options: IClientOptions,
  clock: Clock,
  signal?: AbortSignal,
): Promise<MqttClient> {
  let client: MqttClient | undefined;
  const connect = (): Promise<MqttClient> =>
    new Promise((resolve, reject) => {
      const all = { ...broker.options, ...CLIENT_OPTIONS, ...options };
      const started = mqtt.connect(broker.url, all);
      // An alert must not wait for the broker to acknowledge the state before it.
      if (started.stream instanceof Socket) started.stream.setNoDelay();
      started.on('connect', () => resolve(started)).on('error', reject);
      started.on('close', () => reject(new Failure(msg('mqtt.cause.closed'))));
      client = started;
    });
  try {
    return await withTimeLimit(clock, CONNECT_LIMIT_MS, connect, signal);
  } catch (error) {
    client?.end(true);
    throw troubleWith(broker, error);
  }
}

function troubleWith({ url, fixes }: Broker, error: unknown): Trouble {
  const { code } = error as { code?: string | number };
  const cause = textOf(error);
  if (LOGIN_REFUSALS.includes(Number(code))) {
    return new Trouble('bad_login', msg('mqtt.badLogin.text', { url }), fixes?.login ?? msg('mqtt.badLogin.fix'));
  }
  if (/CERT|TLS|SSL|SIGNATURE/.test(String(code))) {
    const fix = fixes?.certificate ?? msg('mqtt.badCertificate.fix');
    return new Trouble('bad_certificate', msg('mqtt.badCertificate.text', { url, cause }), fix);
  }
  return new Trouble('unreachable', msg('mqtt.unreachable.text', { url, cause }), msg('mqtt.unreachable.fix'));
}

export interface MqttMessage {
  readonly topic: string;
  readonly payload: string;
  /** True for a message that the broker had stored before we subscribed. */
  readonly retained: boolean;
}

export type Qos = 0 | 1 | 2;

export interface Delivery {
  readonly retain: boolean;
  readonly qos?: Qos;
}

export interface MqttLinkOptions {
  readonly clock: Clock;
  readonly log: Log;
  findBroker(signal: AbortSignal): Promise<Broker>;
  /** Must not change between connections. The broker then drops a stale one at once, instead of sending its will later. */
  readonly clientId: string;
  /** Retained unless it says otherwise. Also published on a clean stop, for which the broker sends no will. */
  readonly will: { readonly topic: string; readonly payload: string } & Partial<Delivery>;
  readonly subscriptions: readonly string[];
}

/** A connection to the broker that reconnects until it is stopped. Nothing is queued while it is down. */
export class MqttLink {
  readonly #fault = (err: unknown): void => this.#options.log.error({ err }, 'An MQTT event could not be handled');
  readonly health = new HealthState(health('starting', 'starting', msg('mqtt.connecting')));
  readonly connects = new Channel(this.#fault);
  readonly messages = new Channel<MqttMessage>(this.#fault);
  readonly #options: MqttLinkOptions;
  readonly #stopping = new AbortController();
  #client: MqttClient | null = null;

  constructor(options: MqttLinkOptions) {
    this.#options = options;
  }

  get connected(): boolean {
    return this.#client?.connected ?? false;
  }

  start(): void {
    const failed = (problem: Health): void => this.health.set(problem);
    void retryForEver(this.#options.clock, this.#stopping.signal, () => this.#connectAndStay(), failed);
  }

  /** `taken` is called once the broker has said that it has the message. */
  publish(topic: string, payload: string | Buffer, { retain, qos = 1 }: Delivery, taken?: () => void): void {
    // A failure means that the connection is lost, and the next one publishes everything again.
    if (this.connected) this.#client?.publish(topic, payload, { retain, qos }, (error) => error || taken?.());
  }

  /** Lasts as long as this connection. */
  subscribe(topics: readonly string[], qos: Qos = 1): void {
    const client = this.#client;
    if (!client?.connected || topics.length === 0) return;
    client.subscribe([...topics], { qos }, (error) => {
      if (!error || !client.connected) return;
      const fix = msg('mqtt.notAllowed.fix', { topics: topics.join(', ') });
      this.health.set(health('problem', 'not_allowed', msg('mqtt.notAllowed.text'), fix));
    });
  }

  unsubscribe(topics: readonly string[]): void {
    if (this.connected && topics.length > 0) this.#client?.unsubscribe([...topics], () => {});
  }

  async stop(): Promise<void> {
    const { clock, will } = this.#options;
    const client = this.#client;
    this.#client = null;
    const disconnect = async (): Promise<void> => {
      if (!client?.connected) return;
      await client.publishAsync(will.topic, will.payload, { retain: will.retain ?? true, qos: will.qos ?? 1 });
      await client.endAsync();
    };
    this.#stopping.abort();
    await withTimeLimit(clock, DISCONNECT_LIMIT_MS, disconnect).catch(() => {});
    client?.stream.destroy();
    client?.end(true);
  }

  async #connectAndStay(): Promise<void> {
    const { clock, clientId, will, subscriptions } = this.#options;
    const { signal } = this.#stopping;
    const broker = await this.#options.findBroker(signal);
    const client = await connectToBroker(broker, { clientId, will: { retain: true, qos: 1, ...will } }, clock, signal);
    const ended = new Promise<never>((_, reject) => {
      client.on('close', () => reject(troubleWith(broker, new Failure(msg('mqtt.cause.lost')))));
      client.on('message', (topic, payload, { retain }) => {
        this.messages.emit({ topic, payload: payload.toString(), retained: retain });
      });
    });
    this.#client = client;
    this.subscribe(subscriptions);
    this.health.set(brokerIsUp(broker));
    this.connects.emit();
    try {
      await unlessAborted(ended, signal);
    } finally {
      if (!signal.aborted) client.end(true);
    }
  }
}
