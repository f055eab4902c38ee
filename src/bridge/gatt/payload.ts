import { Refusal } from '../../common/errors.ts';
import { type Message, msg } from '../../locales/message.ts';
import { BYTE, FIELD_TYPES, type FieldType, TEXT, TWO_BITS } from './field-types.ts';

/** The most that a characteristic can hold. */
const MAX_VALUE_BYTES = 512;
const TWO_BIT_SHIFTS = [0, 2, 4, 6];

/** How a characteristic's bytes are written in a payload. */
export type Encoding = 'hex' | readonly string[];

/** Bytes and not a string, since a device's text is passed on as it is, whether or not it is UTF-8. */
export function toPayload(value: Buffer, encoding: Encoding): Buffer {
  if (encoding === 'hex') return Buffer.from(value.toString('hex'));
  const fields: (string | number)[] = [];
  let rest = value;
  for (const name of encoding) {
    const type = FIELD_TYPES.get(name);
    if (rest.length < (type?.bytes ?? 1)) break;
    if (type) fields.push(type.toText(rest));
    else if (name === TEXT) fields.push(rest.toString('latin1').replace(/\0.*/s, ''));
    else if (name === TWO_BITS) fields.push(...[...rest].flatMap((byte) => TWO_BIT_SHIFTS.map((n) => (byte >> n) & 3)));
    else continue;
    rest = rest.subarray(type?.bytes ?? rest.length);
  }
  return Buffer.from([...fields, ...rest].join(','), 'latin1');
}

/** Called for a field that esp32-ble2mqtt accepts, but probably not as the sender meant it. */
export type OnWarning = (warning: Message) => void;

const refuseWarning: OnWarning = (warning) => {
  throw refusal(warning);
};

/** Throws a `Refusal` for a payload that does not parse. It names the field but not its text, which may be a secret. */
export function toValue(payload: string, encoding: Encoding, onWarning = refuseWarning): Buffer {
  const value = encoding === 'hex' ? fromHex(payload) : fromFields(payload, encoding, onWarning);
  if (value.length > MAX_VALUE_BYTES) throw tooLong();
  return value;
}

const refusal = (text: Message): Refusal => new Refusal('invalid_payload', text, 'payload');
const tooLong = (): Refusal => refusal(msg('bridge.payload.tooLong', { max: MAX_VALUE_BYTES }));

function fromHex(payload: string): Buffer {
  const digits = payload.replace(/^\s*0x|[\s:]/gi, '');
  if (/[^0-9a-f]/i.test(digits) || digits.length % 2) throw refusal(msg('bridge.payload.notHex'));
  return Buffer.from(digits, 'hex');
}

function fromFields(payload: string, types: readonly string[], onWarning: OnWarning): Buffer {
  if (payload.length > 32 * MAX_VALUE_BYTES) throw tooLong();
  const pieces = [...payload.matchAll(/[^,]+/g)];
  const parts: Buffer[] = [];
  let taken = 0;
  const aboutField = ({ key, values }: Message): Message => msg(key, { ...values, field: taken });
  const take = (type: FieldType): Buffer => {
    const text = pieces[taken++]?.[0].trim() ?? '';
    const bytes = type.toBytes(text);
    if (!bytes) throw refusal(aboutField(type.expected));
    const warning = type.warningFor?.(text);
    if (warning) onWarning(aboutField(warning));
    return bytes;
  };
  const takeTwoBits = (): Buffer =>
    Buffer.of(
      TWO_BIT_SHIFTS.slice(0, pieces.length - taken).reduce((all, n) => all | ((take(BYTE).readUInt8() & 3) << n), 0),
    );
  // Devices that were set up with esp32-ble2mqtt have always been sent this NUL.
  const terminated = (text: string): Buffer => Buffer.from(`${text}\0`);

  for (const [position, name] of types.entries()) {
    if (name === TEXT && position === types.length - 1) {
      const before = pieces[taken - 1];
      const rest = payload.slice(before ? before.index + before[0].length + 1 : 0);
      return Buffer.concat(rest === '' ? parts : [...parts, terminated(rest)]);
    }
    if (taken === pieces.length) break;
    const type = FIELD_TYPES.get(name);
    if (type) parts.push(take(type));
    if (name === TEXT) parts.push(terminated(pieces[taken++]?.[0] ?? ''));
    while (name === TWO_BITS && taken < pieces.length) parts.push(takeTwoBits());
  }
  while (taken < pieces.length) parts.push(take(BYTE));
  return Buffer.concat(parts);
}
