import { isIPv6 } from 'node:net';
import { join } from 'node:path';
import { startApp } from '../app.ts';
import { systemClock } from '../common/clock.ts';
import { Logs } from '../common/log.ts';
import { VERSION } from '../common/version.ts';
import { english } from '../locales/catalogue.ts';
import type { Settings } from '../settings/settings.ts';
import { LOCALE } from './language.ts';

/** A radio or broker that does not let go must not make the Supervisor wait. Everything is already stored. */
const MAX_STOP_MS = 1500;

function logsFor(settings: Settings): Logs {
  const logs = new Logs((line) => process.stdout.write(line));
  logs.setLevel('main', settings.logLevel);
  logs.setLevel('ble', settings.logLevelBle);
  logs.setLevel('ws', settings.logLevelWs);
  logs.setLevel('session', settings.logLevelSession);
  logs.setLevel('alert', settings.logLevelAlert);
  logs.setLevel('http', settings.logLevelHttp);
  logs.setLevel('mqtt', settings.logLevelMqtt);
  logs.setLevel('ha', settings.logLevelHa);
  logs.setLevel('store', settings.logLevelStore);
  logs.setLevel('bridge', settings.logLevelBridge);
  return logs;
}

function urlOf({ bindAddress }: Settings, port: number): string {
  if (bindAddress === '0.0.0.0' || bindAddress === '::') return `http://localhost:${port}/ and on the network`;
  return `http://${isIPv6(bindAddress) ? `[${bindAddress}]` : bindAddress}:${port}/`;
}

export async function serve(settings: Settings, programDir: string): Promise<void> {
  const logs = logsFor(settings);
  for (const warning of settings.warnings) logs.main.warn(english(warning));
  const starting = startApp({
    settings,
    logs,
    locale: LOCALE,
    clock: systemClock,
    panelDir: join(programDir, 'panel'),
  });

  let stopping = false;
  const stop = (): void => {
    if (stopping) return;
    stopping = true;
    logs.main.info('Stopping');
    systemClock.after(MAX_STOP_MS, () => process.exit(0));
    void starting.then((app) => app.stop()).finally(() => process.exit(0));
  };
  process.on('SIGINT', stop).on('SIGTERM', stop);

  const { ports } = await starting;
  // Do not exit: there may be no watchdog to restart us, and the other parts can still raise the alarm.
  process.on('uncaughtException', (err) => logs.main.error({ err }, 'An unexpected fault. Pitwatch carries on'));
  // Written at every log level, since users find the page by it. Scripts wait for it, so it is English like the log.
  const announce = (text: string): void => void process.stdout.write(`Pitwatch ${VERSION} ${text}\n`);
  if (ports.ingress !== null) announce(`serves ingress on port ${ports.ingress}`);
  if (ports.direct !== null) announce(`is at ${urlOf(settings, ports.direct)}`);
  logs.main.info(
    settings.dbPath === ':memory:' ? 'Nothing is kept once it stops' : `Cooks are kept in ${settings.dbPath}`,
  );
}
