// MEATER wireless probes. Sources are credited in docs/devices.md.
import type { Advertisement } from '../radio/radio.ts';
import { percentOrNull } from './battery-service.ts';
import { words } from './bytes.ts';
import type { Driver, DriverContext, Family, Identity } from './family.ts';
import { ambientIndex, type Measurement, mergeMeasurements, plausible } from './measurement.ts';
import type { Model } from './model.ts';

export const MEATER = {
  temperature: '7edda774-045e-4bbf-909b-45d1991a2876',
  battery: '2adb4877-68d8-4884-bd3c-d83853bf27b8',
  /** Turns the original's ambient reading into sixteenths of a degree above the tip. */
  ambientScale: (16 * 589) / 1487,
} as const;

export interface MeaterModel extends Model {
  readonly service: string;
}

export const MEATER_MODELS: readonly MeaterModel[] = [
  {
    id: 'meater_original',
    name: 'MEATER, MEATER+',
    probes: 1,
    extras: ['ambient', 'battery'],
    evidence: 'single-source',
    service: 'a75cc7fc-c956-488f-ac2a-2dbc08b63a04',
  },
  {
    id: 'meater_pro',
    name: 'MEATER 2 Plus, Pro',
    probes: 1,
    extras: ['ambient'],
    evidence: 'single-source',
    service: 'c9e2746c-59f1-4e54-a0dd-e1e54555cf8b',
  },
];

function identify({ name, serviceUuids }: Advertisement): Identity | null {
  const model = MEATER_MODELS.find(({ service }) => serviceUuids.includes(service));
  if (model) return { model };
  // Newer probes list other services around the same characteristics.
  return /^meater(?!.*block)/i.test(name ?? '') ? { model: null } : null;
}

function decode(uuid: string, value: Buffer): Measurement | null {
  // The five battery bytes of a MEATER 2 Plus are not understood.
  if (uuid === MEATER.battery) return value.length === 2 ? { battery: percentOrNull(value.readUInt16LE() * 10) } : null;
  if (uuid !== MEATER.temperature) return null;
  if (value.length === 8) return original(value);
  return value.length === 12 ? pro(value) : null;
}

function original(value: Buffer): Measurement {
  const tip = value.readUInt16LE(0);
  const aboveTip = (value.readUInt16LE(2) - Math.min(48, value.readUInt16LE(4))) * MEATER.ambientScale;
  const celsius = (sixteenths: number): number | null => plausible((sixteenths + 8) / 16);
  return { probes: { 1: celsius(tip), [ambientIndex()]: celsius(tip + Math.floor(Math.max(0, aboveTip))) } };
}

/** Five sensors lie along the probe, and the coldest is at the core. */
function pro(value: Buffer): Measurement {
  const celsius = (word: number): number => (word + 8 * Math.sign(word)) / 32;
  const sensors = words(value.subarray(0, 10), 'Int16LE').map(celsius);
  return {
    probes: { 1: plausible(Math.min(...sensors)), [ambientIndex()]: plausible(celsius(value.readInt16LE(10))) },
    frame: { sensors },
  };
}

function createDriver({ gatt, model, report }: DriverContext): Driver {
  return {
    model: MEATER_MODELS.find(({ service }) => gatt.hasService(service)) ?? model,
    start: () => gatt.subscribeOptional(MEATER.temperature, (value) => report(decode(MEATER.temperature, value))),
    async poll() {
      const battery = await gatt.readOptional(MEATER.battery);
      const temperatures = decode(MEATER.temperature, await gatt.read(MEATER.temperature));
      return mergeMeasurements(temperatures, battery && decode(MEATER.battery, battery));
    },
  };
}

export const meater: Family = {
  id: 'meater',
  vendor: 'MEATER',
  kind: 'thermometer',
  models: MEATER_MODELS,
  identify,
  characteristics: [MEATER.temperature, MEATER.battery],
  createDecoder: () => ({ value: decode }),
  connection: { createDriver },
};
