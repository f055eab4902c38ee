// A temperature sensor of Home Assistant. Its radio passes each state on as an advertisement.
import { msg } from '../locales/message.ts';
import type { Advertisement } from '../radio/radio.ts';
import type { Family } from './family.ts';
import { type Measurement, plausible } from './measurement.ts';
import { type Model, modelName } from './model.ts';

const STATE_UUID = '6d1c7a52-30b4-4f0e-9a77-5c2e8f41b9d3';
const MODEL: Model = {
  id: 'home_assistant_sensor',
  ...modelName(msg('device.model.temperatureSensor')),
  probes: 1,
  evidence: 'confirmed',
};

/** A sensor's address is its entity id, in upper case like every other. No Bluetooth device can have one like it. */
export const isSensorAddress = (address: string): boolean => address.startsWith('SENSOR.');

export const sensorAdvertisement = (entityId: string, name: string | null, celsius: number | null): Advertisement => ({
  address: entityId.toUpperCase(),
  name,
  rssi: null,
  serviceUuids: [],
  manufacturerData: [],
  serviceData: new Map([[STATE_UUID, Buffer.from(String(celsius))]]),
});

const decode = ({ serviceData }: Advertisement): Measurement => ({
  probes: { 1: plausible(Number(serviceData.get(STATE_UUID)?.toString())) },
});

/** Not in the catalogue, which lists Bluetooth devices. It must be asked before them: a sensor may be named "iBBQ". */
export const homeAssistantSensor: Family = {
  id: 'home-assistant',
  vendor: 'Home Assistant',
  kind: 'thermometer',
  models: [MODEL],
  identify: ({ address }) => (isSensorAddress(address) ? { model: MODEL } : null),
  createDecoder: () => ({ advertisement: decode }),
  adoptOnSight: false,
};
