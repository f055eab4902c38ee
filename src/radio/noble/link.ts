import { setMaxListeners } from 'node:events';
import { Channel } from '../../common/channel.ts';
import { type Clock, SECOND } from '../../common/clock.ts';
import { unlessAborted, withTimeLimit } from '../../common/waiting.ts';
import { type Message, msg } from '../../locales/message.ts';
import { type Characteristic, type Link, type Property, RadioError, writesWithResponse } from '../radio.ts';
import { SerialQueue } from '../serial-queue.ts';
import { fullUuid } from '../uuid.ts';
import type { Bindings } from './bindings.ts';

const PROPERTIES: readonly Property[] = ['read', 'write', 'writeWithoutResponse', 'notify', 'indicate'];
const DISCONNECT_LIMIT_MS = 5 * SECOND;

/** The events that `NobleLink.receive` takes. Each starts with the device's id. */
export const LINK_EVENTS = [
  'disconnect',
  'servicesDiscover',
  'characteristicsDiscover',
  'read',
  'write',
  'notify',
  'refused',
] as const;
type LinkEvent = (typeof LINK_EVENTS)[number];

type NobleIds = [service: string, characteristic: string];

interface Request {
  readonly event: LinkEvent;
  readonly ids: readonly string[];
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

export interface NobleLinkParts {
  readonly bindings: Bindings;
  readonly clock: Clock;
  readonly onFault: (error: unknown) => void;
}

/** A connection that noble has made. */
export class NobleLink implements Link {
  readonly #ending = new AbortController();
  readonly closed = this.#ending.signal;
  readonly #parts: NobleLinkParts;
  readonly #id: string;
  readonly #ids = new Map<Characteristic, NobleIds>();
  readonly #subscriptions = new Map<string, Channel<Buffer>>();
  readonly #queue = new SerialQueue();
  #request: Request | null = null;
  #onDown = (): void => {};
  #released: Promise<void> = Promise.resolve();

  constructor(parts: NobleLinkParts, id: string) {
    this.#parts = parts;
    this.#id = id;
    setMaxListeners(0, this.closed);
  }

  get characteristics(): readonly Characteristic[] {
    return [...this.#ids.keys()];
  }

  async discover(): Promise<void> {
    const { bindings } = this.#parts;
    const services = await this.#ask<string[]>('servicesDiscover', [], () => bindings.discoverServices(this.#id, []));
    for (const service of services) {
      const found = await this.#ask<{ uuid: string; properties: string[] }[]>(
        'characteristicsDiscover',
        [service],
        () => bindings.discoverCharacteristics(this.#id, service, []),
      );
      for (const { uuid, properties } of found) {
        const known = PROPERTIES.filter((property) => properties.includes(property));
        this.#ids.set({ service: fullUuid(service), uuid: fullUuid(uuid), properties: known }, [service, uuid]);
      }
    }
  }

  /** noble pairs when a device first demands it, and keeps no keys. */
  async bond(passkey?: number): Promise<void> {
    this.closed.throwIfAborted();
    if (passkey !== undefined) throw new RadioError('not_bonded', msg('radio.error.nobleNoPasskey'));
  }

  async read(characteristic: Characteristic): Promise<Buffer> {
    const ids = this.#idsOf(characteristic);
    return this.#ask<Buffer>('read', ids, () => this.#parts.bindings.read(this.#id, ...ids));
  }

  async write(characteristic: Characteristic, value: Buffer): Promise<void> {
    const ids = this.#idsOf(characteristic);
    const withoutResponse = !writesWithResponse(characteristic);
    await this.#ask('write', ids, () => this.#parts.bindings.write(this.#id, ...ids, value, withoutResponse));
  }

  async subscribe(characteristic: Characteristic, listener: (value: Buffer) => void): Promise<void> {
    const ids = this.#idsOf(characteristic);
    const values = this.#subscriptions.get(ids.join()) ?? new Channel<Buffer>(this.#parts.onFault);
    this.#subscriptions.set(ids.join(), values);
    const cancel = values.listen(listener);
    await this.#ask('notify', ids, () => this.#parts.bindings.notify(this.#id, ...ids, true)).catch((error) => {
      cancel();
      throw error;
    });
  }

  disconnect(): Promise<void> {
    if (this.closed.aborted) return this.#released;
    const down = new Promise<void>((resolve) => {
      this.#onDown = resolve;
      this.#parts.bindings.disconnect(this.#id);
    });
    this.#released = withTimeLimit(this.#parts.clock, DISCONNECT_LIMIT_MS, () => down).catch(() => {});
    this.#end(msg('radio.error.linkClosed'));
    return this.#released;
  }

  /** For a connection that is gone already. */
  close(cause: Message): void {
    this.#onDown();
    this.#end(cause);
  }

  receive(event: LinkEvent, details: unknown[]): void {
    const request = this.#request;
    if (event === 'disconnect') this.close(msg('radio.error.linkLost'));
    // Only a request with two ids can be refused: ATT ends every discovery with an error response.
    else if (event === 'refused' && request?.ids.length === 2) request.reject(details[0]);
    else if (request?.event === event && request.ids.every((id, i) => id === details[i]) && details[3] !== true) {
      request.resolve(details[request.ids.length]);
    } else if (event === 'read' && details[3] === true) {
      const [service, uuid, value] = details as [string, string, Buffer];
      this.#subscriptions.get([service, uuid].join())?.emit(value);
      // macOS cannot tell the answer to a read from a notification.
      const awaited = request?.event === 'read' && request.ids.join() === [service, uuid].join();
      if (awaited && process.platform === 'darwin') request.resolve(value);
    }
  }

  #end(cause: Message): void {
    this.#subscriptions.clear();
    this.#ending.abort(new RadioError('disconnected', cause));
  }

  #idsOf(characteristic: Characteristic): NobleIds {
    const ids = this.#ids.get(characteristic);
    if (!ids) throw new RadioError('failed', msg('radio.error.noCharacteristic', { uuid: characteristic.uuid }));
    return ids;
  }

  /** One request at a time, since a `refused` event does not say which request it answers. */
  #ask<T>(event: LinkEvent, ids: readonly string[], send: () => void): Promise<T> {
    return this.#queue.run(() => {
      this.closed.throwIfAborted();
      const answer = new Promise<unknown>((resolve, reject) => {
        this.#request = { event, ids, resolve, reject };
        send();
      });
      return unlessAborted(answer as Promise<T>, this.closed);
    });
  }
}
