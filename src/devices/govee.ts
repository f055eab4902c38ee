// Govee meat thermometers, which broadcast everything. Sources are credited in docs/devices.md.
import { MINUTE } from '../common/clock.ts';
import type { Advertisement } from '../radio/radio.ts';
import { fullUuid } from '../radio/uuid.ts';
import { percentOrNull } from './battery-service.ts';
import type { Family } from './family.ts';
import { type Measurement, plausible } from './measurement.ts';
import type { Model } from './model.ts';

/** Where one probe's temperature and alarm limits lie in a frame. */
type Slot = readonly [temperature: number, high: number, low?: number];

export interface GoveeModel extends Model {
  readonly service: string;
  readonly length: number;
  /** A model with more probes than slots sends them in turns. */
  readonly slots: readonly Slot[];
}

const model = (name: string, probes: number, service: string, length: number, ...slots: Slot[]): GoveeModel => ({
  id: `govee_${name.toLowerCase()}`,
  name,
  probes,
  extras: ['battery'],
  evidence: 'confirmed',
  service: fullUuid(service),
  length,
  slots,
});

/** The odd one out: whole degrees, little-endian, and a header of its own. */
export const H5055 = model('H5055', 6, '5550', 22, [7, 11, 9], [14, 18, 16]);

export const GOVEE_MODELS: readonly GoveeModel[] = [
  H5055,
  model('H5181', 1, '8151', 16, [10, 12]),
  model('H5182', 2, '8251', 19, [10, 12], [15, 17]),
  model('H5183', 1, '8351', 16, [10, 12]),
  model('H5184', 4, '8451', 19, [10, 12], [15, 17]),
  model('H5185', 2, '8551', 22, [10, 12], [16, 18]),
  model('H5198', 4, '9851', 22, [10, 12, 14], [16, 18, 20]),
];

const IBEACON_START = Buffer.from('4c000215', 'hex');
const NOTHING = -1;

/** The company bytes are part of the address, so only the service or the name, with the length, tell the model. */
function findFrame({ name, serviceUuids, manufacturerData }: Advertisement): [GoveeModel, Buffer] | null {
  const named = /^(?:GV|Govee.)(H5\d{3})/i.exec(name ?? '')?.[1]?.toUpperCase();
  const found = GOVEE_MODELS.find((each) => serviceUuids.includes(each.service) || each.name === named);
  if (!found) return null;
  const { length } = found;
  // Some stacks glue the device's iBeacon block to the end of the frame.
  const frame = manufacturerData.find(
    (entry) => entry.length === length || entry.subarray(length, length + 4).equals(IBEACON_START),
  );
  return frame ? [found, frame] : null;
}

/** Which pair of probes the frame holds, from 0. */
function turnOf(sender: GoveeModel, frame: Buffer): number {
  if (sender === H5055) return frame.readUInt8(5) >> 6;
  return sender.probes > sender.slots.length ? (frame.readUInt8(8) & 0x3f) - 1 : 0;
}

function decode(sender: GoveeModel, frame: Buffer): Measurement | null {
  const firstIndex = turnOf(sender, frame) * 2 + 1;
  if (firstIndex < 1 || firstIndex > sender.probes) return null;
  const celsiusAt = (offset: number): number | null => {
    const word = sender === H5055 ? frame.readInt16LE(offset) : frame.readInt16BE(offset);
    return word === NOTHING ? null : plausible(sender === H5055 ? word : word / 100);
  };
  const probes: Record<number, number | null> = {};
  const details: Record<string, number | null> = {};
  for (const [position, [temperature, high, low]] of sender.slots.entries()) {
    const index = firstIndex + position;
    probes[index] = celsiusAt(temperature);
    details[`probe${index}High`] = celsiusAt(high);
    if (low) details[`probe${index}Low`] = celsiusAt(low);
  }
  return { probes, details, battery: percentOrNull(frame.readUInt8(sender === H5055 ? 4 : 7) & 0x7f) };
}

export const govee: Family = {
  id: 'govee',
  vendor: 'Govee',
  kind: 'thermometer',
  models: GOVEE_MODELS,
  identify(advertisement) {
    const found = findFrame(advertisement);
    return found && { model: found[0] };
  },
  createDecoder: () => ({
    advertisement(advertisement) {
      const found = findFrame(advertisement);
      return found && decode(...found);
    },
  }),
  // A probe can be in only every third frame.
  staleAfterMs: MINUTE,
};
