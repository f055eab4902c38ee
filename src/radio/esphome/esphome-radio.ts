import { once } from 'node:events';
import { Channel } from '../../common/channel.ts';
import type { Clock } from '../../common/clock.ts';
import { HealthState, health } from '../../common/health.ts';
import type { Log } from '../../common/log.ts';
import { retryForEver } from '../../common/retry.ts';
import { unlessAborted } from '../../common/waiting.ts';
import { msg } from '../../locales/message.ts';
import { parseAdvertisingData } from '../advertising-data.ts';
import { type Advertisement, type Link, type Radio, RadioError } from '../radio.ts';
import { diagnose } from './health.ts';
import { ProxyLink } from './link.ts';
import { addressNumber, addressText, DEVICE_REQUEST, FEATURE, type Incoming } from './messages.ts';
import { type ProxyAddress, ProxySocket } from './proxy-socket.ts';
import { startSession } from './session.ts';

const DEFAULT_PORT = 6053;
const MAX_ADDRESSES = 2000;

export interface EsphomeOptions extends ProxyAddress {
  readonly clock: Clock;
  readonly log: Log;
}

/** Splits `host`, `host:port` or `[IPv6]:port`. */
export function hostAndPort(address: string): { host: string; port: number } {
  const [, host = address, port = DEFAULT_PORT] = /^(.+):(\d+)$/.exec(address) ?? [];
  return { host: host.replace(/^\[|\]$/g, ''), port: Number(port) };
}

/** The Bluetooth of an ESPHome proxy. A proxy serves one client, so this takes it from any other. */
export class EsphomeRadio implements Radio {
  readonly name = 'esphome';
  readonly health = new HealthState(health('starting', 'starting', msg('radio.proxy.starting')));
  readonly advertisements = new Channel<Advertisement>((err) =>
    this.#options.log.error({ err }, 'An advertisement could not be handled'),
  );
  readonly #options: EsphomeOptions;
  readonly #stopping = new AbortController();
  /** Whether each address is public or random, which the proxy must be told. The one heard longest ago is first. */
  readonly #addressTypes = new Map<string, number>();
  readonly #links = new Map<string, ProxyLink>();
  #socket: ProxySocket | null = null;
  #features: number = FEATURE.connections;
  #finished: Promise<void> | null = null;

  constructor(options: EsphomeOptions) {
    this.#options = options;
  }

  get canConnect(): boolean {
    return (this.#features & FEATURE.connections) !== 0;
  }

  start(): void {
    this.#finished ??= this.#run();
  }

  async connect(address: string, signal: AbortSignal): Promise<Link> {
    for (let earlier = this.#links.get(address); earlier; earlier = this.#links.get(address)) {
      await unlessAborted(earlier.disconnect(), signal);
      this.#forget(address, earlier);
    }
    signal.throwIfAborted();
    const socket = this.#requireSocket();
    if (!this.canConnect) throw new RadioError('unavailable', msg('radio.error.proxyOnlyListens'));
    const addressType = this.#addressTypes.get(address);
    if (addressType === undefined) throw new RadioError('not_found', msg('radio.error.proxyHasNotHeard'));

    const canPair = (this.#features & FEATURE.pairing) !== 0;
    const link = new ProxyLink(socket, this.#options.clock, addressNumber(address), canPair);
    this.#links.set(address, link);
    link.closed.addEventListener('abort', () => void link.disconnect().then(() => this.#forget(address, link)));
    try {
      await unlessAborted(link.open(addressType), signal);
      return link;
    } catch (error) {
      void link.disconnect();
      throw error;
    }
  }

  async forgetBond(address: string): Promise<void> {
    await this.#links.get(address)?.disconnect();
    if (!(this.#features & FEATURE.pairing)) return;
    this.#requireSocket().send('BluetoothDeviceRequest', addressNumber(address), DEVICE_REQUEST.unpair);
  }

  /** The proxy ends its links when its client leaves. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#finished;
  }

  #run(): Promise<void> {
    const { clock, log, host } = this.#options;
    const attempt = async (): Promise<never> => {
      throw diagnose(await this.#serve(), host);
    };
    return retryForEver(clock, this.#stopping.signal, attempt, (failed) => {
      log.debug(failed.message);
      this.health.set(failed);
    });
  }

  /** Lasts for one TCP connection, and gives the cause of its end. */
  async #serve(): Promise<unknown> {
    const { clock, host } = this.#options;
    const socket = new ProxySocket(this.#options);
    const hangUp = (): void => socket.close(this.#stopping.signal.reason);
    this.#stopping.signal.addEventListener('abort', hangUp);
    try {
      const { name, features } = await startSession(socket, clock);
      socket.closed.throwIfAborted();
      this.#features = features;
      this.#socket = socket;
      socket.incoming.listen((message) => this.#hear(message));
      const text = msg(this.canConnect ? 'radio.proxy.working' : 'radio.proxy.listening', { name, host });
      this.health.set(health('ok', 'ok', text));
      await once(socket.closed, 'abort');
    } catch (error) {
      socket.close(error);
    }
    this.#socket = null;
    this.#stopping.signal.removeEventListener('abort', hangUp);
    return socket.closed.reason;
  }

  #hear(message: Incoming): void {
    if (message.type !== 'BluetoothLERawAdvertisementsResponse') return;
    for (const { rssi, addressType, data, address: number } of message.advertisementsList) {
      const address = addressText(number);
      this.#addressTypes.delete(address);
      this.#addressTypes.set(address, addressType);
      if (this.#addressTypes.size > MAX_ADDRESSES)
        this.#addressTypes.delete(this.#addressTypes.keys().next().value ?? '');
      this.advertisements.emit({ address, rssi, ...parseAdvertisingData(Buffer.from(data, 'base64')) });
    }
  }

  #requireSocket(): ProxySocket {
    if (this.#socket && !this.#socket.closed.aborted) return this.#socket;
    throw new RadioError('unavailable', msg('radio.error.noProxy'));
  }

  #forget(address: string, link: ProxyLink): void {
    if (this.#links.get(address) === link) this.#links.delete(address);
  }
}
