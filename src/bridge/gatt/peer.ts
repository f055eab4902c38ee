import { isDeepStrictEqual } from 'node:util';
import { Channel } from '../../common/channel.ts';
import { type Cancel, MINUTE, SECOND } from '../../common/clock.ts';
import { Failure, Refusal, textOf } from '../../common/errors.ts';
import { TimeLimitError, withTimeLimit } from '../../common/waiting.ts';
import type { Sightings } from '../../fleet/sightings.ts';
import { english } from '../../locales/catalogue.ts';
import { type Message, msg } from '../../locales/message.ts';
import type { BridgeDeviceState } from '../../operations/bridge.ts';
import type { Link, Radio } from '../../radio/radio.ts';
import type { BridgeContext } from '../context.ts';
import { asRefusal, Characteristics } from './characteristics.ts';
import type { Dialable, Dialer } from './dialer.ts';
import { endpointsOf } from './endpoints.ts';
import { LinkSetup } from './link-setup.ts';
import type { Ownership } from './ownership.ts';
import { Session } from './session.ts';

const MAX_BACKOFF_MS = { named: MINUTE, unnamed: 15 * MINUTE };
/** How long a command waits for a device that is connected to on demand. */
const DEMAND_MS = 45 * SECOND;
const MAX_WAITING_COMMANDS = 200;

export interface PeerContext extends BridgeContext {
  readonly dialer: Dialer;
  readonly ownership: Ownership;
}

/** What is known of the device from its advertisements. */
export interface HeardDevice {
  readonly address: string;
  readonly sightings: Sightings;
  /** A link can show services that the advertisement left out. */
  noteLink(link: Link): void;
  isThermometer(): boolean;
}

/** A device that the bridge connects to, over all its links. */
export class Peer implements Dialable {
  readonly characteristics: Characteristics;
  readonly named: boolean;
  error: Message | null = null;
  readonly #context: PeerContext;
  readonly #device: HeardDevice;
  readonly #onDemand: boolean;
  readonly #sessions = new Channel<Session | Error>();
  readonly #setup: LinkSetup;
  #session: Session | null = null;
  /** Commands wait for this, since a write's answer may come as a notification. */
  #isSetUp = false;
  #attempt: AbortController | null = null;
  #failures = 0;
  #retryAt = -Infinity;
  #commands = 0;
  #cancelIdle: Cancel = () => {};
  #passkey: number | undefined;

