import { Channel } from '../../common/channel.ts';
import { type Cancel, MINUTE, SECOND } from '../../common/clock.ts';
import { messageOf, Refusal } from '../../common/errors.ts';
import { TimeLimitError, withTimeLimit } from '../../common/waiting.ts';
import type { Sightings } from '../../fleet/sightings.ts';
import type { BridgeDeviceState } from '../../operations/bridge.ts';
import type { Radio } from '../../radio/radio.ts';
import type { BridgeContext } from '../context.ts';
import { Characteristics, keyOf } from './characteristics.ts';
import type { Dialer } from './dialer.ts';
import { type Endpoint, endpointsOf } from './endpoints.ts';
import type { Ownership } from './ownership.ts';
import { Session } from './session.ts';

const LONGEST_BACKOFF_MS = { named: MINUTE, stranger: 15 * MINUTE };
/** How long a command waits for a device that is connected to on demand. */
const DEMAND_MS = 45 * SECOND;
const MOST_WAITING_COMMANDS = 200;
/** A characteristic that has cost this many links in a row is left out of the next, so that the others work. */
const STRIKES = 3;

export interface PeerContext extends BridgeContext {
  readonly dialer: Dialer;
  readonly ownership: Ownership;
}

/** The device as it is heard. */
export interface Neighbour {
  readonly address: string;
  readonly sightings: Sightings;
  /** A link can show services that the advertisement left out. */
  isThermometer(services?: readonly string[]): boolean;
}

/** A device that the bridge connects to, over all its links. */
export class Peer {
  readonly characteristics: Characteristics;
  /** The user gave its very address. */
  readonly named: boolean;
  error: string | null = null;
  readonly #context: PeerContext;
  readonly #device: Neighbour;
  readonly #onDemand: boolean;
  readonly #sessions = new Channel<Session | Error>();
  #session: Session | null = null;
  #attempt: AbortController | null = null;
  #failures = 0;
  #retryAt = -Infinity;
  #commands = 0;
  #cancelIdle: Cancel = () => {};
  #passkey: number | undefined;
  #pairsFirst = false;
  #suspect = { key: '', strikes: 0 };

