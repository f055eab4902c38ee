import { msg } from '../locales/message.ts';
import { RadioError } from './radio.ts';

const WANTS_ENCRYPTION = [0x05, 0x0c, 0x0f];
const UNLIKELY = 0x0e;

/** The error for a device's ATT error response. */
export function attError(code: number): RadioError {
  const values = { code: `0x${code.toString(16).padStart(2, '0')}` };
  if (WANTS_ENCRYPTION.includes(code)) return new RadioError('not_bonded', msg('radio.error.attWantsBond', values));
  return new RadioError(code === UNLIKELY ? 'unlikely' : 'failed', msg('radio.error.attRefused', values));
}