  constructor(context: PeerContext, device: HeardDevice) {
    const { devices, onDemand, passkeyOf } = context.config;
    this.#context = context;
    this.#device = device;
    this.#onDemand = onDemand.allows(device.address);
    this.#passkey = passkeyOf(device.address);
    this.named = devices.names(device.address) || onDemand.names(device.address);
    this.characteristics = new Characteristics(context, (job) => this.#command(job, this.#onDemand));
    const hasPasskey = (): boolean => this.#passkey !== undefined;
    this.#setup = new LinkSetup(this.characteristics, this.named && hasPasskey(), hasPasskey);
  }

  get state(): BridgeDeviceState {
    if (this.#session) return 'connected';
    if (this.#attempt) return 'connecting';
    return this.characteristics.offered ? 'idle' : 'waiting';
  }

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
    const { clock, settings, config, bridgeLog } = this.#context;
    const { address, sightings } = this.#device;
    const radio = sightings.bestToConnect([]);
    if (!radio) return this.#fail(msg('bridge.error.noAdapter'));
    const attempt = new AbortController();
    this.#attempt = attempt;
    try {
      const limitMs = settings.connectTimeout * SECOND;
      const link = await withTimeLimit(clock, limitMs, (signal) => radio.connect(address, signal), attempt.signal);
      this.#device.noteLink(link);
      if (attempt.signal.aborted || this.#device.isThermometer()) return void link.disconnect();
      bridgeLog[this.named ? 'info' : 'detail'](`Connected to device: ${address.toLowerCase()}, scanning`);
      const endpoints = endpointsOf(address, link.characteristics, config);
      const passkey = (): number => this.#passkey ?? 0;
      void this.#serve(new Session({ link, radio, endpoints, clock, callMs: settings.timeout * SECOND, passkey }));
    } catch (error) {
      if (attempt.signal.aborted) return;
      sightings.noteFailure(radio);
      this.#fail(msg('bridge.error.connectFailed', { cause: textOf(error) }));
    } finally {
      this.#attempt = null;
    }
  }

  /** Ends the link, or the attempt at one. The device's next advertisement can bring it back. */
  async disconnect(): Promise<void> {
    this.#attempt?.abort();
    await this.#session?.close();
  }

  /** Also gives up the commands that wait for it. */
  stop(): Promise<void> {
    this.characteristics.withdraw();
    this.#context.dialer.cancel(this);
    this.#sessions.emit(new Failure(msg('bridge.error.released')));
    return this.disconnect();
  }

  async pair(passkey: number | undefined): Promise<void> {
    const before = this.#passkey;
    this.#passkey = passkey ?? before;
    this.#retryAt = -Infinity;
    this.#setup.pairsFirst ||= !this.#session;
    try {
      await this.#command(async (session) => {
        await session.pair();
        // A new link reads and subscribes to what the device has refused so far.
        if (this.characteristics.views().some(({ error }) => error)) await session.close();
      }, true);
    } catch (error) {
      this.#passkey = before;
      throw asRefusal(error);
    }
  }

  async #command(job: (session: Session) => Promise<void>, mayWait: boolean): Promise<void> {
    if (this.#commands >= MAX_WAITING_COMMANDS)
      throw new Refusal('rate_limited', msg('bridge.refusal.tooManyCommands'));
    if (!this.#session && !mayWait) throw new Refusal('unavailable', msg('bridge.refusal.notConnected'));
    this.#commands++;
    this.#cancelIdle();
    try {
      await (this.#session && this.#isSetUp ? job(this.#session) : this.#onNextSession(job));
    } finally {
      this.#commands--;
      this.#restWhenIdle();
    }
  }

  /** The job begins the moment the link is set up, so that commands keep their order. */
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
    this.#cancelIdle = clock.after(config.idleMs, () => void this.disconnect());
  }

  async #serve(session: Session): Promise<void> {
    const { ownership, bridgeLog, dialer } = this.#context;
    const { address } = this.#device;
    if (session.ended.aborted) return this.#fail(msg('bridge.error.lostAtOnce'));
    const isWaking = this.characteristics.offered && this.#failures === 0;
    this.#session = session;
    this.#isSetUp = false;
    this.characteristics.offer(session.endpoints);
    const release = ownership.claim(address);
    session.ended.addEventListener('abort', () => {
      this.#session = null;
      this.#cancelIdle();
      if (!this.#onDemand) this.characteristics.withdraw();
      release();
      bridgeLog[this.named ? 'info' : 'detail'](`Disconnected from device: ${address.toLowerCase()}`);
      dialer.linkEnded(this);
    });
    this.#commands++;
    try {
      await this.#setup.run(session, !isWaking);
      session.ended.throwIfAborted();
      this.#isSetUp = true;
      this.#failures = 0;
      this.error = null;
      this.#sessions.emit(session);
    } catch (error) {
      this.#fail(textOf(error));
      this.#sessions.emit(new Failure(textOf(error)));
    } finally {
      this.#commands--;
      this.#restWhenIdle();
    }
  }

  #fail(text: Message): void {
    const { clock, bridgeLog } = this.#context;
    const level = this.named && !isDeepStrictEqual(text, this.error) ? 'warn' : 'detail';
    bridgeLog[level](`${this.#device.address.toLowerCase()}: ${english(text)}`);
    this.error = text;
    const backoffMs = Math.min(2 ** ++this.#failures * SECOND, MAX_BACKOFF_MS[this.named ? 'named' : 'unnamed']);
    this.#retryAt = clock.elapsed() + backoffMs;
  }
}
