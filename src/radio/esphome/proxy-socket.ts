import { setMaxListeners } from 'node:events';
import messages, { type Message } from '@2colors/esphome-native-api/lib/utils/messages.js';
import NoiseFrameHelper from '@2colors/esphome-native-api/lib/utils/noiseFrameHelper.js';
import FrameHelper from '@2colors/esphome-native-api/lib/utils/plaintextFrameHelper.js';
import { Channel } from '../../common/channel.ts';
import { Failure } from '../../common/errors.ts';
import { unlessAborted } from '../../common/waiting.ts';
import { msg } from '../../locales/message.ts';
import { INCOMING_TYPES, type Incoming, type IncomingType, type Requests } from './messages.ts';

export interface ProxyAddress {
  readonly host: string;
  readonly port: number;
  /** In base64. `null` for a proxy without encryption. */
  readonly key: string | null;
}

/**
 * One TCP connection to a proxy, on the library's framing, encryption and messages. Its `Connection` class is not
 * used: it hands one device's answer to another's request, and waits out a timer when a device answers with an error.
 */
export class ProxySocket {
  readonly incoming = new Channel<Incoming>();
  readonly #ending = new AbortController();
  /** Aborts with the cause. */
  readonly closed = this.#ending.signal;
  readonly #frames: FrameHelper;

  constructor({ host, port, key }: ProxyAddress) {
    const frames = key ? new NoiseFrameHelper(host, port, key) : new FrameHelper(host, port);
    this.#frames = frames;
    // Each link and attempt listens, and there may be more than Node's ten.
    setMaxListeners(0, this.closed);
    // The library hangs up on a message that it does not know, and newer firmware has many.
    const build = frames.buildMessage.bind(frames);
    frames.buildMessage = (id, bytes) => {
      const type = messages.id_to_type[id] ?? '';
      if (!INCOMING_TYPES.includes(type)) return { type: 'Other' };
      return { ...(build(id, bytes) as Message).toObject(), type };
    };
    frames.on('message', (message) => {
      if (!this.closed.aborted) this.incoming.emit(message as Incoming);
    });
    frames.on('error', (error) => this.close(error));
    frames.on('close', () => this.close(new Failure(msg('radio.proxy.closed'))));
  }

  /** Resolves when messages can be sent. */
  open(): Promise<void> {
    const ready = new Promise<void>((resolve) => this.#frames.on('connect', resolve));
    this.#frames.connect();
    this.#frames.socket.setNoDelay();
    return unlessAborted(ready, this.closed);
  }

  send<Type extends keyof Requests>(type: Type, ...fields: Requests[Type]): void {
    const Request = messages.pb[type];
    if (Request && !this.closed.aborted) this.#frames.sendMessage(new Request(fields));
  }

  /** The next message that `accepts`. Rejects with the reason of `until`, which must abort no later than the socket. */
  next(accepts: (message: Incoming) => boolean, until = this.closed): Promise<Incoming> {
    let cancel = (): void => {};
    const arrival = new Promise<Incoming>((resolve) => {
      cancel = this.incoming.listen((message) => {
        if (accepts(message)) resolve(message);
      });
    });
    return unlessAborted(arrival, until).finally(cancel);
  }

  nextOfType<Type extends IncomingType>(type: Type): Promise<Incoming<Type>> {
    return this.next((message) => message.type === type) as Promise<Incoming<Type>>;
  }

  close(cause: unknown): void {
    this.#frames.destroy();
    this.#ending.abort(cause);
  }
}
