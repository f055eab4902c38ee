import { messageOf } from '../../common/errors.ts';
import type { Health } from '../../common/health.ts';
import { TimeLimitError } from '../../common/waiting.ts';
import { problem } from '../adapter-radio.ts';
import { BusError } from './bus.ts';
import { errorName } from './errors.ts';

const RESTART = 'Restart the Bluetooth service (systemctl restart bluetooth), or reboot the host.';

/** Ends a session for a cause that is already put into words. */
export class AdapterTrouble extends Error {
  readonly health: Health;

  constructor(health: Health) {
    super(health.message);
    this.health = health;
  }
}

export const noAdapter = (): Health =>
  problem(
    'no_adapter',
    'No Bluetooth adapter was found',
    'Plug in a Bluetooth adapter. In a virtual machine, pass it through from the host.',
  );

export const adapterNotFound = (wanted: string, present: readonly string[]): Health =>
  problem(
    'no_adapter',
    `The Bluetooth adapter ${wanted} was not found`,
    `Plug it in, or set the adapter to one that is there: ${present.join(', ')}.`,
  );

export const adapterOff = (name: string): Health =>
  problem(
    'adapter_off',
    `The Bluetooth adapter ${name} is switched off`,
    'Switch it on: rfkill unblock bluetooth, then bluetoothctl power on.',
  );

export const scanFailed = (name: string, error: unknown): Health =>
  problem(
    'scan_failed',
    `The Bluetooth adapter ${name} will not scan: ${messageOf(error)}`,
    'If this lasts, unplug the adapter and plug it in again, or reboot the host.',
  );

export function diagnose(error: unknown): Health {
  if (error instanceof AdapterTrouble) return error.health;
  const name = errorName(error);
  if (name === 'AccessDenied' || (error instanceof BusError && /EACCES|EPERM|authentication/.test(error.message))) {
    return problem(
      'denied',
      'The system does not let Pitwatch use Bluetooth',
      'Add the user to the bluetooth group. In a container, allow D-Bus in its AppArmor profile.',
    );
  }
  if (error instanceof BusError) {
    return problem(
      'no_bus',
      'The system bus (D-Bus), through which Bluetooth is reached, does not answer',
      'Start D-Bus and BlueZ. In a container, mount /run/dbus from the host.',
    );
  }
  if (['ServiceUnknown', 'NameHasNoOwner', 'NoReply'].includes(name)) {
    return problem(
      'no_bluez',
      'The Bluetooth service (BlueZ) is not running',
      'Plug in a Bluetooth adapter. Outside Home Assistant OS, also install bluez and run systemctl start bluetooth.',
    );
  }
  if (error instanceof TimeLimitError) return problem('no_answer', 'The Bluetooth service does not answer', RESTART);
  return problem('failed', `Bluetooth failed: ${messageOf(error)}`, RESTART);
}
