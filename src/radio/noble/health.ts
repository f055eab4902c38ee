import { messageOf } from '../../common/errors.ts';
import type { Health } from '../../common/health.ts';
import { problem } from '../adapter-radio.ts';

const NO_ADAPTER = problem(
  'no_adapter',
  'No Bluetooth adapter was found',
  'Plug in a Bluetooth LE adapter. In a container, mount /run/dbus from the host and use BlueZ.',
);
const DENIED = problem(
  'denied',
  'The system does not let Pitwatch use Bluetooth',
  'On Linux, give node the capability cap_net_raw. On macOS, allow Bluetooth for the terminal in System Settings.',
);
const ADAPTER_OFF = problem(
  'adapter_off',
  'The Bluetooth adapter is switched off or unplugged',
  'Plug it in and switch it on. On Linux: hciconfig hci0 up.',
);

export const NO_ANSWER = problem(
  'no_answer',
  'The Bluetooth adapter does not answer',
  'Unplug the adapter and plug it in again. If that does not help, on Linux use the BlueZ radio.',
);

export const badAdapter = (adapter: string): Health =>
  problem('no_adapter', `noble cannot find an adapter by the name ${adapter}`, 'Name it by its number, as hci0.');

/** For each of noble's states but `poweredOn`. */
export function healthOfState(state: string): Health {
  if (state === 'unauthorized') return DENIED;
  return state === 'unsupported' ? NO_ADAPTER : ADAPTER_OFF;
}

export function diagnose(error: unknown): Health {
  // A failed `require` lists its whole stack of modules.
  const message = messageOf(error).split('\n')[0] ?? '';
  if (/EAFNOSUPPORT|EPROTONOSUPPORT|ENODEV|No compatible USB/.test(message)) return NO_ADAPTER;
  if (/EPERM|EACCES/.test(message)) return DENIED;
  if (/Cannot find|NODE_MODULE_VERSION|No native build/.test(message)) {
    return problem(
      'no_noble',
      'The Bluetooth library noble is not installed, or was not built for this Node',
      'On Linux, install and start BlueZ. Otherwise install a C++ compiler and run npm install again.',
    );
  }
  return problem('failed', `Bluetooth failed: ${message}`, 'Unplug the adapter and plug it in again, or reboot.');
}
