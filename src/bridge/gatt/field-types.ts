import { withDecimals } from '../../common/decimals.ts';
import { type Message, msg } from '../../locales/message.ts';

/** One field of a fixed size. */
export interface FieldType {
  readonly bytes: number;
  /** The refusal of a text that is no such value. Its `{field}` is left to fill, as is that of a warning. */
  readonly expected: Message;
  toText(data: Buffer): string;
  /** `null` for text that is not such a value. */
  toBytes(text: string): Buffer | null;
  /** Why these bytes may not be what the sender of the text means. */
  warningFor?(text: string): Message | null;
}

const DECIMALS = 6;

const littleEndian = (value: bigint, bytes: number): Buffer => {
  const data = Buffer.alloc(8);
  data.writeBigUInt64LE(BigInt.asUintN(64, value));
  return data.subarray(0, bytes);
};

/** A fraction is cut off, and a number that is too large wraps round. */
function integer(bits: number, signed = false): FieldType {
  const bytes = Math.ceil(bits / 8);
  return {
    bytes,
    expected: msg('bridge.payload.notNumber'),
    toText: (data) => String(signed ? data.readIntLE(0, bytes) : data.readUIntLE(0, bytes) % 2 ** bits),
    toBytes(text) {
      const whole = /^([+-]?\d+)(\.\d*)?$/.exec(text)?.[1];
      return whole ? littleEndian(BigInt.asUintN(bits, BigInt(whole)), bytes) : null;
    },
  };
}

function realOf(text: string): number | null {
  const isDecimal = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text);
  return isDecimal && Number.isFinite(Number(text)) ? Number(text) : null;
}

/** The two floats of IEEE 11073: a signed mantissa under a signed power of ten. */
function decimalFloat(mantissaBits: number, exponentBits: number): FieldType {
  const bytes = (mantissaBits + exponentBits) / 8;
  const exponentLimit = 2 ** (exponentBits - 1);
  // The outermost mantissas are the codes for "not a number" and infinity.
  const maxMantissa = 2 ** (mantissaBits - 1) - 3;
  const scaled = (mantissa: number, exponent: number): number => Number(`${mantissa}e${exponent}`);
  return {
    bytes,
    expected: msg('bridge.payload.notNumberUpTo', { max: scaled(maxMantissa, exponentLimit - 1) }),
    toText(data) {
      const word = BigInt(data.readIntLE(0, bytes));
      const [mantissa, exponent] = [BigInt.asIntN(mantissaBits, word), word >> BigInt(mantissaBits)];
      return withDecimals(Number(mantissa) * scaled(1, Number(exponent)), DECIMALS);
    },
    toBytes(text) {
      const value = realOf(text);
      if (value === null) return null;
      for (let exponent = -exponentLimit; exponent < exponentLimit; exponent++) {
        let mantissa = Math.round(value / scaled(1, exponent));
        if (Math.abs(mantissa) > maxMantissa) continue;
        for (; exponent < 0 && mantissa % 10 === 0; exponent++) mantissa /= 10;
        const word = (BigInt(exponent) << BigInt(mantissaBits)) | BigInt.asUintN(mantissaBits, BigInt(mantissa));
        return littleEndian(word, bytes);
      }
      return null;
    },
  };
}

const float64: FieldType = {
  bytes: 8,
  expected: msg('bridge.payload.notNumber'),
  toText: (data) => withDecimals(data.readDoubleLE(), DECIMALS),
  toBytes(text) {
    const value = realOf(text);
    if (value === null) return null;
    const data = Buffer.alloc(8);
    data.writeDoubleLE(value);
    return data;
  },
};

/** esp32-ble2mqtt writes "off" for all but `true`. Writing "on" for `1` would change what existing automations do. */
const boolean: FieldType = {
  bytes: 1,
  expected: msg('bridge.payload.notBoolean'),
  toText: (data) => String((data.readUInt8() & 1) === 1),
  toBytes: (text) =>
    text === 'true' ? Buffer.of(1) : /^(true|false|on|off|yes|no|\d+)$/i.test(text) ? Buffer.of(0) : null,
  warningFor: (text) =>
    text === 'true' || /^(false|off|no|0+)$/i.test(text) ? null : msg('bridge.payload.countsAsFalse'),
};

export const BYTE = integer(8);

export const FIELD_TYPES: ReadonlyMap<string, FieldType> = new Map(
  Object.entries({
    boolean,
    uint8: BYTE,
    uint12: integer(12),
    uint16: integer(16),
    uint24: integer(24),
    uint32: integer(32),
    uint40: integer(40),
    uint48: integer(48),
    sint8: integer(8, true),
    sint16: integer(16, true),
    sint24: integer(24, true),
    sint32: integer(32, true),
    nibble: integer(4),
    '4bit': integer(4),
    '8bit': BYTE,
    '16bit': integer(16),
    '24bit': integer(24),
    '32bit': integer(32),
    sfloat: decimalFloat(12, 4),
    float: decimalFloat(24, 8),
    float64,
  }),
);

/** These two take all that remains. */
export const TEXT = 'utf8s';
export const TWO_BITS = '2bit';
/** Known, but without a field of their own: their bytes are left to the next type. */
const SKIPPED = ['uint128', 'variable', 'gatt-uuid', 'reg-cert-data-list'];

export const TYPE_NAMES: readonly string[] = [...FIELD_TYPES.keys(), TEXT, TWO_BITS, ...SKIPPED];