  constructor(context: PeerContext, device: Neighbour) {
    const { devices, onDemand, passkeyOf } = context.config;
    this.#context = context;
    this.#device = device;
    this.#onDemand = onDemand.allows(device.address);
    this.#passkey = passkeyOf(device.address);
    this.named = devices.names(device.address) || onDemand.names(device.address);
    this.characteristics = new Characteristics(context, (job) => this.#command(job, this.#onDemand));
  }

  get state(): BridgeDeviceState {
    if (this.#session) return 'connected';
    if (this.#attempt) return 'connecting';
    return this.characteristics.offered ? 'idle' : 'waiting';
  }

  /** The radio of its link, if it has one. */
  get radio(): Radio | null {
    return this.#session?.radio ?? null;
  }

  get wantsLink(): boolean {
    const needed = this.state === 'waiting' || (this.state === 'idle' && this.#commands > 0);
    const due = this.#context.clock.elapsed() >= this.#retryAt;
    return needed && due && this.#device.sightings.inReach && !this.#device.isThermometer();
  }

  /** Settles, and never rejects, when the link is up or the attempt has failed. */
  async connect(): Promise<void> {
    const { clock, settings, config, journal } = this.#context;
    const { address, sightings } = this.#device;
    const radio = sightings.bestToConnect([]);
    if (!radio) return this.#fail('no Bluetooth adapter can reach it');
    const attempt = new AbortController();
    this.#attempt = attempt;
    try {
      const limitMs = settings.connectTimeout * SECOND;
      const link = await withTimeLimit(clock, limitMs, (signal) => radio.connect(address, signal), attempt.signal);
      const services = link.characteristics.map(({ service }) => service);
      if (attempt.signal.aborted || this.#device.isThermometer(services)) return void link.disconnect();
      journal.info(`Connected to device: ${address.toLowerCase()}, scanning`);
      const endpoints = endpointsOf(address, link.characteristics, config);
      const passkey = (): number => this.#passkey ?? 0;
      void this.#serve(new Session({ link, radio, endpoints, clock, callMs: settings.timeout * SECOND, passkey }));
    } catch (error) {
      if (attempt.signal.aborted) return;
      sightings.noteFailure(radio);
      this.#fail(`connecting failed: ${messageOf(error)}`);
    } finally {
      this.#attempt = null;
    }
  }

  /** Ends the link, or the attempt at one. The device's next advertisement can bring it back. */
  async hangUp(): Promise<void> {
    this.#attempt?.abort();
    await this.#session?.close();
  }

  /** Also gives up the commands that wait for it. */
  stop(): Promise<void> {
    this.characteristics.withdraw();
    this.#context.dialer.cancel(this);
    this.#sessions.emit(new Error('the bridge has let the device go'));
    return this.hangUp();
  }

  async pair(passkey: number | undefined): Promise<void> {
    const before = this.#passkey;
    this.#passkey = passkey ?? before;
    this.#retryAt = -Infinity;
    this.#suspect.strikes = 0;
    try {
      await this.#command(async (session) => {
        await session.pair();
        // A new link reads and subscribes to what the device has refused so far.
        if (this.characteristics.views().some(({ error }) => error)) await session.close();
      }, true);
    } catch (error) {
      this.#passkey = before;
      throw error instanceof Refusal ? error : new Refusal('device_failed', messageOf(error));
    }
  }

  async #command(job: (session: Session) => Promise<void>, mayWait: boolean): Promise<void> {
    if (this.#commands >= MOST_WAITING_COMMANDS) throw new Refusal('rate_limited', 'too many commands are waiting');
    if (!this.#session && !mayWait) throw new Refusal('unavailable', 'the device is not connected');
    this.#commands++;
    this.#cancelIdle();
    try {
      await (this.#session ? job(this.#session) : this.#onNextSession(job));
    } finally {
      this.#commands--;
      this.#restWhenIdle();
    }
  }

  /** The job begins the moment the link is up, so that commands keep their order. */
  async #onNextSession(job: (session: Session) => Promise<void>): Promise<void> {
    const { clock, dialer } = this.#context;
    await new Promise<void>((resolve, reject) => {
      const settle = (outcome: Session | Error): void => {
        for (const cancel of waits) cancel();
        if (outcome instanceof Error) reject(outcome);
        else resolve((async () => job(outcome))());
      };
      const waits = [
        this.#sessions.listen(settle),
        clock.after(DEMAND_MS, () => settle(new TimeLimitError(DEMAND_MS))),
      ];
      dialer.request(this);
    });
  }

  #restWhenIdle(): void {
    const { clock, config } = this.#context;
    this.#cancelIdle();
    if (!this.#onDemand || !this.#session || this.#commands > 0) return;
    this.#cancelIdle = clock.after(config.idleMs, () => void this.hangUp());
  }

  async #serve(session: Session): Promise<void> {
    const { ownership, journal, dialer } = this.#context;
    const { address } = this.#device;
    if (session.ended.aborted) return this.#fail('the link was lost at once');
    const isWaking = this.characteristics.offered && this.#failures === 0;
    this.#session = session;
    this.characteristics.offer(session.endpoints);
    const release = ownership.claim(address);
    session.ended.addEventListener('abort', () => {
      this.#session = null;
      this.#cancelIdle();
      if (!this.#onDemand) this.characteristics.withdraw();
      release();
      journal.info(`Disconnected from device: ${address.toLowerCase()}`);
      dialer.linkEnded(this);
    });
    this.#commands++;
    try {
      const setUp = this.#setUp(session, !isWaking);
      this.#sessions.emit(session);
      await setUp;
      this.#failures = 0;
      this.error = null;
    } catch (error) {
      this.#fail(messageOf(error));
      void session.close();
    } finally {
      this.#commands--;
      this.#restWhenIdle();
    }
  }

  /** Throws only when the link has ended. */
  async #setUp(session: Session, readsAll: boolean): Promise<void> {
    const { characteristics } = this;
    const pairsFirst = this.#pairsFirst;
    this.#pairsFirst = false;
    if (pairsFirst) await session.pair();
    for (const endpoint of session.endpoints) {
      if (this.#suspect.key === keyOf(endpoint) && this.#suspect.strikes >= STRIKES) {
        this.#suspect.strikes = 0;
        characteristics.noteFailure(endpoint, new Error('left out, since using it keeps ending the link'));
        continue;
      }
      const failed = (error: unknown): void => this.#failedAt(endpoint, session, error);
      const publish = (value: Buffer): void => characteristics.publish(endpoint, value);
      if (endpoint.getTopic && readsAll) await session.read(endpoint).then(publish, failed);
      if (endpoint.notifies) await session.subscribe(endpoint, publish).catch(failed);
      if (this.#suspect.key === keyOf(endpoint)) this.#suspect.strikes = 0;
    }
  }

  #failedAt(endpoint: Endpoint, session: Session, error: unknown): void {
    this.characteristics.noteFailure(endpoint, error);
    if (!session.ended.aborted) return;
    const key = keyOf(endpoint);
    this.#suspect = { key, strikes: this.#suspect.key === key ? this.#suspect.strikes + 1 : 1 };
    // BlueZ answers a refusal by pairing without a passkey, and the failure of that ends the link.
    this.#pairsFirst = this.#passkey !== undefined;
    throw error;
  }

  #fail(message: string): void {
    const { clock, journal } = this.#context;
    journal[this.named && message !== this.error ? 'warn' : 'detail'](
      `${this.#device.address.toLowerCase()}: ${message}`,
    );
    this.error = message;
    const backoffMs = Math.min(2 ** ++this.#failures * SECOND, LONGEST_BACKOFF_MS[this.named ? 'named' : 'stranger']);
    this.#retryAt = clock.elapsed() + backoffMs;
  }
}
