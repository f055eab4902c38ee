const SIG_BASE = '00001000800000805f9b34fb';

/** The form that the radio seam uses, from a 16-, 32- or 128-bit UUID with or without dashes. */
export function fullUuid(uuid: string): string {
  const digits = uuid.toLowerCase().replaceAll('-', '');
  const full = digits.length <= 8 ? digits.padStart(8, '0') + SIG_BASE : digits;
  return full.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** The four digits of a UUID that has a 16-bit form. */
export const shortUuid = (uuid: string): string | null =>
  fullUuid(uuid.slice(4, 8)) === uuid ? uuid.slice(4, 8) : null;
