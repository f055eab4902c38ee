import { toCelsius, type Unit } from '../../common/temperature.ts';
import type { Advertisement } from '../../radio/radio.ts';
import { BATTERY_LEVEL, percentOrNull } from '../battery-service.ts';
import type { Decoder, Identity } from '../family.ts';
import { ambientIndex, type Measurement, plausible } from '../measurement.ts';
import { IGRILL, IGRILL_MODELS } from './protocol.ts';

export const PROBE_INDEX_BY_UUID = new Map([
  ...[1, 2, 3, 4].map((index) => [IGRILL.probe(index), index] as const),
  [IGRILL.ambient, ambientIndex()],
]);
/** The vendor's app takes anything below this as an empty socket. */
const MIN_READING = -500;
const MAKER_ADDRESS = /^(70:91:8F|D4:81:CA|D4:18:CA)/;

export function identify({ address, name, serviceUuids }: Advertisement): Identity | null {
  const byService = IGRILL_MODELS.find(({ service }) => serviceUuids.includes(service));
  if (byService) return { model: byService };
  if (name === null) return null;
  // "KT" alone is too short to trust, and pairing with someone else's device is not harmless.
  if (name.length <= 2 && !MAKER_ADDRESS.test(address)) return null;
  const byName = IGRILL_MODELS.find(({ advertisedName }) => advertisedName.test(name));
  if (byName) return { model: byName };
  return /^igrill/i.test(name) || (/^pulse/i.test(name) && MAKER_ADDRESS.test(address)) ? { model: null } : null;
}

const text = (value: Buffer): string => value.toString('latin1').replaceAll('\0', '');

export class IgrillDecoder implements Decoder {
  #sampleUnit: Unit | null = null;
  #configuredUnit: Unit | null = null;
  #hasSample = false;
  readonly #override: () => Unit | null;

  constructor(override: () => Unit | null = () => null) {
    this.#override = override;
  }

  /** What the device is set to, by its latest sample. Thresholds and heating elements are taken to follow it. */
  get unit(): Unit {
    return this.#override() ?? this.#sampleUnit ?? this.#configuredUnit ?? 'C';
  }

  value(uuid: string, value: Buffer): Measurement | null {
    const probeIndex = PROBE_INDEX_BY_UUID.get(uuid);
    if (probeIndex) return this.#probe(probeIndex, value);
    if (value.length === 0) return null;
    switch (uuid) {
      case BATTERY_LEVEL:
        return { battery: percentOrNull(value[0]) };
      case IGRILL.propane:
        return { propane: propanePercent(value) };
      case IGRILL.heating:
        return this.#heating(value);
      case IGRILL.firmware:
        return { firmware: text(value).trim() };
      case IGRILL.configuration:
        this.#configuredUnit = value[IGRILL.configurationAt.unit] === 1 ? 'C' : 'F';
        return { details: { configUnitByte: value.readUInt8(0) } };
      default:
        return null;
    }
  }

  #probe(index: number, value: Buffer): Measurement | null {
    if (value.length < 2) return null;
    const degrees = value.readInt16LE(0);
    const flags = value[2];
    // Each sample carries its unit. The configuration says "°F" on some units that send °C, so it is the last resort.
    const stated = flags === undefined ? null : flags & IGRILL.celsiusBit ? 'C' : 'F';
    if (degrees < MIN_READING) {
      if (!this.#hasSample) this.#sampleUnit = stated;
      return { probes: { [index]: null } };
    }
    this.#hasSample = true;
    const uncertain = stated === null || (stated === 'F' && this.#configuredUnit === 'C');
    this.#sampleUnit = stated;
    return {
      probes: { [index]: plausible(toCelsius(degrees, this.unit)) },
      deviceUnit: this.unit,
      unitAssumed: uncertain && !this.#override(),
    };
  }

  /** Four right-aligned fields of four characters, which run together where one is full. */
  #heating(value: Buffer): Measurement {
    const words = text(value).trim().split(/\s+/);
    const fields = words.length === 4 ? words : [0, 4, 8, 12].map((at) => text(value.subarray(at, at + 4)).trim());
    const [actual1 = null, actual2 = null, setpoint1 = null, setpoint2 = null] = fields.map((field) =>
      /^-?\d{1,4}$/.test(field) ? plausible(toCelsius(Number(field), this.unit)) : null,
    );
    return { heating: { actual1, actual2, setpoint1, setpoint2 } };
  }
}

function propanePercent(value: Buffer): number | null {
  if (value.length < 2) return null;
  const quarters = value.readUInt16LE(0);
  const sensorFault = quarters > 4 || ((value[2] ?? 0) & 1) === 1;
  return sensorFault ? null : quarters * 25;
}
