import { type Cancel, SECOND } from '../common/clock.ts';
import { messageOf } from '../common/errors.ts';
import type { Health } from '../common/health.ts';
import { health } from '../common/health.ts';
import { healthOf } from '../common/retry.ts';
import { msg } from '../locales/message.ts';
import { SerialQueue } from '../radio/serial-queue.ts';
import { type LoadedConfig, loadConfig } from './config/source.ts';
import { Instance } from './instance.ts';
import type { BridgeParts } from './parts.ts';
import { type BridgeStorage, openStorage } from './storage.ts';
import { checkedUpdate } from './update.ts';

/** A file that is missing or broken is looked at again this often, so mending it is all that the user has to do. */
const RETRY_MS = 10 * SECOND;

/** Runs the bridge with its current config, and again after each restart or update. Its failures affect no cook. */
export class Bridge {
  readonly #parts: BridgeParts;
  readonly #storage: BridgeStorage;
  readonly #queue = new SerialQueue();
  readonly #stopping = new AbortController();
  #instance: Instance | null = null;
  #cancelPending: Cancel = () => {};
  #updating = false;

  constructor(parts: BridgeParts) {
    this.#parts = parts;
    this.#storage = openStorage(parts.operations);
    parts.operations.bridge.onRestart = () => this.restart();
  }

  /** Also the first start. Never rejects: trouble shows in the bridge's health. */
  restart(): Promise<void> {
    return this.#queue.run(async () => {
      try {
        await this.#stopInstance();
        const update = this.#storage.update.get();
        const loaded = await loadConfig(this.#parts.settings, update);
        if (this.#stopping.signal.aborted) return;
        if (update && update.replaces !== loaded.replaceable) this.#storage.update.set(null);
        this.#startInstance(loaded);
      } catch (error) {
        this.#fail(healthOf(error));
      }
    });
  }

  stop(): Promise<void> {
    this.#stopping.abort();
    return this.#queue.run(() => this.#stopInstance());
  }

  #startInstance(loaded: LoadedConfig): void {
    const { bridge } = this.#parts.operations;
    const instance: Instance = new Instance({
      ...this.#parts,
      loaded,
      storage: this.#storage,
      restart: () => void this.restart(),
      update: (payload) => void this.#update(payload, loaded, instance),
    });
    this.#instance = instance;
    bridge.running = instance.commands;
    bridge.health.set(instance.health.current);
    this.#cancelPending = instance.health.changes.listen((health) => bridge.health.set(health));
  }

  async #stopInstance(): Promise<void> {
    const instance = this.#instance;
    const { bridge } = this.#parts.operations;
    this.#cancelPending();
    this.#instance = bridge.running = null;
    if (instance) bridge.health.set(health('starting', 'starting', msg('bridge.health.restarting')));
    await instance?.stop();
  }

  #fail(health: Health): void {
    const { operations, clock, log } = this.#parts;
    const isNew = health.message !== operations.bridge.health.current.message;
    if (isNew) log.error(`The bridge is stopped. ${health.message}. ${health.fix ?? ''}`);
    operations.bridge.health.set(health);
    if (!this.#stopping.signal.aborted) this.#cancelPending = clock.after(RETRY_MS, () => void this.restart());
  }

  async #update(payload: string, running: LoadedConfig, { bridgeLog }: Instance): Promise<void> {
    const replaces = running.replaceable;
    if (!replaces)
      return bridgeLog.warn('Ignored a new config. To allow those, put "ota": {"config": true} in the file');
    if (this.#updating) return bridgeLog.warn('Ignored a new config, since another is still being checked');
    this.#updating = true;
    try {
      const bytes = await checkedUpdate(payload, running, this.#parts, this.#stopping.signal);
      if (!bytes) return bridgeLog.info('The config is up to date');
      this.#storage.update.set({ replaces, base64: bytes.toString('base64') });
      bridgeLog.info('Restarting with a new config');
      void this.restart();
    } catch (error) {
      bridgeLog.warn(`Refused a new config, and kept the old: ${messageOf(error)}. ${healthOf(error).fix ?? ''}`);
    } finally {
      this.#updating = false;
    }
  }
}
