import { DBusError } from '@jellybrick/dbus-next';
import { messageOf } from '../../common/errors.ts';
import { msg } from '../../locales/message.ts';
import { attError } from '../att.ts';
import { RadioError, type RadioErrorCode } from '../radio.ts';
import { BusError } from './bus.ts';

/** The last word of a D-Bus error's name, as `InProgress`. */
export const errorName = (error: unknown): string =>
  error instanceof DBusError ? error.type.slice(error.type.lastIndexOf('.') + 1) : '';

export const ignoring =
  (...names: string[]) =>
  (error: unknown): void => {
    if (!names.includes(errorName(error))) throw error;
  };

/** Matched against "name: text". BlueZ calls most things `Failed` and puts the cause in the text. */
const CODES: [RegExp, RadioErrorCode][] = [
  [/Not paired|key-missing|^Authentication/, 'not_bonded'],
  [/^NotConnected|Not connected/, 'disconnected'],
  [/^(NotReady|ServiceUnknown|NameHasNoOwner|AccessDenied)|not-powered/, 'unavailable'],
  [/^(UnknownObject|DoesNotExist)|connection-timeout/, 'not_found'],
];

export function toRadioError(error: unknown): RadioError {
  if (error instanceof RadioError) return error;
  if (error instanceof BusError) return new RadioError('unavailable', msg('radio.error.bluetoothGone'));
  const text = [errorName(error), messageOf(error)].filter(Boolean).join(': ');
  const att = /ATT error: (0x[0-9a-f]{2})/i.exec(text);
  if (att) return attError(Number(att[1]));
  const code = CODES.find(([pattern]) => pattern.test(text))?.[1] ?? 'failed';
  return new RadioError(code, msg('radio.error.ofStack', { stack: 'BlueZ', detail: text }));
}
