import { percentOrNull } from '../battery-service.ts';
import { clamp, wordBytes, words } from '../bytes.ts';
import type { Driver, DriverContext, Limits } from '../family.ts';
import { type Measurement, plausible, probesInOrder } from '../measurement.ts';
import type { Model } from '../model.ts';

export const TP25 = {
  service: '1086fff0-3343-4817-8bb2-b32206336ce8',
  commands: '1086fff1-3343-4817-8bb2-b32206336ce8',
  replies: '1086fff2-3343-4817-8bb2-b32206336ce8',
  /** Replayed from the vendor's app. Its meaning is unknown, and nothing works without it. */
  greeting: Buffer.from('01097032e2c1799db4d1c7b1', 'hex'),
  type: { displayUnit: 0x20, alarm: 0x23, silence: 0x27, report: 0x30 },
  profile: { off: 0x00, target: 0x0a, range: 0x82 },
  unit: { C: 0x0c, F: 0x0f },
  nothing: 0xffff,
} as const;

export const TP25_MODEL: Model = {
  id: 'thermopro_tp25',
  name: 'TP25',
  probes: 4,
  extras: ['battery'],
  evidence: 'confirmed',
};

const MINUS = 0x8000;
const REPORT_LENGTH = 15;
const RINGING = 0x08;
const MAX_LIMIT_C = 300;

export function tp25Frame(type: number, ...data: number[]): Buffer {
  const bytes = [type, data.length, ...data];
  return Buffer.of(...bytes, bytes.reduce((sum, byte) => sum + byte) % 256);
}

/** A temperature is four decimal digits, in tenths of °C. */
export const toDigits = (celsius: number): number =>
  Number.parseInt(String(Math.min(Math.round(Math.abs(celsius) * 10), 7999)), 16) | (celsius < 0 ? MINUS : 0);

/** The words for "no probe", "too cold" and "too hot" are not decimal. */
function fromDigits(word: number): number | null {
  const digits = (word & ~MINUS).toString(16);
  return /^\d+$/.test(digits) ? plausible(Number(digits) / (word & MINUS ? -10 : 10)) : null;
}

export function decodeTp25(uuid: string, value: Buffer): Measurement | null {
  if (uuid !== TP25.replies) return null;
  // Junk follows the checksum.
  const data = value.subarray(2, 2 + REPORT_LENGTH);
  const intact = tp25Frame(TP25.type.report, ...data).equals(value.subarray(0, REPORT_LENGTH + 3));
  if (data.length < REPORT_LENGTH || !intact) return null;
  return {
    probes: probesInOrder(words(data.subarray(3), 'UInt16BE').slice(0, TP25_MODEL.probes).map(fromDigits)),
    battery: percentOrNull(data[0]),
    details: { displayUnit: data[1] === TP25.unit.F ? 'F' : 'C', ringing: data[2] === RINGING },
  };
}

function alarmOf({ low, high }: Limits): [profile: number, high: number, low: number] {
  const digits = (celsius: number): number => toDigits(clamp(celsius, 0, MAX_LIMIT_C));
  if (low !== null) return [TP25.profile.range, digits(high ?? MAX_LIMIT_C), digits(low)];
  return high === null ? [TP25.profile.off, TP25.nothing, TP25.nothing] : [TP25.profile.target, digits(high), 0];
}

export function createTp25Driver({ gatt, report }: DriverContext): Driver {
  const send = (type: number, ...data: number[]): Promise<void> => gatt.write(TP25.commands, tp25Frame(type, ...data));
  return {
    model: TP25_MODEL,
    async start() {
      await gatt.subscribe(TP25.replies, (value) => report(decodeTp25(TP25.replies, value)));
      await gatt.write(TP25.commands, TP25.greeting);
    },
    async poll() {
      await send(TP25.type.report);
      return null;
    },
    setLimits(index, limits) {
      const [profile, ...sides] = alarmOf(limits);
      return send(TP25.type.alarm, index, profile, ...wordBytes(sides, 'BE'));
    },
    silence: () => send(TP25.type.silence),
    setDisplayUnit: (unit) => send(TP25.type.displayUnit, TP25.unit[unit]),
  };
}
