import { isIP } from 'node:net';
import { type Message, msg } from '../locales/message.ts';
import { choice, flag, integer, type Kind, list, logLevel, matching, text, url } from './kinds.ts';

export interface Definition<T = unknown> {
  readonly kind: Kind<T>;
  readonly fallback: T;
  /** The original iGrill server had it, so it is also read as `IGRILL_<NAME>`. */
  readonly original?: boolean;
  /** Never shown, not even in an error about it. */
  readonly secret?: boolean;
}

type Traits = Pick<Definition, 'original' | 'secret'>;

function setting<T, const F extends T | null>(
  kind: Kind<T>,
  fallback: F,
  traits: Traits = {},
): Definition<T | (F & null)> {
  return { kind, fallback: fallback as T, ...traits };
}

const original = { original: true };
const secret = { secret: true };
const none: string[] = [];
const port = integer(0, 65535);
const seconds = integer(1, 86_400);
const topic = matching(/^[^+#\s/]([^+#\s]*[^+#\s/])?$/, msg('setting.expected.topic'));
const networks: Kind<string[]> = {
  expected: msg('setting.expected.networks'),
  parse(value) {
    const entries = list.parse(value);
    return entries?.every((entry) => isIP(entry.replace(/\/([1-9]|[12]\d|3[0-2]|48|56|64|128)$/, '')))
      ? entries
      : undefined;
  },
};

/** Every setting. `pollInterval` is `--poll-interval`, `PITWATCH_POLL_INTERVAL` and the add-on option `poll_interval`. */
export const SCHEMA = {
  demo: setting(flag, false),
  port: setting(port, 39120, original),
  bindAddress: setting(text, null, original),
  dbPath: setting(text, null, original),
  sessionToken: setting(text, null, { ...original, ...secret }),
  allowUnauthedWs: setting(flag, false, original),
  corsOrigin: setting(text, null, original),
  allowedHosts: setting(list, none),
  trustedProxies: setting(networks, none),

  radio: setting(choice('auto', 'bluez', 'noble', 'none'), 'auto'),
  adapter: setting(matching(/^(hci\d+|([0-9a-f]{2}:){5}[0-9a-f]{2})$/i, msg('setting.expected.adapter')), null),
  haBluetooth: setting(flag, true),
  esphomeProxy: setting(matching(/^([\w.-]+|\[[0-9a-f:]+\])(:\d{1,5})?$/i, msg('setting.expected.host')), null),
  esphomeKey: setting(matching(/^[A-Za-z0-9+/]{43}=$/, msg('setting.expected.esphomeKey')), null, secret),
  autoAdopt: setting(flag, true),
  macPrefix: setting(text, null, original),
  pollInterval: setting(integer(5, 60), 15, original),
  timeout: setting(seconds, 10, original),
  connectTimeout: setting(seconds, 20, original),
  maxBackoff: setting(seconds, 60, original),
  reconnectGrace: setting(integer(0, 86_400), 60, original),
  scanInterval: setting(seconds, 60, original),
  scanTimeout: setting(seconds, 5, original),

  mqttUrl: setting(url('mqtt', 'mqtts', 'ws', 'wss'), null, secret),
  mqttUsername: setting(text, null),
  mqttPassword: setting(text, null, secret),
  mqttCaFile: setting(text, null),
  mqttCertFile: setting(text, null),
  mqttKeyFile: setting(text, null),
  mqttTopicPrefix: setting(topic, 'pitwatch'),
  mqttDiscoveryPrefix: setting(topic, 'homeassistant'),
  haUrl: setting(url('http', 'https'), null),
  haToken: setting(text, null, secret),

  bridge: setting(flag, false),
  bridgeDevices: setting(list, none),
  bridgeFile: setting(text, null),

  supervisorUrl: setting(url('http'), 'http://supervisor'),
  ingressPort: setting(port, 8099),
  ingressSource: setting(text, '172.30.32.2'),
  optionsFile: setting(text, '/data/options.json'),

  logLevel: setting(logLevel, 'info', original),
  logLevelBle: setting(logLevel, null, original),
  logLevelWs: setting(logLevel, null, original),
  logLevelSession: setting(logLevel, null, original),
  logLevelAlert: setting(logLevel, null, original),
  logLevelHttp: setting(logLevel, null, original),
  logLevelMqtt: setting(logLevel, null),
  logLevelHa: setting(logLevel, null),
  logLevelStore: setting(logLevel, null),
  logLevelBridge: setting(logLevel, null),
} satisfies Record<string, Definition>;

export type SettingName = keyof typeof SCHEMA;
export type SettingValues = { readonly [Name in SettingName]: (typeof SCHEMA)[Name]['fallback'] };

export const SETTING_NAMES = Object.keys(SCHEMA) as SettingName[];

export const descriptionOf = (name: SettingName): Message => msg(`setting.description.${name}`);

export const optionName = (name: SettingName): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
export const flagName = (name: SettingName): string => `--${optionName(name).replaceAll('_', '-')}`;
export const variableName = (name: SettingName, prefix = 'PITWATCH'): string =>
  `${prefix}_${optionName(name).toUpperCase()}`;
