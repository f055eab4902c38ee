import { isIP } from 'node:net';
import { choice, flag, integer, type Kind, list, logLevel, matching, text, url } from './kinds.ts';

export interface Definition<T = unknown> {
  readonly kind: Kind<T>;
  readonly fallback: T;
  readonly description: string;
  /** Also read as `IGRILL_<NAME>`. */
  readonly original?: boolean;
  /** Never shown, not even in an error about it. */
  readonly secret?: boolean;
}

type Traits = Pick<Definition, 'original' | 'secret'>;

function setting<T, const F extends T | null>(
  kind: Kind<T>,
  fallback: F,
  description: string,
  traits: Traits = {},
): Definition<T | (F & null)> {
  return { kind, fallback: fallback as T, description, ...traits };
}

const original = { original: true };
const secret = { secret: true };
const none: string[] = [];
const port = integer(0, 65535);
const seconds = integer(1, 86_400);
const topic = matching(/^[^+#\s/]([^+#\s]*[^+#\s/])?$/, 'an MQTT topic without spaces, + or #');
const networks: Kind<string[]> = {
  expected: 'IP addresses or ranges such as 10.0.0.0/8, separated by commas',
  parse(value) {
    const entries = list.parse(value);
    return entries?.every((entry) => isIP(entry.replace(/\/([1-9]|[12]\d|3[0-2]|48|56|64|128)$/, '')))
      ? entries
      : undefined;
  },
};

/** Every setting. `pollInterval` is `--poll-interval`, `PITWATCH_POLL_INTERVAL` and the add-on option `poll_interval`. */
export const SCHEMA = {
  demo: setting(flag, false, 'Use emulated thermometers with a cook under way, and no real radio'),
  port: setting(port, 39120, 'Port of the panel and the API; 0 picks a free one', original),
  bindAddress: setting(text, null, 'Address to listen on: loopback, or all addresses once a token is set', original),
  dbPath: setting(text, null, 'The database file, or `:memory:`', original),
  sessionToken: setting(text, null, 'Token that every API client must present', { ...original, ...secret }),
  allowUnauthedWs: setting(flag, false, 'Let a WebSocket without the token read, but not command', original),
  corsOrigin: setting(text, null, 'Origin of a web page on another site that may use the API', original),
  allowedHosts: setting(list, none, 'Host names to answer to on loopback without a token, as behind a reverse proxy'),
  trustedProxies: setting(networks, none, 'Proxies whose `X-Forwarded-For` is believed'),

  radio: setting(choice('auto', 'bluez', 'noble', 'none'), 'auto', 'Bluetooth back end: auto, bluez, noble or none'),
  adapter: setting(
    matching(/^(hci\d+|([0-9a-f]{2}:){5}[0-9a-f]{2})$/i, 'a name such as hci1, or the address of an adapter'),
    null,
    'Bluetooth adapter to use, by name or address',
  ),
  haBluetooth: setting(flag, true, "Also listen through Home Assistant's adapters and proxies"),
  esphomeProxy: setting(
    matching(/^([\w.-]+|\[[0-9a-f:]+\])(:\d{1,5})?$/i, 'a host, or host:port'),
    null,
    'An ESPHome Bluetooth proxy set aside for Pitwatch, as host or host:port',
  ),
  esphomeKey: setting(
    matching(/^[A-Za-z0-9+/]{43}=$/, "the 44 characters of the proxy's api.encryption.key"),
    null,
    'Encryption key of that proxy',
    secret,
  ),
  autoAdopt: setting(flag, true, 'Adopt every thermometer on sight'),
  macPrefix: setting(text, null, 'Only look at thermometers whose address starts like this', original),
  pollInterval: setting(integer(5, 60), 15, 'Seconds between reads of a connected thermometer, 5 to 60', original),
  timeout: setting(seconds, 10, 'Seconds to wait for one Bluetooth read or write', original),
  connectTimeout: setting(seconds, 20, 'Seconds to wait for a connection', original),
  maxBackoff: setting(seconds, 60, 'Longest wait between connection attempts, in seconds', original),
  reconnectGrace: setting(integer(0, 86_400), 60, 'Seconds a thermometer may be lost before the alarm', original),
  scanInterval: setting(seconds, 60, 'Only reported in `/health`: Pitwatch scans all the time', original),
  scanTimeout: setting(seconds, 5, 'Seconds that `pitwatch doctor` listens for thermometers', original),

  mqttUrl: setting(url('mqtt', 'mqtts', 'ws', 'wss'), null, 'MQTT broker. The add-on asks the Supervisor', secret),
  mqttUsername: setting(text, null, 'User name at the broker'),
  mqttPassword: setting(text, null, 'Password at the broker', secret),
  mqttCaFile: setting(text, null, "PEM file of the authority that signed the broker's certificate"),
  mqttCertFile: setting(text, null, 'PEM file of a client certificate'),
  mqttKeyFile: setting(text, null, "PEM file of that certificate's key"),
  mqttTopicPrefix: setting(topic, 'pitwatch', 'First part of state and command topics'),
  mqttDiscoveryPrefix: setting(topic, 'homeassistant', "Home Assistant's discovery prefix"),
  haUrl: setting(url('http', 'https'), null, 'Address of Home Assistant, outside the add-on'),
  haToken: setting(text, null, 'Long-lived access token of a Home Assistant administrator', secret),

  bridge: setting(flag, false, 'Turn the BLE-to-MQTT bridge on without a file'),
  bridgeDevices: setting(
    list,
    none,
    'Addresses that the bridge connects to when it has no file; `?` matches any digit',
  ),
  bridgeFile: setting(text, null, 'A config file of esp32-ble2mqtt; turns the bridge on'),

  supervisorUrl: setting(url('http'), 'http://supervisor', 'Add-on: address of the Supervisor'),
  ingressPort: setting(port, 8099, 'Add-on: port that ingress connects to'),
  ingressSource: setting(text, '172.30.32.2', 'Add-on: the only address that may use the ingress port'),
  optionsFile: setting(text, '/data/options.json', 'Add-on: where the Supervisor writes the options'),

  logLevel: setting(logLevel, 'info', 'debug, info, warn, error or fatal', original),
  logLevelBle: setting(logLevel, null, 'Log level of Bluetooth', original),
  logLevelWs: setting(logLevel, null, 'Log level of the WebSocket', original),
  logLevelSession: setting(logLevel, null, 'Log level of cooks', original),
  logLevelAlert: setting(logLevel, null, 'Log level of alerts', original),
  logLevelHttp: setting(logLevel, null, 'Log level of HTTP', original),
  logLevelMqtt: setting(logLevel, null, 'Log level of MQTT'),
  logLevelHa: setting(logLevel, null, 'Log level of Home Assistant'),
  logLevelStore: setting(logLevel, null, 'Log level of the database'),
  logLevelBridge: setting(logLevel, null, 'Log level of the BLE-to-MQTT bridge'),
} satisfies Record<string, Definition>;

export type SettingName = keyof typeof SCHEMA;
export type SettingValues = { readonly [Name in SettingName]: (typeof SCHEMA)[Name]['fallback'] };

export const SETTING_NAMES = Object.keys(SCHEMA) as SettingName[];

export const optionName = (name: SettingName): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
export const flagName = (name: SettingName): string => `--${optionName(name).replaceAll('_', '-')}`;
export const variableName = (name: SettingName, prefix = 'PITWATCH'): string =>
  `${prefix}_${optionName(name).toUpperCase()}`;
