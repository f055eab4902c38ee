import type { Logs } from '../common/log.ts';
import type { Settings } from '../settings/settings.ts';
import { type BluetoothOptions, HomeAssistantBluetooth } from './bluetooth/bluetooth-radio.ts';
import { Topics } from './entities/topics.ts';
import { HomeAssistantSensors } from './sensors/sensor-radio.ts';
import { endpointOf } from './session.ts';

interface RadioParts extends Pick<BluetoothOptions, 'clock' | 'random' | 'isThermometer'> {
  readonly settings: Settings;
  readonly logs: Logs;
}

export interface HomeAssistantRadios {
  readonly bluetooth?: HomeAssistantBluetooth;
  readonly sensors?: HomeAssistantSensors;
}

/** Those that the settings call for, not yet started. */
export function homeAssistantRadios({ settings, logs, ...parts }: RadioParts): HomeAssistantRadios {
  const endpoint = endpointOf(settings);
  if (!endpoint) return {};
  const options = { ...parts, endpoint, log: logs.of('ha') };
  return {
    ...(settings.haBluetooth && !settings.demo && { bluetooth: new HomeAssistantBluetooth(options) }),
    sensors: new HomeAssistantSensors({ ...options, ownPrefix: `${new Topics(settings).node}_` }),
  };
}
