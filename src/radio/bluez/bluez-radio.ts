import { once } from 'node:events';
import { Channel } from '../../common/channel.ts';
import { type Clock, every, SECOND } from '../../common/clock.ts';
import { messageOf } from '../../common/errors.ts';
import { HealthState } from '../../common/health.ts';
import type { Log } from '../../common/log.ts';
import { sleep, TimeLimitError, withTimeLimit } from '../../common/waiting.ts';
import { type Advertisement, type Link, type Radio, RadioError } from '../radio.ts';
import { type Adapter, chooseAdapter } from './adapters.ts';
import { Bus, DAEMON, systemBusAddress } from './bus.ts';
import { Connections } from './connections.ts';
import { ADAPTER, BLUEZ, BluezDaemon, DEVICE } from './daemon.ts';
import { errorName } from './errors.ts';
import { AdapterTrouble, adapterOff, diagnose, noAdapter, scanFailed } from './health.ts';
import { Interludes } from './interludes.ts';
import { Scanner } from './scanner.ts';
import { Sightings } from './sightings.ts';

export interface BluezOptions {
  readonly clock: Clock;
  readonly log: Log;
  /** `hci1`, or the adapter's address. Default: the first that is switched on. */
  readonly adapter?: string;
  readonly busAddress?: string;
}

const RETRY_MS = 2 * SECOND;
const SETUP_LIMIT_MS = 20 * SECOND;
const ROUND_MS = 5 * SECOND;
const FAREWELL_LIMIT_MS = 300;
const PROBE_LIMIT_MS = 2 * SECOND;
const NO_PASSIVE_LISTENING =
  'A Tempo Disc is near, but BlueZ hides its readings. Set Experimental = true in /etc/bluetooth/main.conf.';

/** Whether this machine's Bluetooth belongs to BlueZ: it runs, or the bus would start it once there is an adapter. */
export async function bluezAnswers(clock: Clock, busAddress = systemBusAddress()): Promise<boolean> {
  const bus = new Bus(busAddress);
  const lists = async (member: string): Promise<boolean> => {
    const { body } = await bus.call({ ...DAEMON, member });
    return (body[0] as string[]).includes(BLUEZ);
  };
  try {
    return await withTimeLimit(
      clock,
      PROBE_LIMIT_MS,
      async () => (await lists('ListNames')) || lists('ListActivatableNames'),
    );
  } catch (error) {
    // A bus that is only slow, as on a busy Raspberry Pi, must not make noble take the adapter from BlueZ.
    return error instanceof TimeLimitError;
  } finally {
    bus.close();
  }
}

/**
 * Bluetooth through BlueZ, beside its other clients. Whatever goes away (bus, daemon, adapter, power), the cure is the
 * same: close the bus connection, which frees all that BlueZ held for us, and begin again.
 */
