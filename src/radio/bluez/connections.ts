import { type Clock, SECOND } from '../../common/clock.ts';
import { unlessAborted, withTimeLimit } from '../../common/waiting.ts';
import { msg } from '../../locales/message.ts';
import { type Link, RadioError } from '../radio.ts';
import { PairingAgent } from './agent.ts';
import { ADAPTER, type BluezDaemon, DEVICE } from './daemon.ts';
import { ignoring, toRadioError } from './errors.ts';
import { BluezLink, type LinkParts } from './link.ts';
import type { Scanner } from './scanner.ts';

/** The scan resumes after this, or one absent device would block all others until its attempt times out. */
const MAX_PAUSE_MS = 4 * SECOND;

interface ConnectionsOptions {
  readonly daemon: BluezDaemon;
  readonly adapterPath: string;
  readonly scanner: Scanner;
  readonly clock: Clock;
  readonly onFault: (error: unknown) => void;
}

/** The links that we hold on one adapter. */
export class Connections {
  readonly agent: PairingAgent;
  readonly #parts: LinkParts;
  readonly #adapterPath: string;
  readonly #scanner: Scanner;
  /** By device path. Each stays until BlueZ has ended it, or it would be announced as left by a killed process. */
  readonly #links = new Map<string, BluezLink>();

  constructor({ daemon, adapterPath, scanner, clock, onFault }: ConnectionsOptions) {
    this.agent = new PairingAgent(daemon, (path) => this.holds(path));
    this.#parts = { daemon, agent: this.agent, clock, onFault };
    this.#adapterPath = adapterPath;
    this.#scanner = scanner;
    // BlueZ stops scanning to pair, and left to itself waits five seconds before it goes on.
    this.agent.pairingsEnded.listen(() => scanner.restart());
    daemon.bus.closed.addEventListener('abort', () => {
      for (const link of this.#links.values()) link.close(msg('radio.error.bluetoothGone'));
    });
  }

  holds(devicePath: string): boolean {
    return this.#links.has(devicePath);
  }

  async connect(address: string, signal: AbortSignal): Promise<Link> {
    const path = this.#pathOf(address);
    if (!path) throw new RadioError('not_found', msg('radio.error.notInRange'));
    const earlierEnded = this.#links.get(path)?.disconnect();
    const link = new BluezLink(this.#parts, path);
    this.#links.set(path, link);
    link.closed.addEventListener('abort', () =>
      queueMicrotask(async () => {
        await Promise.all([earlierEnded, link.disconnect()]);
        if (this.#links.get(path) === link) this.#links.delete(path);
      }),
    );
    const open = async (): Promise<void> => {
      await earlierEnded;
      await this.#reach(link);
      await link.discover();
    };
    try {
      await unlessAborted(open(), signal);
      return link;
    } catch (error) {
      void link.disconnect();
      throw error;
    }
  }

  async forgetBond(address: string): Promise<void> {
    const path = this.#pathOf(address);
    if (!path) return;
    this.#links.get(path)?.close(msg('radio.error.bondDropped'));
    try {
      await this.#parts.daemon
        .call(this.#adapterPath, ADAPTER, 'RemoveDevice', 'o', path)
        .catch(ignoring('DoesNotExist'));
    } catch (error) {
      throw toRadioError(error);
    }
  }

  /** Asks for every link to end, and does not wait: BlueZ carries on when we have gone. */
  disconnectAll(): void {
    for (const link of this.#links.values()) void link.disconnect();
  }

  /** Many controllers fail a connection that is made during a scan, or beside another. */
  #reach(link: BluezLink): Promise<void> {
    return new Promise((resolve, reject) => {
      void this.#scanner.pausedFor(async () => {
        const settled = link.reach().then(resolve, reject);
        await withTimeLimit(this.#parts.clock, MAX_PAUSE_MS, () => settled).catch(() => {});
      });
    });
  }

  /** Pairing reveals the true address of a device that hid it, while its path keeps the first one. */
  #pathOf(address: string): string | undefined {
    const ending = `/dev_${address.replaceAll(':', '_')}`;
    const devices = this.#parts.daemon.list(DEVICE, this.#adapterPath);
    return devices.find(([path, { Address }]) => Address === address || path.endsWith(ending))?.[0];
  }
}
