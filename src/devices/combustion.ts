// Combustion Predictive Thermometer, after its maker's published specification.
import type { Advertisement } from '../radio/radio.ts';
import { hasCompanyId } from './bytes.ts';
import type { Family } from './family.ts';
import { ambientIndex, type Measurement } from './measurement.ts';
import type { Model } from './model.ts';

export const COMBUSTION = {
  companyId: 0x09c7,
  frameLength: 24,
  product: { probe: 1, repeater: 2 },
  mode: { normal: 0, instantRead: 1, error: 3 },
} as const;

const PROBE: Model = {
  id: 'combustion_probe',
  name: 'Predictive Thermometer',
  probes: 1,
  extras: ['ambient', 'low battery'],
  evidence: 'confirmed',
};

/** A repeater that has no probe to relay sends serial number 0. */
const findFrame = ({ manufacturerData }: Advertisement): Buffer | undefined =>
  manufacturerData.find(
    (entry) =>
      hasCompanyId(entry, COMBUSTION.companyId) &&
      entry.length >= COMBUSTION.frameLength &&
      (entry[2] === COMBUSTION.product.probe || entry[2] === COMBUSTION.product.repeater) &&
      entry.readUInt32LE(3) !== 0,
  );

const serialOf = (frame: Buffer): string => frame.readUInt32LE(3).toString(16).toUpperCase().padStart(8, '0');

/** The eight sensors, T1 at the tip, are packed into 13 bits each. */
function sensor(frame: Buffer, t: number): number {
  const bit = (t - 1) * 13;
  const steps = (frame.readUInt32LE(7 + (bit >> 3)) >>> (bit & 7)) & 0x1fff;
  return (steps - 400) / 20;
}

function decode(frame: Buffer): Measurement | null {
  const mode = frame.readUInt8(20) & 3;
  const status = frame.readUInt8(21);
  const state = {
    batteryLow: (status & 1) === 1,
    details: {
      serial: serialOf(frame),
      probeId: (frame.readUInt8(20) >> 5) + 1,
      instantRead: mode === COMBUSTION.mode.instantRead,
      overheating: frame[23] !== 0,
    },
  };
  switch (mode) {
    case COMBUSTION.mode.normal: {
      // The probe itself chooses which sensors lie at the core, at the surface and in the air.
      const core = sensor(frame, 1 + ((status >> 1) & 7));
      const surface = sensor(frame, 4 + ((status >> 4) & 3));
      const ambient = sensor(frame, 5 + (status >> 6));
      const sensors = Array.from({ length: 8 }, (_, position) => sensor(frame, position + 1));
      return { ...state, probes: { 1: core, [ambientIndex()]: ambient }, frame: { core, surface, sensors } };
    }
    case COMBUSTION.mode.instantRead:
      return { ...state, probes: { 1: sensor(frame, 1) } };
    case COMBUSTION.mode.error:
      return { ...state, probes: { 1: null, [ambientIndex()]: null } };
    default:
      return null;
  }
}

export const combustion: Family = {
  id: 'combustion',
  vendor: 'Combustion',
  kind: 'thermometer',
  models: [PROBE],
  identify(advertisement) {
    const frame = findFrame(advertisement);
    // A repeater sends a probe's frames from its own address.
    return frame ? { model: PROBE, id: serialOf(frame) } : null;
  },
  createDecoder: () => ({
    advertisement(advertisement) {
      const frame = findFrame(advertisement);
      return frame ? decode(frame) : null;
    },
  }),
};
