import { type Message, msg } from '../../locales/message.ts';
import type { Delivery, Qos } from '../../mqtt/link.ts';
import { type BleConfig, readBle } from './ble.ts';
import { Entry } from './entry.ts';
import { topicPart, topicStart } from './topic-part.ts';
import { reportUnknownKeys } from './unknown-keys.ts';

export interface Server {
  readonly host: string;
  readonly port: number;
  readonly ssl: boolean;
  readonly username: string | undefined;
  readonly password: string | undefined;
  readonly serverCert: string | undefined;
  readonly clientCert: string | undefined;
  readonly clientKey: string | undefined;
}

export interface BridgeConfig extends BleConfig {
  readonly hostname: string | null;
  /** `null`: Pitwatch's own broker. */
  readonly server: Server | null;
  readonly clientId: string | null;
  readonly delivery: Required<Delivery>;
  /** Values without types are hexadecimal. */
  readonly hex: boolean;
  readonly topics: { readonly prefix: string; readonly getSuffix: string; readonly setSuffix: string };
  readonly acceptsRetainedSet: boolean;
  readonly acceptsUpdates: boolean;
  readonly remoteLog: { readonly host: string; readonly port: number } | null;
  /** What was wrong, but not wrong enough to stop for. */
  readonly warnings: readonly Message[];
}

const ESP32_ONLY = ['wifi', 'eth'];

function hostOf(entry: Entry): string | undefined {
  const host = entry.text()?.trim() || undefined;
  if (host && !/^([\w.-]+|[0-9a-f]*:[0-9a-f]*:[0-9a-f:.]*)$/i.test(host)) {
    entry.fail(msg('bridge.config.problem.notHost'), msg('bridge.config.fix.host'));
  }
  return host;
}

function readServer(server: Entry): Server | null {
  const text = (key: string): string | undefined => server.at(key).text() || undefined;
  const host = hostOf(server.at('host'));
  const ssl = server.at('ssl').flag() ?? false;
  const port = server.at('port').number(1, 65_535) ?? (ssl ? 8883 : 1883);
  const login = { username: text('username'), password: text('password') };
  const files = { serverCert: text('server_cert'), clientCert: text('client_cert'), clientKey: text('client_key') };
  if (ssl && !files.clientCert !== !files.clientKey) {
    server.fail(msg('bridge.config.problem.halfCertificate'), msg('bridge.config.fix.bothOrNeither'));
  }
  if (!ssl && files.serverCert)
    server.at('server_cert').warn(msg('bridge.config.problem.unused'), msg('bridge.config.fix.ssl'));
  return host ? { host, port, ssl, ...login, ...files } : null;
}

function readTopics(topics: Entry): BridgeConfig['topics'] {
  const getSuffix = topicPart(topics.at('get_suffix')) ?? '/Get';
  const setSuffix = topicPart(topics.at('set_suffix')) ?? '/Set';
  // The bridge would take its own values for commands, or write to a device that was only asked.
  if (!getSuffix || !setSuffix || getSuffix === setSuffix) {
    topics.fail(msg('bridge.config.problem.badSuffix'), msg('bridge.config.fix.suffixes'));
  }
  return { prefix: topicStart(topics.at('prefix')) ?? '', getSuffix, setSuffix };
}

function readRemoteLog(log: Entry): BridgeConfig['remoteLog'] {
  const [host, port] = [hostOf(log.at('host')), log.at('port').number(1, 65_535)];
  if (!host !== !port) log.warn(msg('bridge.config.problem.off'), msg('bridge.config.fix.hostAndPort'));
  return host && port ? { host, port } : null;
}

/** Reads a config file of esp32-ble2mqtt. Throws a `Trouble` that names the place and the fix. */
export function parseConfig(text: string): BridgeConfig {
  const root = Entry.parse(text);
  const [network, mqtt] = [root.at('network'), root.at('mqtt')];
  const [server, publish, topics] = [mqtt.at('server'), mqtt.at('publish'), mqtt.at('topics')];
  for (const key of ESP32_ONLY) for (const section of [network, root]) section.at(key);
  const config = {
    hostname: topicStart(network.at('hostname')) || null,
    server: readServer(server),
    clientId: server.at('client_id').text() || null,
    delivery: { qos: (publish.at('qos').number(0, 2) ?? 0) as Qos, retain: publish.at('retain').flag() ?? false },
    hex: publish.at('hex').flag() ?? false,
    topics: readTopics(topics),
    acceptsRetainedSet: topics.at('accept_retained_set').flag() ?? false,
    acceptsUpdates: root.at('ota').at('config').flag() ?? false,
    remoteLog: readRemoteLog(root.at('log')),
    ...readBle(root.at('ble')),
  };
  reportUnknownKeys(root);
  return { ...config, warnings: root.warnings };
}
