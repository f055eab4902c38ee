import { RadioError } from './radio.ts';

const WANTS_ENCRYPTION = [0x05, 0x0c, 0x0f];
const UNLIKELY = 0x0e;

/** The error for a device's ATT error response. */
export function attError(code: number): RadioError {
  const named = `ATT error 0x${code.toString(16).padStart(2, '0')}`;
  if (WANTS_ENCRYPTION.includes(code)) return new RadioError('not_bonded', `the device wants a bond (${named})`);
  return new RadioError(code === UNLIKELY ? 'unlikely' : 'failed', `the device refused (${named})`);
}
