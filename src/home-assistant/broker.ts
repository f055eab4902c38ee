import { unescape as percentDecoded } from 'node:querystring';
import type { Clock } from '../common/clock.ts';
import { textOf } from '../common/errors.ts';
import { Trouble } from '../common/retry.ts';
import { msg } from '../locales/message.ts';
import { type Broker, readPem } from '../mqtt/broker.ts';
import { optionName } from '../settings/schema.ts';
import type { Settings } from '../settings/settings.ts';
import { Supervisor, SupervisorRefusal } from './supervisor.ts';

export const wantsBroker = ({ mqttUrl, supervisorToken }: Settings): boolean =>
  mqttUrl !== null || supervisorToken !== null;

/** Ask before every connection: the Supervisor's broker comes and goes, and certificates are renewed. */
export async function findBroker(settings: Settings, clock: Clock, signal?: AbortSignal): Promise<Broker> {
  const { url, username, password } = settings.mqttUrl
    ? splitUrl(settings.mqttUrl)
    : await askSupervisor(Supervisor.of(settings, clock), signal);
  return {
    url,
    options: {
      username: settings.mqttUsername ?? username,
      password: settings.mqttPassword ?? password,
      ca: await readPem(settings.mqttCaFile, optionName('mqttCaFile')),
      cert: await readPem(settings.mqttCertFile, optionName('mqttCertFile')),
      key: await readPem(settings.mqttKeyFile, optionName('mqttKeyFile')),
    },
  };
}

interface Login {
  url: string;
  username?: string | undefined;
  password?: string | undefined;
}

function splitUrl(text: string): Login {
  const { protocol, host, pathname, search, hash, username, password } = new URL(text);
  // What looks like a host and a path is then a part of the login, and must not be shown.
  if (`${pathname}${search}${hash}`.includes('@')) {
    throw new Trouble('bad_login', msg('mqtt.loginInUrl.text'), msg('mqtt.loginInUrl.fix'));
  }
  return {
    url: `${protocol}//${host}${pathname}${search}`,
    // Unlike `decodeURIComponent`, this puts up with a bare %.
    username: percentDecoded(username) || undefined,
    password: percentDecoded(password) || undefined,
  };
}

async function askSupervisor(supervisor: Supervisor | null, signal: AbortSignal | undefined): Promise<Login> {
  if (!supervisor) throw new Trouble('no_broker', msg('mqtt.notSet.text'), msg('mqtt.notSet.fix'));
  try {
    const { host, port, ssl, username, password } = await supervisor.broker(signal);
    return {
      url: `${ssl ? 'mqtts' : 'mqtt'}://${host}:${port}`,
      username: username ?? undefined,
      password: password ?? undefined,
    };
  } catch (error) {
    const cause = textOf(error);
    if (error instanceof SupervisorRefusal) {
      throw new Trouble('no_broker', msg('mqtt.noneOffered.text', { cause }), msg('mqtt.noneOffered.fix'));
    }
    throw new Trouble('no_supervisor', msg('mqtt.noSupervisor.text', { cause }), msg('mqtt.noSupervisor.fix'));
  }
}
