// Weber iGrill, iDevices Kitchen Thermometer and Weber Pulse. Sources are credited in docs/devices.md.
import { fromCelsius, toCelsius, type Unit } from '../common/temperature.ts';
import { type Advertisement, isRadioError, RadioError } from '../radio/radio.ts';
import { BATTERY_LEVEL, percentOrNull } from './battery-service.ts';
import type { Decoder, Driver, DriverContext, Family, Identity, Limits, Model } from './family.ts';
import { ambientIndex, type Measurement, mergeMeasurements, plausible } from './measurement.ts';

const authUuid = (n: number): string => `64ac000${n}-4a4b-4b58-9f37-94d3c52ffdf7`;
const thermometerUuid = (n: number): string => `06ef000${n.toString(16)}-2e06-4b79-9e33-fce2c42805ec`;

export const IGRILL = {
  authService: authUuid(0),
  firmware: authUuid(1),
  challenge: authUuid(2),
  deviceChallenge: authUuid(3),
  response: authUuid(4),
  configuration: thermometerUuid(1),
  probe: (index: number): string => thermometerUuid(2 * index),
  threshold: (index: number): string => thermometerUuid(2 * index + 1),
  ambient: thermometerUuid(10),
  propaneService: 'f5d40000-3548-4c22-9947-f3673fce3cd9',
  propane: 'f5d40001-3548-4c22-9947-f3673fce3cd9',
  heatingService: '6c910000-58dc-41c7-943f-518b278ceaaa',
  heating: '6c91000a-58dc-41c7-943f-518b278ceaaa',
  /** An empty socket, and also a threshold that is off. */
  nothing: -2000,
  celsiusBit: 0x80,
} as const;

export interface IgrillModel extends Model {
  readonly service: string;
  readonly advertisedName: RegExp;
}

type ModelRow = [id: string, name: string, probes: number, service: string, advertisedName: RegExp, extras: string[]];

const MODEL_ROWS: ModelRow[] = [
  ['igrill_mini', 'iGrill mini', 1, '63c70000-4a82-4261-95ff-92cf32477861', /^igrill.mini(?!_2)/i, ['battery']],
  ['igrill_miniv2', 'iGrill mini V2', 1, '9d610c43-ae1d-41a9-9b09-3c7ecd5c6035', /^igrill.mini_2/i, ['battery']],
  ['igrill_v2', 'iGrill V2', 4, 'a5c50000-f186-4bd6-97f2-7ebacba0d708', /^igrill.v2(?!02)/i, ['battery']],
  ['igrill_v202', 'iGrill V202', 4, 'ada7590f-2e6d-469e-8f7b-1822b386a5e9', /^igrill.v202/i, ['battery']],
  ['igrill_v3', 'iGrill V3', 4, '6e910000-58dc-41c7-943f-518b278cea88', /^igrill.v3/i, ['battery', 'propane']],
  ['idevices_kitchen', 'iDevices Kitchen', 2, '19450000-9b05-40bb-80d8-7c85840aec34', /^kt$/i, ['battery']],
  [
    'idevices_kitchen_mini',
    'iDevices Kitchen mini',
    1,
    '38e70000-43bf-4afa-8170-e45548b5205b',
    /^kt_mini/i,
    ['battery'],
  ],
  ['pulse_1000', 'Pulse 1000', 2, '7e920000-68dc-41c7-943f-518b278cea87', /^pulse.1000/i, ['ambient', 'heating']],
  ['pulse_2000', 'Pulse 2000', 4, '7e920000-68dc-41c7-943f-518b278cea88', /^pulse.2000/i, ['heating']],
];
const SINGLE_SOURCE = ['idevices_kitchen_mini', 'pulse_1000'];

export const IGRILL_MODELS: readonly IgrillModel[] = MODEL_ROWS.map(
  ([id, name, probes, service, advertisedName, extras]) => {
    const evidence = SINGLE_SOURCE.includes(id) ? 'single-source' : 'confirmed';
    return { id, name, probes, service, advertisedName, extras, evidence };
  },
);

const PROBE_INDEX_BY_UUID = new Map([
  ...[1, 2, 3, 4].map((index) => [IGRILL.probe(index), index] as const),
  [IGRILL.ambient, ambientIndex()],
]);
/** The vendor's app takes anything below this as an empty socket. */
const LOWEST_READING = -500;
const MAKER_ADDRESS = /^(70:91:8F|D4:81:CA|D4:18:CA)/;

function identify({ address, name, serviceUuids }: Advertisement): Identity | null {
  const byService = IGRILL_MODELS.find(({ service }) => serviceUuids.includes(service));
  if (byService) return { model: byService };
  if (name === null) return null;
  // "KT" alone is too short to trust, and pairing with a stranger's gadget is not harmless.
  if (name.length <= 2 && !MAKER_ADDRESS.test(address)) return null;
  const byName = IGRILL_MODELS.find(({ advertisedName }) => advertisedName.test(name));
  if (byName) return { model: byName };
  return /^igrill/i.test(name) || (/^pulse/i.test(name) && MAKER_ADDRESS.test(address)) ? { model: null } : null;
}

const text = (value: Buffer): string => value.toString('latin1').replaceAll('\0', '');

class IgrillDecoder implements Decoder {
  /** The unit of the latest sample. Thresholds and heating elements are taken to follow it. */
  unit: Unit = 'C';
  #configuredUnit: Unit | null = null;
  #hasSample = false;
  readonly #override: () => Unit | null;

