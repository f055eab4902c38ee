import { MINUTE } from '../../common/clock.ts';
import { type Message, msg } from '../../locales/message.ts';
import type { Advertisement } from '../../radio/radio.ts';
import type { BindKeys, Family } from '../family.ts';
import { type Measurement, plausible } from '../measurement.ts';
import { modelName } from '../model.ts';
import { atc1441, pvvx } from './atc.ts';
import type { BeaconFormat } from './beacon.ts';
import { bthome } from './bthome.ts';
import { mibeacon } from './mibeacon.ts';
import { ruuvi } from './ruuvi.ts';

const MAX_TEMPERATURES = 8;
const QUANTITIES = new Map([
  ['BatteryLevel', { field: 'battery', low: 0, high: 100 }],
  ['Humidity', { field: 'humidity', low: 0, high: 100 }],
  ['Pressure', { field: 'pressure', low: 200, high: 1300 }],
  ['DewPoint', { field: 'dewPoint', low: -100, high: 200 }],
]);

/** The probe that a leaf is: `Temperature` is 1, and `Temperature_1` is 2. */
function probeIndexOf(leaf: string): number | null {
  const match = /^Temperature(?:_(\d+))?$/.exec(leaf);
  const index = Number(match?.[1] ?? 0) + 1;
  return match && index <= MAX_TEMPERATURES ? index : null;
}

/** Whether an adopted temperature beacon shows this leaf as a reading of its own. */
export const isReading = (leaf: string): boolean => QUANTITIES.has(leaf) || probeIndexOf(leaf) !== null;

function measure(format: BeaconFormat, advertisement: Advertisement, keys?: BindKeys): Measurement | null {
  const leaves = format.read(advertisement, keys ?? (() => undefined))?.leaves ?? [];
  const probes: Record<number, number | null> = {};
  const quantities: Record<string, number | null> = {};
  for (const [leaf, payload] of leaves) {
    const [index, quantity, value] = [probeIndexOf(leaf), QUANTITIES.get(leaf), Number(payload)];
    if (index) probes[index] = plausible(value);
    if (quantity) quantities[quantity.field] = value >= quantity.low && value <= quantity.high ? value : null;
  }
  if (Object.keys(probes).length > 0) return { ...quantities, probes };
  return Object.keys(quantities).length > 0 ? quantities : null;
}

function family(
  format: BeaconFormat,
  vendor: string,
  name: string | Message,
  extras: string[],
  staleMinutes: number,
): Family {
  const names = typeof name === 'string' ? { name } : modelName(name);
  const model = { id: format.id, ...names, probes: 1, extras, evidence: 'confirmed' } as const;
  return {
    id: format.id,
    vendor,
    kind: 'air',
    models: [model],
    beacon: true,
    adoptOnSight: false,
    staleAfterMs: staleMinutes * MINUTE,
    identify: (advertisement, keys) => (measure(format, advertisement, keys)?.probes ? { model } : null),
    createDecoder: () => ({ advertisement: (advertisement, keys) => measure(format, advertisement, keys) }),
  };
}

const protocolSensor = (protocol: string): Message => msg('device.model.protocolSensor', { protocol });
const firmwareSensor = (firmware: string): Message => msg('device.model.firmwareSensor', { firmware });

/** The beacons that can be adopted as thermometers. Xiaomi's own firmware sends a temperature every ten minutes. */
export const BEACON_FAMILIES: readonly Family[] = [
  family(mibeacon, 'Xiaomi', protocolSensor('MiBeacon'), ['humidity', 'battery'], 15),
  family(pvvx, 'Xiaomi', firmwareSensor('PVVX'), ['humidity', 'battery'], 2),
  family(atc1441, 'Xiaomi', firmwareSensor('ATC1441'), ['humidity', 'battery'], 2),
  family(bthome, 'BTHome', protocolSensor('BTHome v2'), ['humidity', 'pressure', 'battery'], 5),
  family(ruuvi, 'Ruuvi', 'RuuviTag', ['humidity', 'pressure'], 2),
];
