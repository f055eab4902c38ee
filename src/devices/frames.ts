import * as z from 'zod';
import { complaint } from '../common/complaints.ts';
import type { Advertisement } from '../radio/radio.ts';
import { fullUuid } from '../radio/uuid.ts';
import { BATTERY_LEVEL, percentOrNull } from './battery-service.ts';
import { readBeacon } from './beacons/index.ts';
import { CATALOGUE } from './catalogue.ts';
import type { BindKeys, Decoder, Family } from './family.ts';
import { ambientIndex, isAmbient, type Measurement } from './measurement.ts';
import type { Model } from './model.ts';

const hex = z
  .string()
  .transform((text) => text.replace(/^0x|[\s:-]/gi, ''))
  .refine((digits) => /^[0-9a-f]*$/i.test(digits) && digits.length % 2 === 0, complaint('input.hex'))
  .transform((digits): Buffer => Buffer.from(digits, 'hex'));

const uuid = z
  .string()
  .refine((text) => /^([0-9a-f]{4}|[0-9a-f]{8}|[0-9a-f]{32})$/i.test(text.replaceAll('-', '')), complaint('input.uuid'))
  .transform(fullUuid);

/** One captured advertisement, or one value of a characteristic. Other keys are passed over. */
export const frameSchema = z
  .object({
    kind: z.enum(['advertisement', 'gatt']).optional(),
    address: z
      .string()
      .transform((address) => address.toUpperCase().replaceAll('-', ':'))
      .default(''),
    localName: z.string().nullish(),
    rssi: z.number().nullish(),
    serviceUuids: z.array(uuid).nullish(),
    manufacturerData: z.preprocess((entries) => (Array.isArray(entries) ? entries : [entries]), z.array(hex)).nullish(),
    serviceData: z.record(uuid, hex).nullish(),
    bindKey: hex.refine((key) => key.length === 16, complaint('input.bindKey')).nullish(),
    characteristic: uuid.optional(),
    value: hex.optional(),
  })
  .superRefine((frame, context) => {
    if (frame.kind !== 'gatt' && !frame.characteristic && !frame.value) return;
    for (const key of ['characteristic', 'value'] as const) {
      if (!frame[key]) context.addIssue({ code: 'custom', path: [key], message: complaint('input.missing').error });
    }
  });

export type Frame = z.output<typeof frameSchema>;

export interface DecodedFrame {
  readonly family: string | null;
  readonly values: Readonly<Record<string, unknown>>;
  /** What the bridge publishes for it, by the last part of the topic. */
  readonly topics: Readonly<Record<string, string>>;
}

const advertisementOf = (frame: Frame): Advertisement => ({
  address: frame.address,
  name: frame.localName || null,
  rssi: frame.rssi ?? null,
  serviceUuids: frame.serviceUuids ?? [],
  manufacturerData: frame.manufacturerData ?? [],
  serviceData: new Map(Object.entries(frame.serviceData ?? {})),
});

interface Sender {
  readonly family: Family;
  readonly model: Model | null;
  readonly decoder: Decoder;
}

const senderOf = (family: Family, model: Model | null): Sender => ({
  family,
  model,
  decoder: family.createDecoder(model),
});

/** Decodes a capture frame by frame. Each address keeps its decoder, since some frames depend on earlier ones. */
export class FrameReader {
  readonly #senders = new Map<string, Sender>();

  read(frame: Frame): DecodedFrame {
    const keys = (): Buffer | undefined => frame.bindKey ?? undefined;
    const { family, values } = this.#measure(frame, keys);
    const beacon = readBeacon(advertisementOf(frame), keys);
    return { family: family ?? beacon?.format.id ?? null, values, topics: Object.fromEntries(beacon?.leaves ?? []) };
  }

  #measure(frame: Frame, keys: BindKeys): Omit<DecodedFrame, 'topics'> {
    const { address, characteristic, value } = frame;
    const advertisement = advertisementOf(frame);
    const identified = this.#identify(advertisement, keys);
    const known = identified ?? this.#senders.get(address);
    for (const sender of candidates(known, characteristic)) {
      const { family, decoder } = sender;
      const measurement =
        characteristic && value ? decoder.value?.(characteristic, value) : decoder.advertisement?.(advertisement, keys);
      if (!measurement) continue;
      this.#senders.set(address, sender);
      return { family: family.id, values: valuesOf(family, measurement) };
    }
    // Every family shares this characteristic, so it tells none, but its value is clear.
    const values = characteristic === BATTERY_LEVEL && value?.length === 1 ? { battery: percentOrNull(value[0]) } : {};
    return { family: identified?.family.id ?? null, values };
  }

  #identify(advertisement: Advertisement, keys: BindKeys): Sender | undefined {
    const known = this.#senders.get(advertisement.address);
    for (const family of CATALOGUE) {
      const identity = family.identify(advertisement, keys);
      if (!identity) continue;
      const { model } = identity;
      if (known?.family === family && (!model || model === known.model)) return known;
      const sender = senderOf(family, model);
      this.#senders.set(advertisement.address, sender);
      return sender;
    }
    return undefined;
  }
}

/** A value may come with no name and no earlier advertisement. Then its characteristic has to tell the family. */
function candidates(known: Sender | undefined, characteristic: string | undefined): Sender[] {
  const readers = CATALOGUE.filter((family) => characteristic && family.characteristics?.includes(characteristic));
  if (known && (readers.length === 0 || readers.includes(known.family))) return [known];
  return readers.map((family) => senderOf(family, null));
}

function valuesOf(family: Family, { probes = {}, details, frame, ...rest }: Measurement): Record<string, unknown> {
  const temperatures = Object.entries(probes).flatMap(([index, celsius]) =>
    namesOf(family, Number(index)).map((name) => [name, celsius]),
  );
  const values = { ...Object.fromEntries(temperatures), ...rest, ...details, ...frame };
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, typeof value === 'number' ? +value.toFixed(3) : value]),
  );
}

function namesOf({ kind }: Family, index: number): string[] {
  if (!isAmbient(index)) return [kind === 'air' && index === 1 ? 'temperature' : `probe${index}`];
  // A frame holds one ambient sensor. That of a further probe is given under its number too.
  return index === ambientIndex() ? ['ambient'] : ['ambient', `ambient${index - ambientIndex(0)}`];
}
