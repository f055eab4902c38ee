import { setMaxListeners } from 'node:events';
import { Channel } from '../../common/channel.ts';
import { type Clock, every, SECOND } from '../../common/clock.ts';
import { textOf } from '../../common/errors.ts';
import { unlessAborted, withTimeLimit } from '../../common/waiting.ts';
import { msg } from '../../locales/message.ts';
import { rssiOrNull } from '../adapter-radio.ts';
import { addressFromDigits } from '../address.ts';
import { type Advertisement, type Link, RadioError } from '../radio.ts';
import { SerialQueue } from '../serial-queue.ts';
import { fullUuid } from '../uuid.ts';
import type { Bindings, NobleAdvertisement } from './bindings.ts';
import { forgetDevice, forgetPackets } from './hci-quirks.ts';
import { LINK_EVENTS, NobleLink, type NobleLinkParts } from './link.ts';

const FORGET_AFTER_MS = 30 * SECOND;
const LISTEN_LIMIT_MS = 5 * SECOND;
const CANCEL_LIMIT_MS = 2 * SECOND;
/** noble's own supervision timeout, 0.42 s, would drop a link across a garden at the first fade. Units: 1.25 and 10 ms. */
const CONNECTION_PARAMETERS = { minInterval: 24, maxInterval: 40, latency: 0, timeout: 500 };

type Discovery = [id: string, address: string, type: string, connectable: boolean, NobleAdvertisement, rssi: number];

/** macOS hides addresses, and gives each device an id that is stable on that machine. */
const addressOf = (id: string): string => addressFromDigits(id.replaceAll('-', '').slice(-12));

/** Scans and connects for as long as noble's adapter stays switched on. */
export class NobleSession {
  readonly advertisements = new Channel<Advertisement>();
  readonly #parts: NobleLinkParts;
  readonly #bindings: Bindings;
  readonly #clock: Clock;
  readonly #ending = new AbortController();
  readonly #ended = this.#ending.signal;
  readonly #heard = new Map<string, { id: string; at: number }>();
  readonly #links = new Map<string, NobleLink>();
  readonly #queue = new SerialQueue();
  #connecting = false;

  constructor(parts: NobleLinkParts) {
    const { bindings, clock } = parts;
    this.#parts = parts;
    this.#bindings = bindings;
    this.#clock = clock;
    setMaxListeners(0, this.#ended);
    this.#listen('discover', (...discovery: Discovery) => this.#hear(...discovery));
    for (const event of LINK_EVENTS) {
      this.#listen(event, (id: string, ...details: unknown[]) => this.#links.get(id)?.receive(event, details));
    }
    this.#listen('disconnect', (id: string) => this.#links.delete(id));
    this.#ended.addEventListener(
      'abort',
      every(clock, FORGET_AFTER_MS, () => this.#tidy()),
    );
  }

  /** For an adapter that has gone, and its links with it. */
  abandon(): void {
    for (const link of this.#links.values()) link.close(msg('radio.error.bluetoothGone'));
    this.#ending.abort(new RadioError('unavailable', msg('radio.error.bluetoothGone')));
  }

  async stop(): Promise<void> {
    this.#bindings.stopScanning();
    await Promise.all([...this.#links.values()].map((link) => link.disconnect()));
    this.abandon();
  }

  scan(): void {
    if (!this.#ended.aborted && !this.#connecting) this.#bindings.startScanning([], true);
  }

  async connect(address: string, signal: AbortSignal): Promise<Link> {
    if (!this.#heard.has(address)) throw new RadioError('not_found', msg('radio.error.notInRange'));
    await this.disconnect(address);
    const opened = this.#queue.run(() => this.#open(address, signal));
    try {
      const link = await unlessAborted(opened, signal);
      await unlessAborted(link.discover(), signal);
      return link;
    } catch (error) {
      opened.then((link) => link.disconnect()).catch(() => {});
      throw error;
    }
  }

  async disconnect(address: string): Promise<void> {
    await this.#links.get(this.#heard.get(address)?.id ?? '')?.disconnect();
  }

  #listen<Details extends unknown[]>(event: string, listener: (...details: Details) => void): void {
    const untyped = (...details: unknown[]): void => listener(...(details as Details));
    this.#bindings.on(event, untyped);
    this.#ended.addEventListener('abort', () => this.#bindings.off(event, untyped));
  }

  async #open(address: string, signal: AbortSignal): Promise<NobleLink> {
    const id = await this.#hearNow(address, signal);
    let onConnect = (_id: string, _error: unknown): void => {};
    const connected = new Promise<NobleLink>((resolve, reject) => {
      onConnect = (connectedId, error) => {
        if (connectedId !== id) return;
        if (error)
          return reject(
            new RadioError('failed', msg('radio.error.ofStack', { stack: 'noble', detail: textOf(error) })),
          );
        const link = new NobleLink(this.#parts, id);
        this.#links.set(id, link);
        resolve(link);
      };
    });
    this.#bindings.on('connect', onConnect);
    this.#connecting = true;
    try {
      this.#bindings.stopScanning();
      this.#bindings.connect(id, CONNECTION_PARAMETERS);
      return await unlessAborted(unlessAborted(connected, this.#ended), signal);
    } catch (error) {
      if (!signal.aborted || this.#ended.aborted) throw error;
      this.#bindings.cancelConnect?.(id);
      // The connection may yet win the race, and is then the caller's to end.
      return await withTimeLimit(this.#clock, CANCEL_LIMIT_MS, () => connected);
    } finally {
      this.#bindings.off('connect', onConnect);
      this.#connecting = false;
      this.scan();
    }
  }

  /** On Linux the whole process stands still while noble connects, so it is asked only for a device that is there. */
  async #hearNow(address: string, signal: AbortSignal): Promise<string> {
    let cancel = (): void => {};
    const heard = new Promise<void>((resolve) => {
      cancel = this.advertisements.listen((advertisement) => advertisement.address === address && resolve());
    });
    try {
      await withTimeLimit(this.#clock, LISTEN_LIMIT_MS, () => unlessAborted(heard, this.#ended), signal);
      return this.#heard.get(address)?.id ?? '';
    } catch {
      signal.throwIfAborted();
      this.#ended.throwIfAborted();
      throw new RadioError('not_found', msg('radio.error.notInRange'));
    } finally {
      cancel();
    }
  }

  #hear(...[id, , , , packet, rssi]: Discovery): void {
    const address = addressOf(id);
    const { localName, serviceUuids = [], manufacturerData, serviceData = [] } = packet;
    // noble reuses this object, and would repeat the entries in packets that have none.
    packet.manufacturerData = undefined;
    packet.serviceData = [];
    this.#heard.set(address, { id, at: this.#clock.elapsed() });
    this.advertisements.emit({
      address,
      name: localName || null,
      rssi: rssiOrNull(rssi),
      serviceUuids: serviceUuids.map(fullUuid),
      manufacturerData: manufacturerData?.length ? [manufacturerData] : [],
      serviceData: new Map(serviceData.map(({ uuid, data }) => [fullUuid(uuid), data])),
    });
  }

  #tidy(): void {
    for (const [address, { id, at }] of this.#heard) {
      if (this.#links.has(id)) this.#heard.set(address, { id, at: this.#clock.elapsed() });
      if (this.#links.has(id) || this.#clock.elapsed() - at < FORGET_AFTER_MS) continue;
      this.#heard.delete(address);
      forgetDevice(this.#bindings, id);
    }
    forgetPackets(this.#bindings);
    // Another program, or the kernel, may have stopped the scan.
    this.scan();
  }
}
