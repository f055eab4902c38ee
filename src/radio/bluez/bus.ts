import type { EventEmitter } from 'node:events';
import type { Duplex } from 'node:stream';
import { DBusError, Message, type MessageBus, MessageFlag, MessageType, sessionBus } from '@jellybrick/dbus-next';
import { Channel } from '../../common/channel.ts';
import { messageOf } from '../../common/errors.ts';

export interface Call {
  readonly destination: string;
  readonly path: string;
  readonly interface: string;
  readonly member: string;
  readonly signature?: string;
  readonly body?: unknown[];
}

/** The bus could not be reached, or has gone. */
export class BusError extends Error {}

export const DAEMON = {
  destination: 'org.freedesktop.DBus',
  path: '/org/freedesktop/DBus',
  interface: 'org.freedesktop.DBus',
} as const;

export const systemBusAddress = (): string =>
  process.env.DBUS_SYSTEM_BUS_ADDRESS || 'unix:path=/run/dbus/system_bus_socket';

/** One D-Bus connection, as raw messages. The library's proxies would each add match rules of their own. */
export class Bus {
  readonly signals = new Channel<Message>();
  readonly #ending = new AbortController();
  readonly closed = this.#ending.signal;
  readonly #bus: MessageBus;
  /** The library tells of a closed socket only here, and has no way to drop one that is stuck. */
  readonly #connection: EventEmitter & { stream?: Duplex };
  readonly #pending = new Map<number, { answer(reply: Message): void; fail(error: unknown): void }>();

  constructor(address: string) {
    this.#bus = sessionBus({ busAddress: address, authMethods: ['EXTERNAL', 'ANONYMOUS'] });
    this.#connection = Reflect.get(this.#bus, '_connection');
    this.#bus.on('message', (message) => this.#receive(message));
    // Its types leave this event out.
    (this.#bus as EventEmitter).on('error', (error: unknown) =>
      this.close(error instanceof DBusError ? error : new BusError(messageOf(error))),
    );
    this.#connection.on('end', () => this.close(new BusError('the bus closed the connection')));
  }

  /** `onReply` runs before any later signal is handled, while the promise may settle after one. */
  call(call: Call, onReply?: (reply: Message) => void): Promise<Message> {
    return new Promise((resolve, reject) => {
      this.closed.throwIfAborted();
      const message = new Message({ ...call, flags: MessageFlag.NO_AUTO_START });
      const serial = this.#bus.newSerial();
      message.serial = serial;
      this.#bus.send(message);
      const answer = (reply: Message): void => {
        onReply?.(reply);
        resolve(reply);
      };
      this.#pending.set(serial, { answer, fail: reject });
    });
  }

  async addMatch(rule: string): Promise<void> {
    await this.call({ ...DAEMON, member: 'AddMatch', signature: 's', body: [rule] });
  }

  /** `answer` gives the reply to a method call, or `null` for a call that is not its own. */
  serve(answer: (call: Message) => Message | null): void {
    this.#bus.addMethodHandler((call) => {
      const reply = answer(call);
      if (reply) this.send(reply);
      return reply !== null;
    });
  }

  send(message: Message): void {
    if (!this.closed.aborted) this.#bus.send(message);
  }

  close(reason: unknown = new BusError('the connection was closed')): void {
    if (this.closed.aborted) return;
    this.#ending.abort(reason);
    for (const { fail } of this.#pending.values()) fail(reason);
    this.#pending.clear();
    // The socket is made a few ticks after the constructor.
    setImmediate(() => this.#connection.stream?.destroy());
  }

  #receive(message: Message): void {
    if (this.closed.aborted) return;
    const serial = message.replySerial ?? 0;
    const pending = this.#pending.get(serial);
    this.#pending.delete(serial);
    try {
      if (message.type === MessageType.SIGNAL) this.signals.emit(message);
      else if (message.type === MessageType.METHOD_RETURN) pending?.answer(message);
      else if (message.type === MessageType.ERROR) {
        pending?.fail(new DBusError(message.errorName, String(message.body[0] ?? message.errorName)));
      }
    } catch (error) {
      // The mirror of BlueZ's objects may now be wrong. Closing makes the radio load it again.
      pending?.fail(error);
      this.close(error);
    }
  }
}
