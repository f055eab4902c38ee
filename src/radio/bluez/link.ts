import { setMaxListeners } from 'node:events';
import { Variant } from '@jellybrick/dbus-next';
import { Channel } from '../../common/channel.ts';
import { type Clock, SECOND } from '../../common/clock.ts';
import { sleep, unlessAborted, withTimeLimit } from '../../common/waiting.ts';
import { type Message, msg } from '../../locales/message.ts';
import { type Characteristic, type Link, type Property, RadioError, writesWithResponse } from '../radio.ts';
import { SerialQueue } from '../serial-queue.ts';
import type { PairingAgent } from './agent.ts';
import { type BluezDaemon, CHARACTERISTIC, type Change, DEVICE, SERVICE } from './daemon.ts';
import { ignoring, toRadioError } from './errors.ts';

const PROPERTY_BY_FLAG = new Map<string, Property>([
  ['read', 'read'],
  ['write', 'write'],
  ['write-without-response', 'writeWithoutResponse'],
  ['notify', 'notify'],
  ['indicate', 'indicate'],
]);
/** BlueZ waits two seconds before it ends a link. */
const DISCONNECT_LIMIT_MS = 10 * SECOND;
const LATE_OBJECTS_MS = 2 * SECOND;

export interface LinkParts {
  readonly daemon: BluezDaemon;
  readonly agent: PairingAgent;
  readonly clock: Clock;
  readonly onFault: (error: unknown) => void;
}

/** The link to one device, from the attempt to connect until it ends. */
export class BluezLink implements Link {
  readonly #ending = new AbortController();
  readonly closed = this.#ending.signal;
  readonly #parts: LinkParts;
  readonly #path: string;
  readonly #paths = new Map<Characteristic, string>();
  readonly #subscriptions = new Map<string, Channel<Buffer>>();
  readonly #queue = new SerialQueue();
  #reading: { path: string; signalled: Buffer[] } | null = null;
  #onChange = (): void => {};
  #asked = false;
  #released: Promise<void> = Promise.resolve();

