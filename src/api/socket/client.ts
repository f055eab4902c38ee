import type { Duplex } from 'node:stream';
import type { WebSocket } from 'ws';
import type { Clock } from '../../common/clock.ts';
import { timestamp } from '../../common/timestamp.ts';
import { LIMITS } from '../limits.ts';

/** A client with more unsent bytes than this is sent no readings until it catches up. Events still reach it. */
const BEHIND_BYTES = 64 * 1024;

/** Encoded once, however many clients get it. */
export function envelope(clock: Clock, type: string, payload: object, extra?: object): Buffer {
  return Buffer.from(JSON.stringify({ v: 2, type, ts: timestamp(clock.now()), ...extra, payload }));
}

/** A whole text frame of RFC 6455, for a message of 126 to 65,535 bytes. Any other is left to the library. */
export function frameOf(message: Buffer): Buffer | null {
  if (message.length < 126 || message.length > 0xffff) return null;
  return Buffer.concat([Buffer.of(0x81, 126, message.length >> 8, message.length & 0xff), message]);
}

/** One WebSocket. What waits for it is bounded, so a client that stops reading costs the others nothing. */
export class Client {
  /** The address that limits are counted by. */
  readonly address: string;
  readonly mayControl: boolean;
  readonly #socket: WebSocket;
  readonly #stream: Duplex;
  #answered = true;
  /** The size of the reply being sent. It does not count as backlog, or a long history would get the client dropped. */
  #replyBytes = 0;

  constructor(socket: WebSocket, stream: Duplex, address: string, mayControl: boolean) {
    this.#socket = socket;
    this.#stream = stream;
    this.address = address;
    this.mayControl = mayControl;
    const alive = (): void => {
      this.#answered = true;
    };
    socket.on('pong', alive).on('message', alive);
  }

  get isOpen(): boolean {
    return this.#socket.readyState === this.#socket.OPEN;
  }

  get isBehind(): boolean {
    return this.#socket.bufferedAmount > BEHIND_BYTES;
  }

  /** A client that can take no more events is dropped, and so learns that it has missed some. */
  send(message: Buffer, frame: Buffer | null = null): void {
    const waiting = this.#socket.bufferedAmount;
    // Writing the shared frame saves framing it for each client. With data still queued it would arrive out of order.
    if (frame && waiting === 0 && this.isOpen) this.#stream.write(frame);
    else if (waiting - this.#replyBytes > LIMITS.unsentBytes) this.#socket.terminate();
    else this.#socket.send(message, { binary: false });
  }

  /** Settles when the message has left, or the client has. */
  async reply(message: Buffer): Promise<void> {
    this.#replyBytes = message.length;
    await new Promise((resolve) => this.#socket.send(message, { binary: false }, resolve));
    this.#replyBytes = 0;
    this.#answered = true;
  }

  /** Drops a client that has not answered since the last call. */
  ping(): void {
    if (this.#answered) this.#socket.ping();
    else this.#socket.terminate();
    this.#answered = false;
  }

  /** Does not wait for the closing handshake. */
  close(): void {
    this.#socket.close(1001, 'Pitwatch is stopping');
    this.#socket.terminate();
  }
}
