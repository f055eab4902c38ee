import { isDeepStrictEqual } from 'node:util';
import type { Cancel } from '../../common/clock.ts';
import { Failure, messageOf, Refusal, textOf } from '../../common/errors.ts';
import { sleep } from '../../common/waiting.ts';
import { english } from '../../locales/catalogue.ts';
import { type Message, msg } from '../../locales/message.ts';
import type { BridgeCharacteristic, CharacteristicRef } from '../../operations/bridge.ts';
import type { BridgeContext } from '../context.ts';
import type { Subscription } from '../mqtt-router.ts';
import type { Endpoint } from './endpoints.ts';
import { type OnWarning, toPayload, toValue } from './payload.ts';
import type { Session } from './session.ts';

/** Runs a job on the device's link, which it may first have to make. */
export type WithSession = (job: (session: Session) => Promise<void>) => Promise<void>;

/** The same on every link to one device. */
export const keyOf = ({ topic, characteristic }: Endpoint): string => `${topic} ${characteristic.uuid}`;

export const asRefusal = (error: unknown): Refusal =>
  error instanceof Refusal
    ? error
    : new Refusal('device_failed', msg('bridge.refusal.failed', { cause: textOf(error) }));

/** One device's characteristics at the broker: their values, their Get and Set topics, and their polls. */
export class Characteristics {
  readonly #context: BridgeContext;
  readonly #withSession: WithSession;
  readonly #values = new Map<string, { payload: string; at: number }>();
  readonly #errors = new Map<string, Message>();
  #endpoints: readonly Endpoint[] = [];
  #withdraw: Cancel | null = null;

  constructor(context: BridgeContext, withSession: WithSession) {
    this.#context = context;
    this.#withSession = withSession;
  }

  get offered(): boolean {
    return this.#withdraw !== null;
  }

  /** Takes commands for these, and polls them, until they are withdrawn. */
  offer(endpoints: readonly Endpoint[]): void {
    const unchanged = endpoints.map(keyOf).join() === this.#endpoints.map(keyOf).join();
    if (this.offered && unchanged) return;
    this.withdraw();
    if (!unchanged) for (const known of [this.#values, this.#errors]) known.clear();
    this.#endpoints = endpoints;
    const unsubscribe = this.#context.mqtt.subscribe(endpoints.flatMap((each) => this.#subscriptionsOf(each)));
    const polls = endpoints.map((endpoint) => this.#poll(endpoint));
    this.#withdraw = () => {
      for (const cancel of [unsubscribe, ...polls]) cancel();
    };
  }

  withdraw(): void {
    this.#withdraw?.();
    this.#withdraw = null;
  }

  find({ service, characteristic }: CharacteristicRef, ability: 'getTopic' | 'setTopic'): Endpoint {
    const named = this.#endpoints.filter((each) => each.service === service && each.name === characteristic);
    const able = named.find((each) => each[ability]);
    if (able) return able;
    if (named.length === 0)
      throw new Refusal('not_found', msg('bridge.refusal.noCharacteristic', { service, characteristic }));
    const key = ability === 'getTopic' ? 'bridge.refusal.notReadable' : 'bridge.refusal.notWritable';
    throw new Refusal('invalid_action', msg(key, { characteristic }));
  }

  read(endpoint: Endpoint): Promise<void> {
    return this.#use(endpoint, async (session, current) => this.publish(current, await session.read(current)));
  }

  async write(endpoint: Endpoint, payload: string, onWarning?: OnWarning): Promise<void> {
    const value = toValue(payload, endpoint.encoding, onWarning);
    await this.#use(endpoint, async (session, current) => {
      await session.write(current, value);
      this.noteSuccess(current);
      // The write has happened whatever becomes of this, and must not be reported as failed and be sent again.
      if (!current.getTopic) return;
      await session.read(current).then(
        (now) => this.publish(current, now),
        (error: unknown) => this.noteFailure(current, error),
      );
    });
  }

  publish(endpoint: Endpoint, value: Buffer): void {
    const payload = toPayload(value, endpoint.encoding);
    this.#values.set(keyOf(endpoint), { payload: payload.toString(), at: this.#context.clock.now() });
    this.noteSuccess(endpoint);
    this.#context.mqtt.publish(endpoint.topic, payload);
  }

  noteSuccess(endpoint: Endpoint): void {
    this.#errors.delete(keyOf(endpoint));
  }

  /** Logs only a changed error, since a poll can fail ten times a second. */
  noteFailure(endpoint: Endpoint, error: unknown): void {
    const text = textOf(error);
    const isNew = !isDeepStrictEqual(this.#errors.get(keyOf(endpoint)), text);
    if (isNew) this.#context.bridgeLog.warn(`${endpoint.topic}: ${english(text)}`);
    this.#errors.set(keyOf(endpoint), text);
  }

  views(): BridgeCharacteristic[] {
    return this.#endpoints.map((endpoint) => {
      const { service, name, topic, getTopic, setTopic, encoding } = endpoint;
      const { service: serviceUuid, uuid, properties } = endpoint.characteristic;
      const { payload = null, at = null } = this.#values.get(keyOf(endpoint)) ?? {};
      const error = this.#errors.get(keyOf(endpoint)) ?? null;
      return { service, serviceUuid, name, uuid, properties, encoding, topic, getTopic, setTopic, payload, at, error };
    });
  }

  async #use(endpoint: Endpoint, job: (session: Session, current: Endpoint) => Promise<void>): Promise<void> {
    try {
      await this.#withSession((session) => {
        const current = session.endpoints.find((each) => keyOf(each) === keyOf(endpoint));
        if (!current) throw new Failure(msg('bridge.error.characteristicGone'));
        return job(session, current);
      });
    } catch (error) {
      if (this.offered) this.noteFailure(endpoint, error);
      throw asRefusal(error);
    }
  }

  #subscriptionsOf(endpoint: Endpoint): Subscription[] {
    const { config, bridgeLog } = this.#context;
    const { getTopic, setTopic } = endpoint;
    const subscriptions: Subscription[] = [];
    if (getTopic) subscriptions.push([getTopic, () => void this.read(endpoint).catch(() => {})]);
    if (!setTopic) return subscriptions;
    const set: Subscription[1] = ({ payload, retained }) => {
      // The broker replays it at every connection, which would open the same lock again and again.
      if (retained && !config.acceptsRetainedSet) return bridgeLog.warn(`Ignored the retained message on ${setTopic}`);
      // Automations that were written for an ESP32 must get the same bytes, so the write goes ahead with a warning.
      const warn: OnWarning = (warning) => bridgeLog.warn(`${setTopic}: ${english(warning)}`);
      this.write(endpoint, payload, warn).catch((error) =>
        bridgeLog.warn(`Did not write ${setTopic}: ${messageOf(error)}`),
      );
    };
    return [...subscriptions, [setTopic, set]];
  }

  /** Reads at a fixed rate, but never starts a read while one is under way. */
  #poll(endpoint: Endpoint): Cancel {
    const { clock } = this.#context;
    const { pollMs } = endpoint;
    if (pollMs === null) return () => {};
    const stopping = new AbortController();
    const run = async (): Promise<never> => {
      for (let dueAt = clock.elapsed() + pollMs; ; dueAt = Math.max(dueAt + pollMs, clock.elapsed())) {
        await sleep(clock, dueAt - clock.elapsed(), stopping.signal);
        await this.read(endpoint).catch(() => {});
      }
    };
    run().catch(() => {});
    return () => stopping.abort();
  }
}