export class BluezRadio implements Radio {
  readonly name = 'bluez';
  readonly canConnect = true;
  readonly health = new HealthState({ state: 'starting', code: 'starting', message: 'Looking for Bluetooth' });
  readonly advertisements = new Channel<Advertisement>((error) => this.#logFault(error));
  readonly #options: BluezOptions;
  #running: AbortController | null = null;
  #bus: Bus | null = null;
  #connections: Connections | null = null;

  constructor(options: BluezOptions) {
    this.#options = options;
  }

  start(): void {
    if (this.#running) return;
    this.#running = new AbortController();
    void this.#run(this.#running.signal);
  }

  async connect(address: string, signal: AbortSignal): Promise<Link> {
    signal.throwIfAborted();
    return this.#available().connect(address, signal);
  }

  async forgetBond(address: string): Promise<void> {
    await this.#available().forgetBond(address);
  }

  async stop(): Promise<void> {
    const bus = this.#bus;
    this.#running?.abort();
    this.#connections?.disconnectAll();
    this.#running = this.#connections = this.#bus = null;
    this.health.set({ state: 'off', code: 'stopped', message: 'Bluetooth is stopped' });
    if (!bus) return;
    // Once the bus has answered, it has passed on our requests to disconnect.
    const flush = (): Promise<unknown> => bus.call({ ...DAEMON, member: 'GetId' });
    await withTimeLimit(this.#options.clock, FAREWELL_LIMIT_MS, flush).catch(() => {});
    bus.close();
  }

  async #run(stopped: AbortSignal): Promise<void> {
    const { clock, log, busAddress = systemBusAddress() } = this.#options;
    while (!stopped.aborted) {
      const bus = new Bus(busAddress);
      this.#bus = bus;
      await withTimeLimit(clock, SETUP_LIMIT_MS, () => this.#setUp(bus, stopped)).catch((error) => bus.close(error));
      if (!bus.closed.aborted) await once(bus.closed, 'abort');
      if (stopped.aborted) return;
      this.#connections = null;
      const health = diagnose(bus.closed.reason);
      if (health.code !== this.health.current.code) log.debug(`BlueZ: ${messageOf(bus.closed.reason)}`);
      this.health.set(health);
      await sleep(clock, RETRY_MS, stopped).catch(() => {});
    }
  }

  async #setUp(bus: Bus, stopped: AbortSignal): Promise<void> {
    const { clock, log } = this.#options;
    const daemon = new BluezDaemon(bus);
    const sightings = new Sightings(daemon);
    await daemon.load();
    const adapter = chooseAdapter(daemon, this.#options.adapter);
    closeWhenLost(daemon, adapter);
    const scanner = new Scanner(daemon, adapter.path, clock);
    const onFault = (error: unknown): void => this.#logFault(error);
    const connections = new Connections({ daemon, adapterPath: adapter.path, scanner, clock, onFault });
    await connections.agent.register();
    stopped.throwIfAborted();
    bus.closed.throwIfAborted();
    this.#connections = connections;

    const onUnsupported = (): void => log.warn(NO_PASSIVE_LISTENING);
    const interludes = new Interludes({ daemon, adapterPath: adapter.path, scanner, clock, onUnsupported });
    sightings.heard.listen(({ path, advertisement }) => {
      if (stopped.aborted || !path.startsWith(`${adapter.path}/`)) return;
      interludes.notice(advertisement);
      this.advertisements.emit(advertisement);
    });
    scanner.outcomes.listen((error) => {
      if (stopped.aborted) return;
      // The links that are up still work, so a failed scan does not end the session.
      if (errorName(error) === 'AccessDenied') this.health.set(diagnose(error));
      else if (error) this.health.set(scanFailed(adapter.label, error));
      else this.health.set({ state: 'ok', code: 'ok', message: `BlueZ on ${adapter.label}` });
    });
    const round = (): void => {
      for (const [path, { Connected }] of daemon.list(DEVICE, adapter.path)) {
        if (Connected && !connections.holds(path)) sightings.announce(path);
      }
      if (!scanner.running) scanner.restart();
    };
    bus.closed.addEventListener('abort', every(clock, ROUND_MS, round));
    // Another client's scan has heard these. It drops a stranger soon after its last packet, but never a paired device.
    for (const [path, { RSSI, Paired, Connected }] of daemon.list(DEVICE, adapter.path)) {
      if (RSSI !== undefined && !Paired && !Connected) sightings.announce(path);
    }
    round();
  }

  #available(): Connections {
    if (!this.#connections) throw new RadioError('unavailable', this.health.current.message);
    return this.#connections;
  }

  #logFault(error: unknown): void {
    this.#options.log.error({ err: error }, `A Bluetooth packet could not be handled: ${messageOf(error)}`);
  }
}

function closeWhenLost(daemon: BluezDaemon, adapter: Adapter): void {
  daemon.changes.listen(({ kind, path, event, values }) => {
    if (kind !== ADAPTER || path !== adapter.path) return;
    if (event === 'removed') daemon.bus.close(new AdapterTrouble(noAdapter()));
    else if (values.Powered === false) daemon.bus.close(new AdapterTrouble(adapterOff(adapter.label)));
  });
}
