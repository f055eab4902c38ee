// Inkbird's IDT and INT thermometers, which do not speak iBBQ. Sources are credited in docs/devices.md.

import { toCelsius } from '../common/temperature.ts';
import { msg } from '../locales/message.ts';
import { RadioError } from '../radio/radio.ts';
import { fullUuid } from '../radio/uuid.ts';
import { BATTERY_LEVEL, percentOrNull } from './battery-service.ts';
import { words } from './bytes.ts';
import type { Driver, DriverContext, Family } from './family.ts';
import { ambientIndex, type Measurement, mergeMeasurements, plausible, probesInOrder } from './measurement.ts';
import type { Model } from './model.ts';

export const INKBIRD = { idtEmptySocket: 0x7ffe, intHeader: 0xaa, intNoProbe: 0xffff } as const;

export interface InkbirdModel extends Model {
  readonly service: string;
  readonly characteristic: string;
  readonly access: 'read' | 'notify';
  decode(value: Buffer): Measurement | null;
}

export const IDT_34C: InkbirdModel = {
  id: 'inkbird_idt_34c_b',
  name: 'IDT-34c-B',
  probes: 6,
  extras: ['battery'],
  evidence: 'confirmed',
  service: fullUuid('ff00'),
  characteristic: fullUuid('ff01'),
  access: 'notify',
  decode(value) {
    if (value.length !== 13) return null;
    const celsius = (word: number): number | null =>
      word === INKBIRD.idtEmptySocket ? null : plausible(toCelsius(word / 10, 'F'));
    return { probes: probesInOrder(words(value, 'Int16LE').map(celsius)) };
  },
};

export const INT_11P: InkbirdModel = {
  id: 'inkbird_int_11p_b',
  name: 'INT-11P-B',
  probes: 1,
  extras: ['ambient', 'battery'],
  evidence: 'single-source',
  service: fullUuid('fff0'),
  characteristic: fullUuid('fff1'),
  access: 'read',
  decode(value) {
    if (value.length < 6 || value[0] !== INKBIRD.intHeader) return null;
    const [, probe = 0, flags = 0, ambient = 0, probeBattery = 0, caseBattery = 0] = value;
    return {
      probes: { 1: probe, [ambientIndex()]: ambient || null },
      battery: percentOrNull(probeBattery & 0x7f),
      details: {
        charging: flags >= 0x80,
        caseBattery: percentOrNull(caseBattery >> 1),
        caseCharging: (caseBattery & 1) === 1,
      },
    };
  },
};

export const INT_11I: InkbirdModel = {
  id: 'inkbird_int_11i_b',
  name: 'INT-11I-B',
  probes: 1,
  extras: ['battery'],
  evidence: 'single-source',
  service: fullUuid('ff00'),
  characteristic: fullUuid('ff01'),
  access: 'read',
  decode(value) {
    if (value.length < 2) return null;
    const word = value.readUInt16LE();
    // All ones would be 346 °C, far beyond what the probe survives.
    return { probes: { 1: word === INKBIRD.intNoProbe ? null : toCelsius(word / 100, 'F') } };
  },
};

export const INKBIRD_MODELS: readonly InkbirdModel[] = [IDT_34C, INT_11P, INT_11I];

/** Their services are ones that countless gadgets use, so only the name counts. */
const modelNamed = (name: string | null | undefined): InkbirdModel | undefined =>
  INKBIRD_MODELS.find((model) => model.name.toLowerCase() === name?.toLowerCase());

function decode(known: InkbirdModel | undefined, uuid: string, value: Buffer): Measurement | null {
  if (uuid === BATTERY_LEVEL) return battery(known, value);
  const model = known ?? (uuid === INT_11P.characteristic ? INT_11P : value.length === 2 ? INT_11I : IDT_34C);
  return uuid === model.characteristic ? model.decode(value) : null;
}

function battery(model: InkbirdModel | undefined, [first, second]: Buffer): Measurement | null {
  if (first === undefined) return null;
  if (model !== INT_11I) return { battery: percentOrNull(first) };
  return { battery: percentOrNull(second), details: { caseBattery: percentOrNull(first) } };
}

function createDriver({ gatt, model: advertised, report }: DriverContext): Driver {
  const model = modelNamed(advertised?.name);
  if (!model) throw new RadioError('failed', msg('device.error.unknownModel'));
  return {
    model,
    async start() {
      if (model.access === 'notify') await gatt.subscribe(model.characteristic, (value) => report(model.decode(value)));
    },
    async poll() {
      const level = model === INT_11P ? null : await gatt.readOptional(BATTERY_LEVEL);
      const temperatures = model.access === 'read' ? model.decode(await gatt.read(model.characteristic)) : null;
      return mergeMeasurements(level && battery(model, level), temperatures);
    },
  };
}

export const inkbird: Family = {
  id: 'inkbird',
  vendor: 'Inkbird',
  kind: 'thermometer',
  models: INKBIRD_MODELS,
  identify({ name }) {
    const model = modelNamed(name);
    return model ? { model } : null;
  },
  characteristics: [IDT_34C.characteristic, INT_11P.characteristic],
  createDecoder: (model) => ({ value: (uuid, value) => decode(modelNamed(model?.name), uuid, value) }),
  connection: { createDriver },
};
