// Thermometers for the ToGrill app, sold under many brands. Sources are credited in docs/devices.md.
import type { Advertisement } from '../radio/radio.ts';
import { fullUuid } from '../radio/uuid.ts';
import { percentOrNull } from './battery-service.ts';
import { clamp, hasCompanyId, wordBytes, words } from './bytes.ts';
import type { Decoder, Driver, DriverContext, Family, Identity } from './family.ts';
import { ambientIndex, type Measurement, plausible, probesInOrder } from './measurement.ts';
import type { Model } from './model.ts';

export const TOGRILL = {
  companyId: 0x879a,
  service: fullUuid('cee0'),
  commands: fullUuid('cee1'),
  replies: fullUuid('cee2'),
  type: { status: 0xa0, temperatures: 0xa1, alarm: 0xa3 },
  alarm: { range: 0, target: 1 },
  nothing: 0xffff,
  minus: 0x8000,
} as const;

const MAX_PROBES = 6;
const MODEL: Model = {
  id: 'togrill',
  name: 'ToGrill',
  probes: 1,
  maxProbes: MAX_PROBES,
  extras: ['ambient', 'battery'],
  evidence: 'single-source',
};

export function togrillFrame(payload: Buffer): Buffer {
  const bytes = Buffer.concat([wordBytes([0x55aa, payload.length], 'BE'), payload]);
  return Buffer.concat([bytes, Buffer.of(bytes.reduce((check, byte) => check ^ byte))]);
}

/** `null` unless the header, the length and the checksum are right. */
export function togrillPayload(frame: Buffer): Buffer | null {
  const payload = frame.subarray(4, -1);
  return togrillFrame(payload).equals(frame) ? payload : null;
}

/** Gadgets that put data in the company bytes hit this id now and then, but they list services of their own. */
function identify({ manufacturerData, serviceUuids }: Advertisement): Identity | null {
  const serviceFits = serviceUuids.length === 0 || serviceUuids.includes(TOGRILL.service);
  const companyFits = manufacturerData.some((entry) => hasCompanyId(entry, TOGRILL.companyId));
  return serviceFits && companyFits ? { model: MODEL } : null;
}

/** The top bit is taken for a minus sign: if that is wrong, it still cannot make food look done. */
function celsiusOf(word: number): number | null {
  if (word === TOGRILL.nothing) return null;
  return plausible((word >= TOGRILL.minus ? TOGRILL.minus - word : word) / 10);
}

class TogrillDecoder implements Decoder {
  /** Known once the device has sent its status. */
  layout: { readonly probeCount: number; readonly hasAmbient: boolean } | null = null;

  value(uuid: string, value: Buffer): Measurement | null {
    const payload = uuid === TOGRILL.replies ? togrillPayload(value) : null;
    if (payload?.[0] === TOGRILL.type.status) return this.#status(payload);
    return payload?.[0] === TOGRILL.type.temperatures ? this.#temperatures(payload.subarray(1)) : null;
  }

  #status(payload: Buffer): Measurement | null {
    const [, battery, major, minor, , flags] = payload;
    if (flags === undefined) return null;
    this.layout = { probeCount: (flags >> 4) & 7, hasAmbient: flags >= 0x80 };
    return { battery: percentOrNull(battery), firmware: `${major}.${minor}`, details: this.layout };
  }

  /** A device sends more words than it has sockets. The last is the ambient sensor, where there is one. */
  #temperatures(bytes: Buffer): Measurement | null {
    if (bytes.length === 0 || bytes.length % 2 !== 0) return null;
    const values = words(bytes, 'UInt16BE').map(celsiusOf);
    const sockets = this.layout?.probeCount || MAX_PROBES;
    const probes = probesInOrder(values.slice(0, sockets));
    if (this.layout?.hasAmbient && values.length > sockets) probes[ambientIndex()] = values.at(-1) ?? null;
    return { probes, frame: Object.fromEntries(values.map((celsius, position) => [`probe${position + 1}`, celsius])) };
  }
}

const limitWord = (celsius: number | null): number =>
  celsius === null ? TOGRILL.nothing : clamp(Math.round(celsius * 10), 0, TOGRILL.minus - 1);

function createDriver({ gatt, report }: DriverContext): Driver {
  const decoder = new TogrillDecoder();
  const send = (...bytes: number[]): Promise<void> => gatt.write(TOGRILL.commands, togrillFrame(Buffer.from(bytes)));
  const setAlarm = (index: number, kind: number, ...limits: number[]): Promise<void> =>
    send(TOGRILL.type.alarm, index, kind, ...wordBytes(limits, 'BE'));
  return {
    get model() {
      return { ...MODEL, probes: decoder.layout?.probeCount || MODEL.probes };
    },
    start: () =>
      gatt.subscribe(TOGRILL.replies, (value) => {
        const measurement = decoder.value(TOGRILL.replies, value);
        // Until the status has told which words are sockets, temperatures would bring probes that do not exist.
        if (decoder.layout) report(measurement);
      }),
    async poll() {
      await send(TOGRILL.type.status, 0, 0);
      await send(TOGRILL.type.temperatures, 0);
      return null;
    },
    /** The kind of alarm that is not wanted is cleared first, in case the device holds both. */
    async setLimits(index, { low, high }) {
      if (low === null) {
        await setAlarm(index, TOGRILL.alarm.range, TOGRILL.nothing, TOGRILL.nothing);
        await setAlarm(index, TOGRILL.alarm.target, limitWord(high), 0);
      } else {
        await setAlarm(index, TOGRILL.alarm.target, TOGRILL.nothing, 0);
        await setAlarm(index, TOGRILL.alarm.range, limitWord(low), limitWord(high));
      }
    },
  };
}

export const togrill: Family = {
  id: 'togrill',
  vendor: 'ToGrill',
  kind: 'thermometer',
  models: [MODEL],
  identify,
  characteristics: [TOGRILL.replies],
  createDecoder: () => new TogrillDecoder(),
  connection: { alarm: 'off', createDriver },
};