  constructor(parts: LinkParts, devicePath: string) {
    this.#parts = parts;
    this.#path = devicePath;
    setMaxListeners(0, this.closed);
    this.closed.addEventListener(
      'abort',
      parts.daemon.changes.listen((change) => this.#follow(change)),
    );
  }

  get characteristics(): readonly Characteristic[] {
    return [...this.#paths.keys()];
  }

  /** Connects, unless a link is up already. */
  async reach(): Promise<void> {
    this.closed.throwIfAborted();
    const { daemon } = this.#parts;
    this.#asked = true;
    if (daemon.get(DEVICE, this.#path)?.Connected) return;
    await this.#whileOpen(daemon.call(this.#path, DEVICE, 'Connect').catch(ignoring('AlreadyConnected')));
  }

  async discover(): Promise<void> {
    const { daemon, clock } = this.#parts;
    await this.#until(() => daemon.get(DEVICE, this.#path)?.ServicesResolved === true);
    // The flag can come before the objects that it announces. BlueZ sends those before it answers another call.
    await this.#whileOpen(daemon.call(this.#path, 'org.freedesktop.DBus.Properties', 'GetAll', 's', DEVICE));
    if (daemon.list(CHARACTERISTIC, this.#path).length === 0) await sleep(clock, LATE_OBJECTS_MS, this.closed);
    // A path ends in the handle, as four hex digits.
    const found = daemon.list(CHARACTERISTIC, this.#path).sort(([a], [b]) => (a < b ? -1 : 1));
    const services = daemon.list(SERVICE, this.#path);
    for (const [path, { UUID = '', Service = '', Flags = [] }] of found) {
      const properties = Flags.flatMap((flag) => PROPERTY_BY_FLAG.get(flag) ?? []);
      const service = daemon.get(SERVICE, Service)?.UUID ?? '';
      const serviceRepeat = services.filter(([other, { UUID }]) => UUID === service && other < Service).length;
      this.#paths.set({ service, serviceRepeat, uuid: UUID, properties }, path);
    }
  }

  async bond(passkey?: number): Promise<void> {
    this.closed.throwIfAborted();
    const { daemon, agent } = this.#parts;
    if (daemon.get(DEVICE, this.#path)?.Paired) return;
    try {
      await this.#whileOpen(agent.pair(this.#path, passkey, this.closed));
    } catch (error) {
      const { code, text } = toRadioError(error);
      // The kernel ends the link when pairing fails, and we may hear of that first.
      throw new RadioError(
        code === 'unavailable' ? code : 'not_bonded',
        msg('radio.error.pairingFailed', { cause: text }),
      );
    }
  }

  read(characteristic: Characteristic): Promise<Buffer> {
    return this.#enqueue(characteristic, async (path) => {
      const signalled: Buffer[] = [];
      this.#reading = { path, signalled };
      try {
        const value = Buffer.from((await this.#call(path, 'ReadValue', 'a{sv}', {})) as Buffer);
        // BlueZ signals the result of a read as if it were a notification.
        const echo = signalled.findLastIndex((other) => other.equals(value));
        if (echo >= 0) signalled.splice(echo, 1);
        return value;
      } finally {
        this.#reading = null;
        for (const value of signalled) this.#subscriptions.get(path)?.emit(value);
      }
    });
  }

  async write(characteristic: Characteristic, value: Buffer): Promise<void> {
    const options = { type: new Variant('s', writesWithResponse(characteristic) ? 'request' : 'command') };
    await this.#enqueue(characteristic, (path) => this.#call(path, 'WriteValue', 'aya{sv}', value, options));
  }

  subscribe(characteristic: Characteristic, listener: (value: Buffer) => void): Promise<void> {
    return this.#enqueue(characteristic, async (path) => {
      const subscribed = this.#subscriptions.get(path);
      const values = subscribed ?? new Channel<Buffer>(this.#parts.onFault);
      values.listen(listener);
      if (subscribed) return;
      this.#subscriptions.set(path, values);
      await this.#call(path, 'StartNotify').catch((error: unknown) => {
        this.#subscriptions.delete(path);
        throw error;
      });
    });
  }

  disconnect(): Promise<void> {
    if (this.closed.aborted) return this.#released;
    this.close(msg('radio.error.linkClosed'));
    if (this.#asked) {
      // This also cancels a connection or a pairing that is under way.
      const answer = this.#parts.daemon.call(this.#path, DEVICE, 'Disconnect');
      this.#released = withTimeLimit(this.#parts.clock, DISCONNECT_LIMIT_MS, () => answer).then(
        () => {},
        () => {},
      );
    }
    return this.#released;
  }

  /** Closes the link without asking BlueZ to disconnect, for when the connection or BlueZ is gone. */
  close(cause: Message): void {
    if (this.closed.aborted) return;
    // For a bonded device BlueZ would renew our subscriptions by itself, and the next `StartNotify` would do nothing.
    for (const path of this.#subscriptions.keys()) {
      this.#parts.daemon.call(path, CHARACTERISTIC, 'StopNotify').catch(() => {});
    }
    this.#subscriptions.clear();
    this.#ending.abort(new RadioError('disconnected', cause));
  }

  #follow({ kind, path, event, values }: Change): void {
    if (kind === DEVICE && path === this.#path) {
      if (event === 'removed' || (this.#asked && values.Connected === false)) this.close(msg('radio.error.linkLost'));
      this.#onChange();
    } else if (kind === CHARACTERISTIC && event === 'removed' && [...this.#paths.values()].includes(path)) {
      // The device has changed its services, or is going. A new connection finds out which.
      void this.disconnect();
    } else if (kind === CHARACTERISTIC && values.Value && this.#subscriptions.has(path)) {
      const value = Buffer.from(values.Value);
      if (this.#reading?.path === path) this.#reading.signalled.push(value);
      else this.#subscriptions.get(path)?.emit(value);
    }
  }

  #until(condition: () => boolean): Promise<void> {
    const met = new Promise<void>((resolve) => {
      this.#onChange = () => condition() && resolve();
      this.#onChange();
    });
    return unlessAborted(met, this.closed);
  }

  /** BlueZ refuses a second call to a characteristic while one is under way. */
  #enqueue<T>(characteristic: Characteristic, job: (path: string) => Promise<T>): Promise<T> {
    return this.#queue.run(() => {
      this.closed.throwIfAborted();
      const path = this.#paths.get(characteristic);
      if (!path) throw new RadioError('failed', msg('radio.error.noCharacteristic', { uuid: characteristic.uuid }));
      return job(path);
    });
  }

  #call(path: string, member: string, signature = '', ...body: unknown[]): Promise<unknown> {
    return this.#whileOpen(this.#parts.daemon.call(path, CHARACTERISTIC, member, signature, ...body));
  }

  #whileOpen<T>(work: Promise<T>): Promise<T> {
    return unlessAborted(work, this.closed).catch((error: unknown) => {
      throw toRadioError(error);
    });
  }
}
