import { createSocket, type Socket } from 'node:dgram';
import type { Clock } from '../common/clock.ts';
import { messageOf } from '../common/errors.ts';
import type { Log } from '../common/log.ts';
import type { BridgeConfig } from './config/config.ts';

const MAX_DATAGRAM_BYTES = 2047;
const MULTICAST_HOPS = 2;
/** Each datagram waits for a look-up of the host, so a dead name server must not make them pile up. */
const MAX_UNSENT = 200;

/** The bridge's log. Each line also goes to the file's UDP listener, if any, in the form of esp32-ble2mqtt. */
export class BridgeLog {
  readonly #log: Log;
  readonly #clock: Clock;
  readonly #startedAt: number;
  readonly #target: BridgeConfig['remoteLog'];
  #socket: Socket | null = null;
  #unsent = 0;
  #warned = false;

  constructor(log: Log, clock: Clock, target: BridgeConfig['remoteLog']) {
    this.#log = log;
    this.#clock = clock;
    this.#startedAt = clock.elapsed();
    this.#target = target;
    if (!target) return;
    const socket = createSocket('udp4').on('error', (error) => this.#warnOnce(error));
    const isLoopback = /^(127\.|localhost$)/.test(target.host);
    this.#socket = socket.bind(0, isLoopback ? '127.0.0.1' : undefined, () => {
      socket.setBroadcast(true);
      socket.setMulticastTTL(MULTICAST_HOPS);
    });
  }

  /** For what happens many times a second. The listener always gets it, and Pitwatch's own log only at `debug`. */
  detail(text: string): void {
    this.#log.debug(text);
    this.#send('I', text);
  }

  info(text: string): void {
    this.#log.info(text);
    this.#send('I', text);
  }

  warn(text: string): void {
    this.#log.warn(text);
    this.#send('W', text);
  }

  /** A fault of ours. */
  error(err: unknown, text: string): void {
    this.#log.error({ err }, text);
    this.#send('E', `${text}: ${messageOf(err)}`);
  }

  close(): void {
    const socket = this.#socket;
    this.#socket = null;
    // The last lines leave on a later turn of the event loop.
    setImmediate(() => socket?.close());
  }

  #send(level: string, text: string): void {
    if (!this.#socket || !this.#target || this.#unsent >= MAX_UNSENT) return;
    const uptimeMs = Math.floor(this.#clock.elapsed() - this.#startedAt);
    const line = Buffer.from(`${level} (${uptimeMs}) BLE2MQTT: ${text.replace(/\p{Cc}+/gu, ' ')}`);
    this.#unsent++;
    this.#socket.send(
      [line.subarray(0, MAX_DATAGRAM_BYTES - 1), '\n'],
      this.#target.port,
      this.#target.host,
      (error) => {
        this.#unsent--;
        if (error) this.#warnOnce(error);
      },
    );
  }

  #warnOnce(error: Error): void {
    if (!this.#warned) this.#log.warn(`Cannot send the log to ${this.#target?.host}: ${messageOf(error)}`);
    this.#warned = true;
  }
}
