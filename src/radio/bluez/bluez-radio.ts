import { once } from 'node:events';
import { type Clock, every, SECOND } from '../../common/clock.ts';
import { health } from '../../common/health.ts';
import { TimeLimitError, withTimeLimit } from '../../common/waiting.ts';
import { msg } from '../../locales/message.ts';
import { type AdapterOptions, AdapterRadio } from '../adapter-radio.ts';
import { type Adapter, chooseAdapter } from './adapters.ts';
import { AdvertisementWatcher } from './advertisement-watcher.ts';
import { Bus, DAEMON, systemBusAddress } from './bus.ts';
import { Connections } from './connections.ts';
import { ADAPTER, BLUEZ, BluezDaemon, DEVICE } from './daemon.ts';
import { errorName } from './errors.ts';
import { adapterOff, diagnose, noAdapter, scanFailed } from './health.ts';
import { PassiveScanWindows } from './passive-scan-windows.ts';
import { Scanner } from './scanner.ts';

export interface BluezOptions extends AdapterOptions {
  readonly busAddress?: string;
}

const SETUP_LIMIT_MS = 20 * SECOND;
const CHECK_INTERVAL_MS = 5 * SECOND;
const FLUSH_LIMIT_MS = 300;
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
 * Bluetooth through BlueZ, beside its other clients. Whatever goes away (bus, daemon, adapter, power), recovery is the
 * same: close the bus connection, which frees all that BlueZ held for us, and begin again.
 */
export class BluezRadio extends AdapterRadio<Connections, BluezOptions> {
  readonly name = 'bluez';
  protected readonly retryMs = 2 * SECOND;
  protected readonly diagnose = diagnose;
  #bus: Bus | null = null;

  async forgetBond(address: string): Promise<void> {
    await this.requireSession().forgetBond(address);
  }

  protected async release(connections: Connections | null): Promise<void> {
    const bus = this.#bus;
    connections?.disconnectAll();
    this.#bus = null;
    if (!bus) return;
    // Once the bus has answered, it has passed on our requests to disconnect.
    const flush = (): Promise<unknown> => bus.call({ ...DAEMON, member: 'GetId' });
    await withTimeLimit(this.options.clock, FLUSH_LIMIT_MS, flush).catch(() => {});
    bus.close();
  }

  protected async run(stopped: AbortSignal): Promise<void> {
    const { clock, busAddress = systemBusAddress() } = this.options;
    const bus = new Bus(busAddress);
    this.#bus = bus;
    await withTimeLimit(clock, SETUP_LIMIT_MS, () => this.#setUp(bus, stopped)).catch((error) => bus.close(error));
    if (!bus.closed.aborted) await once(bus.closed, 'abort');
    if (stopped.aborted) return;
    this.session = null;
    throw bus.closed.reason;
  }

  async #setUp(bus: Bus, stopped: AbortSignal): Promise<void> {
    const { clock, log } = this.options;
    const daemon = new BluezDaemon(bus);
    const watcher = new AdvertisementWatcher(daemon);
    await daemon.load();
    const adapter = chooseAdapter(daemon, this.options.adapter);
    closeWhenLost(daemon, adapter);
    const scanner = new Scanner(daemon, adapter.path, clock);
    const connections = new Connections({ daemon, adapterPath: adapter.path, scanner, clock, onFault: this.logFault });
    await connections.agent.register();
    stopped.throwIfAborted();
    bus.closed.throwIfAborted();
    this.session = connections;

    const onUnsupported = (): void => log.warn(NO_PASSIVE_LISTENING);
    const passiveScans = new PassiveScanWindows({ daemon, adapterPath: adapter.path, scanner, clock, onUnsupported });
    watcher.heard.listen(({ path, advertisement }) => {
      if (stopped.aborted || !path.startsWith(`${adapter.path}/`)) return;
      passiveScans.notice(advertisement);
      this.advertisements.emit(advertisement);
    });
    scanner.outcomes.listen((error) => {
      if (stopped.aborted) return;
      // The links that are up still work, so a failed scan does not end the session.
      if (errorName(error) === 'AccessDenied') this.health.set(diagnose(error).health);
      else if (error) this.health.set(scanFailed(adapter.label, error).health);
      else
        this.health.set(health('ok', 'ok', msg('radio.health.workingOn', { stack: 'BlueZ', adapter: adapter.label })));
    });
    const check = (): void => {
      for (const [path, { Connected }] of daemon.list(DEVICE, adapter.path)) {
        if (Connected && !connections.holds(path)) watcher.announce(path);
      }
      if (!scanner.running) scanner.restart();
    };
    bus.closed.addEventListener('abort', every(clock, CHECK_INTERVAL_MS, check));
    // Another client's scan has heard these. BlueZ lists a paired device even when it is away, so those are skipped.
    for (const [path, { RSSI, Paired, Connected }] of daemon.list(DEVICE, adapter.path)) {
      if (RSSI !== undefined && !Paired && !Connected) watcher.announce(path);
    }
    check();
  }
}

function closeWhenLost(daemon: BluezDaemon, adapter: Adapter): void {
  daemon.changes.listen(({ kind, path, event, values }) => {
    if (kind !== ADAPTER || path !== adapter.path) return;
    if (event === 'removed') daemon.bus.close(noAdapter());
    else if (values.Powered === false) daemon.bus.close(adapterOff(adapter.label));
  });
}