  constructor(override: () => Unit | null = () => null) {
    this.#override = override;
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
        this.#configuredUnit = value[0] === 1 ? 'C' : 'F';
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
    if (degrees < LOWEST_READING) {
      if (stated && !this.#hasSample) this.unit = this.#override() ?? stated;
      return { probes: { [index]: null } };
    }
    this.#hasSample = true;
    const doubtful = stated === null || (stated === 'F' && this.#configuredUnit === 'C');
    this.unit = this.#override() ?? stated ?? this.#configuredUnit ?? 'C';
    return {
      probes: { [index]: plausible(toCelsius(degrees, this.unit)) },
      deviceUnit: this.unit,
      unitAssumed: doubtful && !this.#override(),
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

class IgrillDriver implements Driver {
  readonly model: IgrillModel;
  readonly #context: DriverContext;
  readonly #decoder: IgrillDecoder;
  readonly #sockets: string[];
  readonly #extras: string[];
  readonly #limits = new Map<number, Limits & { unit: Unit }>();
  /** The newest word of each characteristic since this poll began. A notification can overtake a slow poll. */
  readonly #newest = new Map<string, Measurement>();
  #hasAmbient = false;
  #unitInDoubt = true;

  constructor(context: DriverContext) {
    const { gatt } = context;
    const model = IGRILL_MODELS.find(({ service }) => gatt.hasService(service));
    if (!model) throw new RadioError('failed', 'the device has no iGrill thermometer service');
    this.model = model;
    this.#context = context;
    this.#decoder = new IgrillDecoder(context.unitOverride);
    this.#sockets = Array.from({ length: model.probes }, (_, i) => IGRILL.probe(i + 1));
    // A Pulse runs on mains power, yet lists a battery.
    const battery = model.extras?.includes('battery') ? [BATTERY_LEVEL] : [];
    this.#extras = [IGRILL.ambient, ...battery, IGRILL.propane, IGRILL.heating].filter((uuid) => gatt.has(uuid));
  }

  /** The answer to a challenge of zeros is the device's own challenge, so no key is needed. */
  async authenticate(): Promise<void> {
    const { gatt } = this.#context;
    await gatt.write(IGRILL.challenge, Buffer.alloc(16));
    await gatt.write(IGRILL.response, await gatt.read(IGRILL.deviceChallenge));
  }

  async start(): Promise<void> {
    const { gatt, report } = this.#context;
    report(await this.#readOptional(IGRILL.firmware));
    for (const uuid of [...this.#sockets, ...this.#extras]) {
      await gatt.subscribeOptional(uuid, (value) => report(this.#note(uuid, this.#decoder.value(uuid, value))));
    }
  }

  /** A steady probe never notifies, so only a read shows that the link is alive. */
  async poll(): Promise<Measurement> {
    if (this.#unitInDoubt) await this.#readOptional(IGRILL.configuration);
    this.#newest.clear();
    for (const [at, uuid] of this.#sockets.entries()) this.#note(uuid, await this.#readSocket(at + 1, uuid));
    for (const uuid of this.#extras) this.#note(uuid, await this.#readOptional(uuid));
    await this.#convertLimits();
    const measurement = mergeMeasurements(...this.#newest.values());
    this.#unitInDoubt = measurement.unitAssumed ?? false;
    return measurement;
  }

  async setLimits(probeIndex: number, limits: Limits): Promise<void> {
    if (probeIndex > this.model.probes) return;
    const { unit } = this.#decoder;
    const value = Buffer.alloc(4);
    for (const [side, celsius] of [limits.low, limits.high].entries()) {
      const degrees = celsius === null ? IGRILL.nothing : Math.round(fromCelsius(celsius, unit));
      value.writeInt16LE(Math.max(IGRILL.nothing, Math.min(degrees, 0x7fff)), side * 2);
    }
    await this.#context.gatt.write(IGRILL.threshold(probeIndex), value);
    this.#limits.set(probeIndex, { ...limits, unit });
  }

  /** The device does not convert its thresholds when its unit is changed. A failure must not cost the readings. */
  async #convertLimits(): Promise<void> {
    for (const [index, limits] of this.#limits) {
      if (limits.unit !== this.#decoder.unit) await this.setLimits(index, limits).catch(() => {});
    }
  }

  #note(uuid: string, measurement: Measurement | null): Measurement | null {
    if (uuid === IGRILL.ambient) {
      // A model with no such sensor may still list it, and must not get a probe that is never there.
      this.#hasAmbient ||= typeof measurement?.probes?.[ambientIndex()] === 'number';
      if (!this.#hasAmbient) return null;
    }
    if (measurement) this.#newest.set(uuid, measurement);
    return measurement;
  }

  async #readSocket(index: number, uuid: string): Promise<Measurement> {
    const noReading = { probes: { [index]: null } };
    try {
      return this.#decoder.value(uuid, await this.#context.gatt.read(uuid)) ?? noReading;
    } catch (error) {
      // Some units answer a read of an empty socket with ATT 0x0e.
      if (isRadioError(error, 'unlikely')) return noReading;
      throw error;
    }
  }

  async #readOptional(uuid: string): Promise<Measurement | null> {
    const value = await this.#context.gatt.readOptional(uuid);
    return value ? this.#decoder.value(uuid, value) : null;
  }
}

export const igrill: Family = {
  id: 'igrill',
  vendor: 'Weber',
  kind: 'thermometer',
  models: IGRILL_MODELS,
  identify,
  characteristics: [
    ...PROBE_INDEX_BY_UUID.keys(),
    IGRILL.configuration,
    IGRILL.firmware,
    IGRILL.propane,
    IGRILL.heating,
  ],
  createDecoder: () => new IgrillDecoder(),
  connection: { bond: true, alarm: 'off', unitOverride: true, createDriver: (context) => new IgrillDriver(context) },
};
