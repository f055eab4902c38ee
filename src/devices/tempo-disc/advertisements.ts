// Every field is big-endian, whatever the vendor's booklet says.
import type { Advertisement } from '../../radio/radio.ts';
import { hasCompanyId } from '../bytes.ts';
import type { Identity } from '../family.ts';
import { type Measurement, mergeMeasurements, plausible } from '../measurement.ts';
import { TEMPO_DISC, TEMPO_DISC_MODELS, type TempoDiscModel } from './protocol.ts';

const FRAME_LENGTH = 16;
const SHORT_FRAME_LENGTH = 12;
/** The percentage is of 3 V, not of the charge, and the vendor says to change the cell here. */
const FLAT_BATTERY_PERCENT = 70;
const FAHRENHEIT_MODES_ABOVE = 100;

/** A scan response has the same company id and no version byte, so only the length tells the two apart. */
function senderOf(entry: Buffer): TempoDiscModel | undefined {
  if (!hasCompanyId(entry, TEMPO_DISC.companyId)) return undefined;
  const version = entry[2] === 113 ? 13 : entry[2];
  const model = TEMPO_DISC_MODELS.find((each) => each.version === version);
  if (!model) return undefined;
  const lengths = [FRAME_LENGTH, FRAME_LENGTH + model.scanResponseLength];
  return lengths.includes(entry.length) || (version === 13 && entry.length === SHORT_FRAME_LENGTH) ? model : undefined;
}

export function identify({ manufacturerData }: Advertisement): Identity | null {
  const model = manufacturerData.map(senderOf).find(Boolean);
  return model ? { model } : null;
}

/** `known` is the model of an earlier advertisement, without which a scan response on its own cannot be read. */
export function decodeAdvertisement(advertisement: Advertisement, known?: TempoDiscModel): Measurement | null {
  const parts = advertisement.manufacturerData.flatMap((entry) => {
    const model = senderOf(entry);
    if (model) return [readings(model, entry), statistics(model, entry.subarray(FRAME_LENGTH))];
    return known && hasCompanyId(entry, TEMPO_DISC.companyId) ? [statistics(known, entry.subarray(2))] : [];
  });
  return parts.some(Boolean) ? mergeMeasurements(...parts) : null;
}

function readings({ series }: TempoDiscModel, entry: Buffer): Measurement {
  const modeAt = entry.length === SHORT_FRAME_LENGTH ? 10 : 14;
  const battery = Math.min(entry.readUInt8(3), 100);
  const tenthsWithin = (offset: number, lowest: number, highest: number): number | null => {
    const value = entry.readUInt16BE(offset) / 10;
    return value >= lowest && value <= highest ? value : null;
  };
  return {
    probes: { 1: plausible(entry.readInt16BE(8) / 10) },
    ...(series.includes('humidity') ? { humidity: tenthsWithin(10, 0, 100) } : { frame: { humidity: null } }),
    ...(series.includes('dewPoint') && { dewPoint: plausible(entry.readInt16BE(12) / 10) }),
    ...(series.includes('pressure') && { pressure: tenthsWithin(12, 200, 1300) }),
    battery,
    batteryLow: battery <= FLAT_BATTERY_PERCENT,
    details: {
      version: entry.readUInt8(2),
      logInterval: entry.readUInt16BE(4),
      logCount: entry.readUInt16BE(6),
      // The readings stay °C either way.
      displayUnit: entry.readUInt8(modeAt) > FAHRENHEIT_MODES_ABOVE ? 'F' : 'C',
      breachCount: entry.readUInt8(modeAt + 1),
    },
  };
}

function statistics(model: TempoDiscModel, body: Buffer): Measurement | null {
  if (model.statistics.length === 0 || body.length !== model.scanResponseLength) return null;
  const values = model.statistics.map((name, position) => [name, body.readInt16BE(position * 2) / 10]);
  const rest = body.subarray(values.length * 2);
  const settings = rest.length > 0 && { groupId: rest.readUInt8(0), referenceDate: dateOf(rest.readUInt32BE(1)) };
  return { details: { ...Object.fromEntries(values), ...settings } };
}

/** The number's decimal digits are yymmddhhmm, in no time zone. Zero, for "not set", is no date either. */
function dateOf(number: number): string | null {
  const date = String(number)
    .padStart(10, '0')
    .replace(/(..)(..)(..)(..)(..)/, '20$1-$2-$3T$4:$5');
  return Number.isNaN(Date.parse(`${date}Z`)) ? null : date;
}
