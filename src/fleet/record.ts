import type { Measurement } from '../devices/measurement.ts';
import type { Model } from '../devices/model.ts';
import { type DeviceRecord, QUANTITIES } from './types.ts';

export const nearbyRecord = (address: string, familyId: string): DeviceRecord => ({
  address,
  familyId,
  modelId: null,
  advertisedName: null,
  customName: null,
  adoption: 'nearby',
  releasedUntil: null,
  unitOverride: null,
  displayUnit: null,
  deviceAlarm: null,
  probes: [],
  extras: [],
});

function withProbes({ probes }: DeviceRecord, indexes: number[]): DeviceRecord['probes'] {
  const added = indexes.filter((index) => !probes.some((probe) => probe.index === index));
  return [...probes, ...added.map((index) => ({ index, name: null, offset: 0 }))].sort((a, b) => a.index - b.index);
}

export function changeForModel(record: DeviceRecord, model: Model): Partial<DeviceRecord> {
  const sockets = Array.from({ length: model.probes }, (_, position) => position + 1);
  return { modelId: model.id, probes: withProbes(record, sockets) };
}

/** `null` unless it holds a probe or a quantity that the device has never reported. */
export function changeForMeasurement(record: DeviceRecord, measurement: Measurement): Partial<DeviceRecord> | null {
  const probes = withProbes(record, Object.keys(measurement.probes ?? {}).map(Number));
  const extras = ([...QUANTITIES, 'heating'] as const).filter(
    (name) => record.extras.includes(name) || (measurement[name] ?? null) !== null,
  );
  return probes.length > record.probes.length || extras.length > record.extras.length ? { probes, extras } : null;
}
