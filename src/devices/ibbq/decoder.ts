import type { Advertisement } from '../../radio/radio.ts';
import { addressBytes, words } from '../bytes.ts';
import type { Decoder, Identity } from '../family.ts';
import { type Measurement, plausible, probesInOrder } from '../measurement.ts';
import { DISCHARGE_CURVE, FULL_LEVEL, IBBQ, modelWith, OPCODE } from './protocol.ts';

const FIRST_SOCKET_AT = 10;
/** Frame types 0 and 1 hold temperatures. This one looks the same but holds a counter. */
const COUNTER_FRAME = 2;
const EMPTY_SOCKET_WORDS = [-10, -1];
const MAX_STEP_TO_ZERO_C = 5;

const socketsOf = (entry: Buffer): number => (entry.length - FIRST_SOCKET_AT) / 2;

/** Most packets have no name, and unrelated gadgets use the service, so the address inside is the proof. */
function ownFrames({ address, name, manufacturerData }: Advertisement): Buffer[] {
  return manufacturerData.filter((entry) => {
    if (!modelWith(socketsOf(entry)) || entry.readUInt16LE(0) > COUNTER_FRAME) return false;
    if (/^[ix]?BBQ$/i.test(name ?? '')) return true;
    const inside = entry.subarray(4, FIRST_SOCKET_AT);
    return inside.equals(addressBytes(address)) || inside.equals(addressBytes(address).reverse());
  });
}

export function identify(advertisement: Advertisement): Identity | null {
  const [frame] = ownFrames(advertisement);
  if (frame) return { model: modelWith(socketsOf(frame)) };
  return /^[ix]BBQ$/i.test(advertisement.name ?? '') ? { model: null } : null;
}

export class IbbqDecoder implements Decoder {
  readonly #lastCelsius = new Map<number, number>();

  advertisement(advertisement: Advertisement): Measurement | null {
    const frame = ownFrames(advertisement).find((entry) => entry.readUInt16LE(0) !== COUNTER_FRAME);
    return frame ? this.#sockets(frame.subarray(FIRST_SOCKET_AT)) : null;
  }

  value(uuid: string, value: Buffer): Measurement | null {
    if (uuid === IBBQ.replies) return reply(value);
    const wholeSockets = value.length > 0 && value.length <= 16 && value.length % 2 === 0;
    return uuid === IBBQ.readings && wholeSockets ? this.#sockets(value) : null;
  }

  #sockets(bytes: Buffer): Measurement {
    return { probes: probesInOrder(words(bytes, 'Int16LE').map((word, socket) => this.#celsius(socket, word))) };
  }

  #celsius(socket: number, word: number): number | null {
    if (EMPTY_SOCKET_WORDS.includes(word)) return null;
    // Some firmware sends zero for an empty socket, so zero counts only when the probe was already near it.
    if (word === 0 && Math.abs(this.#lastCelsius.get(socket) ?? Infinity) > MAX_STEP_TO_ZERO_C) return null;
    const celsius = plausible(word / 10);
    if (celsius !== null) this.#lastCelsius.set(socket, celsius);
    return celsius;
  }
}

function reply(value: Buffer): Measurement | null {
  switch (value[0]) {
    case OPCODE.receipt:
      return value.length < 3 ? null : { frame: { command: value.readUInt8(1), accepted: value[2] === 0 } };
    case OPCODE.battery:
      return value.length < 5 ? null : battery(value.readUInt16LE(1), value.readUInt16LE(3) || FULL_LEVEL);
    case OPCODE.version:
      return value.length < 4 ? null : { firmware: value.subarray(1, 4).join('.') };
    case OPCODE.login:
      return value.length < 2 ? null : { frame: { loginAccepted: value[1] === 0 } };
    case OPCODE.silence:
      return value[1] === IBBQ.allSockets ? { frame: { silenced: true } } : null;
    default:
      return null;
  }
}

function battery(batteryNow: number, batteryFull: number): Measurement {
  const charging = batteryNow === 0;
  return {
    battery: charging ? null : percentAt((batteryNow * FULL_LEVEL) / batteryFull),
    details: { charging },
    frame: { batteryNow, batteryFull },
  };
}

function percentAt(level: number): number {
  const step = DISCHARGE_CURVE.findLastIndex((point) => point <= level);
  const [below, above] = [DISCHARGE_CURVE[step], DISCHARGE_CURVE[step + 1]];
  if (below === undefined) return 0;
  return above === undefined ? 100 : Math.round(10 * (step + (level - below) / (above - below)));
}
