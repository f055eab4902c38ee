import { existsSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import { dirname, isAbsolute, join } from 'node:path';
import { msg } from '../locales/message.ts';
import { type Broker, readPem } from '../mqtt/broker.ts';
import type { BridgeConfig } from './config/config.ts';
import { filePathOf } from './config/source.ts';
import type { BridgeParts } from './parts.ts';

const FIXES = {
  login: msg('bridge.fix.login'),
  certificate: msg('bridge.fix.certificate'),
};

/** On an ESP32 `/ca.pem` lies beside the config. Where none does, the path is taken as written, as `/ssl/ca.pem`. */
function locate(written: string, folder: string): string {
  const beside = join(folder, written);
  return !existsSync(beside) && isAbsolute(written) && existsSync(written) ? written : beside;
}

/** The config's own broker, or else Pitwatch's. */
export async function brokerOf(
  { server }: BridgeConfig,
  { settings, findBroker }: Pick<BridgeParts, 'settings' | 'findBroker'>,
  signal: AbortSignal,
): Promise<Broker> {
  if (!server) return findBroker(signal);
  const { host, port, ssl, username, password } = server;
  const folder = dirname(filePathOf(settings) ?? '.');
  const pem = (written: string | undefined, key: string): Promise<Buffer | undefined> =>
    readPem(ssl && written ? locate(written, folder) : null, `mqtt.server.${key}`);
  return {
    url: `${ssl ? 'mqtts' : 'mqtt'}://${isIPv6(host) ? `[${host}]` : host}:${port}`,
    options: {
      username,
      password,
      ca: await pem(server.serverCert, 'server_cert'),
      cert: await pem(server.clientCert, 'client_cert'),
      key: await pem(server.clientKey, 'client_key'),
    },
    fixes: FIXES,
  };
}
