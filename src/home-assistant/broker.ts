import { unescape as percentDecoded } from 'node:querystring';
import type { Clock } from '../common/clock.ts';
import { messageOf } from '../common/errors.ts';
import { Trouble } from '../common/retry.ts';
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
    const fix = 'Take the login out of mqtt_url, and set mqtt_username and mqtt_password.';
    throw new Trouble('bad_login', "The login in the broker's address holds a /, ? or #", fix);
  }
  return {
    url: `${protocol}//${host}${pathname}${search}`,
    // Unlike `decodeURIComponent`, this puts up with a bare %.
    username: percentDecoded(username) || undefined,
    password: percentDecoded(password) || undefined,
  };
}

async function askSupervisor(supervisor: Supervisor | null, signal: AbortSignal | undefined): Promise<Login> {
  if (!supervisor) throw new Trouble('no_broker', 'No MQTT broker is set', 'Set PITWATCH_MQTT_URL.');
  try {
    const { host, port, ssl, username, password } = await supervisor.broker(signal);
    return {
      url: `${ssl ? 'mqtts' : 'mqtt'}://${host}:${port}`,
      username: username ?? undefined,
      password: password ?? undefined,
    };
  } catch (error) {
    if (error instanceof SupervisorRefusal) {
      throw new Trouble(
        'no_broker',
        `The Supervisor has no MQTT broker to offer (${error.message}), so there are no entities`,
        'Install and start the Mosquitto broker add-on, or set the option mqtt_url.',
      );
    }
    throw new Trouble(
      'no_supervisor',
      `Cannot ask the Supervisor for the MQTT broker: ${messageOf(error)}`,
      'Wait for Home Assistant to finish starting, or set the option mqtt_url.',
    );
  }
}
