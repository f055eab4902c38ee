import { type Clock, every, SECOND } from '../common/clock.ts';
import type { Central, PeripheralSession } from '../radio/peripheral.ts';
import { RadioError } from '../radio/radio.ts';

export function refuse(): never {
  throw new RadioError('failed', 'not permitted');
}

/** The session of a device that takes no commands. It notifies `streamed`, if any, once a second. */
export function readOnlySession(
  clock: Clock,
  central: Central,
  read: (uuid: string) => Buffer,
  streamed: string | null,
): PeripheralSession {
  const close = streamed ? every(clock, SECOND, () => central.notify(streamed, read(streamed))) : () => {};
  return { read, write: refuse, close };
}
