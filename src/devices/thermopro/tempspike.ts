import { toCelsius } from '../../common/temperature.ts';
import type { Advertisement } from '../../radio/radio.ts';
import { clamp } from '../bytes.ts';
import type { Identity } from '../family.ts';
import { ambientIndex, type Measurement, mergeMeasurements, plausible } from '../measurement.ts';
import type { Model } from '../model.ts';

export const TEMPSPIKE = {
  service: '72fbb631-6f6b-d1ba-db55-2ee6fdd942bd',
  /** Added to a temperature so that it needs no sign: to °C in short frames, to °F in long ones. */
  celsiusOffset: 30,
  fahrenheitOffset: 54,
  longFrame: 23,
} as const;

const FRAME_LENGTHS = [7, 13, TEMPSPIKE.longFrame];
const MAX_PROBES = 4;
/** A probe back in its charger falls silent. Its battery stops counting after this many frames of the others. */
const FRAMES_TO_FORGET = 30;

const model = (number: string, probes: number): Model => ({
  id: `thermopro_tp${number}`,
  name: `TempSpike TP${number}`,
  probes,
  extras: ['ambient', 'battery'],
  evidence: 'single-source',
});

export const TEMPSPIKE_MODELS: readonly Model[] = [model('960', 1), model('962', 2), model('970', 1), model('972', 2)];

/** A curve fitted to one probe's discharge. */
export const batteryPercent = (millivolts: number): number =>
  clamp(Math.round(52.317 * Math.tanh(millivolts / 273.624 - 8.7649) + 51.069), 0, 100);

const isFrame = (entry: Buffer): boolean => FRAME_LENGTHS.includes(entry.length) && entry.readUInt8(0) < MAX_PROBES;

export function identifyTempSpike({ name, serviceUuids, manufacturerData }: Advertisement): Identity | null {
  if (name === null) {
    return serviceUuids.includes(TEMPSPIKE.service) && manufacturerData.some(isFrame) ? { model: null } : null;
  }
  if (!/^TP9[67]\d/.test(name)) return null;
  return { model: TEMPSPIKE_MODELS.find((each) => each.name.endsWith(name.slice(0, 5))) ?? null };
}

export class TempSpikeDecoder {
  readonly #batteries = new Map<number, { percent: number; atFrame: number }>();
  #frames = 0;
  #isTempSpike: boolean;

  constructor(known?: Model | null) {
    this.#isTempSpike = TEMPSPIKE_MODELS.some(({ id }) => id === known?.id);
  }

  advertisement(advertisement: Advertisement): Measurement | null {
    // A frame has no signature, so without this check a TP25's broadcast would be read as a temperature.
    this.#isTempSpike ||= identifyTempSpike(advertisement) !== null;
    const frames = this.#isTempSpike ? advertisement.manufacturerData.filter(isFrame) : [];
    return frames.length > 0 ? mergeMeasurements(...frames.map((frame) => this.#decode(frame))) : null;
  }

  #decode(frame: Buffer): Measurement {
    const index = frame.readUInt8(0) + 1;
    const battery = batteryPercent(frame.readUInt16LE(3));
    const { tip, ambient, ...alongProbe } = frame.length === TEMPSPIKE.longFrame ? longFrame(frame) : shortFrame(frame);
    return {
      probes: { [index]: tip, [ambientIndex(index)]: ambient },
      battery: this.#weakestBattery(index, battery),
      details: { [`probe${index}Battery`]: battery },
      frame: { ...alongProbe, battery },
    };
  }

  /** Probes take turns. A battery that swung between theirs would raise and clear its alert all night. */
  #weakestBattery(index: number, percent: number): number {
    this.#batteries.set(index, { percent, atFrame: ++this.#frames });
    const inUse = [...this.#batteries.values()].filter(({ atFrame }) => this.#frames - atFrame < FRAMES_TO_FORGET);
    return Math.min(...inUse.map((battery) => battery.percent));
  }
}

type Sensors = Record<'tip' | 'ambient', number | null>;

function shortFrame(frame: Buffer): Sensors {
  const celsiusAt = (offset: number): number | null => plausible(frame.readUInt16LE(offset) - TEMPSPIKE.celsiusOffset);
  return { tip: celsiusAt(1), ambient: celsiusAt(5) };
}

function longFrame(frame: Buffer): Sensors & Record<'centre' | 'end', number | null> {
  const celsius = (sent: number): number | null => plausible(toCelsius(sent - TEMPSPIKE.fahrenheitOffset, 'F'));
  return {
    ambient: celsius(frame.readUInt16LE(1)),
    tip: celsius(frame.readFloatLE(5)),
    centre: celsius(frame.readFloatLE(9)),
    end: celsius(frame.readFloatLE(13)),
  };
}
