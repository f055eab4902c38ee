/** Every whole 16-bit word of `bytes`. */
export const words = (bytes: Buffer, type: 'Int16LE' | 'Int16BE' | 'UInt16BE'): number[] =>
  Array.from({ length: bytes.length >> 1 }, (_, position) => bytes[`read${type}`](position * 2));

/** The bytes of `values` as 16-bit words. A negative value is written in two's complement. */
export function wordBytes(values: readonly number[], order: 'LE' | 'BE'): Buffer {
  const bytes = Buffer.alloc(values.length * 2);
  for (const [position, value] of values.entries()) bytes[`writeUInt16${order}`](value & 0xffff, position * 2);
  return bytes;
}

export const addressBytes = (address: string): Buffer => Buffer.from(address.replaceAll(':', ''), 'hex');

export const hasCompanyId = (entry: Buffer, id: number): boolean => entry.length >= 2 && entry.readUInt16LE(0) === id;

export const clamp = (value: number, lowest: number, highest: number): number =>
  Math.max(lowest, Math.min(value, highest));
