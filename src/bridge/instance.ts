import { freemem } from 'node:os';
import { type Cancel, every, MINUTE, SECOND } from '../common/clock.ts';
import type { Health, HealthSource } from '../common/health.ts';
import { VERSION } from '../common/version.ts';
import { withTimeLimit } from '../common/waiting.ts';
import { english } from '../locales/catalogue.ts';
import { MqttLink, type MqttMessage } from '../mqtt/link.ts';
import type { BridgeCommands } from '../operations/bridge.ts';
import { BridgeLog } from './bridge-log.ts';
import { brokerOf } from './broker.ts';
import type { LoadedConfig } from './config/source.ts';
import type { BridgeContext } from './context.ts';
import { BridgeDevices } from './devices.ts';
import { type Handler, MqttRouter, type Subscription } from './mqtt-router.ts';
import type { BridgeParts } from './parts.ts';
import type { BridgeStorage } from './storage.ts';

/** Topics under this name address every bridge at once. */
const EVERY_BRIDGE = 'BLE2MQTT';
const DISCONNECT_LIMIT_MS = 700;

export interface InstanceOptions extends BridgeParts {
  readonly loaded: LoadedConfig;
  readonly storage: BridgeStorage;
  restart(): void;
  update(payload: string): void;
}

/** One run of the bridge, with one config: its connection to the broker and its own topics. */
export class Instance {
  readonly commands: BridgeCommands;
  readonly health: HealthSource;
  readonly bridgeLog: BridgeLog;
  readonly #options: InstanceOptions;
  readonly #context: BridgeContext;
  readonly #link: MqttLink;
  readonly #devices: BridgeDevices;
  readonly #startedAt: number;
  readonly #subscriptions: Cancel[];
  #unsubscribe: Cancel = () => {};

  constructor(options: InstanceOptions) {
    const { settings, operations, clock, log, storage, loaded } = options;
    const { config, warnings } = loaded;
    const name = config.hostname ?? storage.defaultName;
    const bridgeLog = new BridgeLog(log, clock, config.remoteLog);
    const link = new MqttLink({
      clock,
      log,
      findBroker: (signal) => brokerOf(config, options, signal),
      clientId: config.clientId ?? `${name}-${storage.clientSuffix}`,
      will: { topic: `${name}/Status`, payload: 'Offline', ...config.delivery },
      subscriptions: [],
    });
    const mqtt = new MqttRouter(link, config.delivery, bridgeLog);
    this.#context = { name, config, settings, operations, storage, clock, bridgeLog, mqtt };
    const devices = new BridgeDevices(this.#context, options.radios);
    this.#options = options;
    this.#link = link;
    this.#devices = devices;
    this.#startedAt = clock.elapsed();
    this.health = link.health;
    this.bridgeLog = bridgeLog;
    this.commands = {
      status: () => ({ name, warnings, devices: devices.views() }),
      device: (address) => devices.view(address),
      read: (address, ref) => devices.read(address, ref),
      write: (address, ref, payload) => devices.write(address, ref, payload),
      pair: (address, passkey) => devices.pair(address, passkey),
      adopt: (address) => devices.adopt(address),
      forget: (address) => devices.forget(address),
      bindKeys: config.bindKeys,
    };
    this.#subscriptions = [
      link.connects.listen(() => this.#onConnected()),
      link.health.changes.listen((health) => this.#follow(health)),
      every(clock, MINUTE, () => this.#publishStatistics()),
    ];
    for (const warning of warnings) bridgeLog.warn(english(warning));
    link.start();
  }

  async stop(): Promise<void> {
    for (const cancel of this.#subscriptions) cancel();
    this.#unsubscribe();
    const disconnected = this.#devices.stop();
    await Promise.allSettled([
      withTimeLimit(this.#context.clock, DISCONNECT_LIMIT_MS, () => disconnected),
      this.#link.stop(),
    ]);
    this.bridgeLog.close();
  }

  #follow({ state, message, fix = '' }: Health): void {
    if (state === 'ok') this.bridgeLog.info(`${message} as ${this.#context.name}`);
    else this.bridgeLog.warn(`${message}. ${fix}`);
    if (this.#link.connected) return;
    this.#unsubscribe();
    void this.#devices.brokerLost();
  }

  #onConnected(): void {
    const { mqtt, name, settings } = this.#context;
    mqtt.publish(`${name}/Status`, 'Online');
    mqtt.publish(`${name}/Version`, `v${VERSION}`);
    mqtt.publish(`${name}/ConfigVersion`, this.#options.loaded.version);
    this.#publishStatistics();
    const commands = [...new Set([name, EVERY_BRIDGE])].flatMap((to): Subscription[] => [
      [`${to}/Restart`, this.#command(({ payload }) => payload === 'true' && this.#options.restart())],
      [`${to}/OTA/Config`, this.#command(({ payload }) => this.#options.update(payload))],
      [
        `${to}/OTA/Firmware`,
        this.#command(() => this.bridgeLog.info('Ignored a firmware update, which is for an ESP32')),
      ],
    ]);
    const reannounce: Handler = ({ payload, retained }) =>
      payload === 'online' && !retained && this.#devices.adoptions.announce();
    this.#unsubscribe = mqtt.subscribe([...commands, [`${settings.mqttDiscoveryPrefix}/status`, reannounce]], 0);
    this.#devices.brokerFound();
  }

  /** A retained one would be obeyed after every start, for ever. An empty one only clears a retained one. */
  #command(handle: Handler): Handler {
    return (message: MqttMessage) => {
      if (message.retained) this.bridgeLog.warn(`Ignored the retained message on ${message.topic}`);
      else if (message.payload !== '') handle(message);
    };
  }

  #publishStatistics(): void {
    const { mqtt, name, clock } = this.#context;
    mqtt.publish(`${name}/Uptime`, String(Math.floor((clock.elapsed() - this.#startedAt) / SECOND)));
    mqtt.publish(`${name}/FreeMemory`, String(freemem()));
  }
}
