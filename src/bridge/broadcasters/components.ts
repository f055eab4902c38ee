import { BUTTON_EVENTS, DIMMER_EVENTS } from '../../devices/beacons/bthome-objects.ts';
import { baseOf, isState } from './leaves.ts';

/** Expiry is the only sign that a beacon has gone. Battery levels are exempt, since they come seldom. */
const EXPIRE_AFTER_SECONDS = 1800;
const MOTION_LASTS_SECONDS = 60;

/** These say which beacon it is, and not what it senses. */
const NO_ENTITY = ['Type', 'MACAddress', 'MessageCounter', 'UUID', 'Major', 'Minor', 'Namespace', 'Instance', 'Uptime'];
const TEXTS = ['URL', 'Text', 'Raw'];
const EVENT_TYPES: Record<string, string[]> = {
  Button: [...BUTTON_EVENTS.values()],
  Dimmer: [...DIMMER_EVENTS.values()],
};

/** The unit where the frame names none, and Home Assistant's device class. */
const SENSORS: Record<string, readonly [unit: string, deviceClass?: string]> = {
  RSSI: ['dBm', 'signal_strength'],
  TxPower: ['dBm'],
  Temperature: ['°C', 'temperature'],
  DewPoint: ['°C', 'temperature'],
  Humidity: ['%', 'humidity'],
  Pressure: ['hPa', 'atmospheric_pressure'],
  Battery: ['%', 'battery'],
  BatteryLevel: ['%', 'battery'],
  BatteryVolts: ['V', 'voltage'],
  Voltage: ['V', 'voltage'],
  Current: ['A', 'current'],
  Power: ['W', 'power'],
  Energy: ['kWh', 'energy'],
  Illuminance: ['lx', 'illuminance'],
  Distance: ['m', 'distance'],
  CO2: ['ppm', 'carbon_dioxide'],
  Conductivity: ['µS/cm'],
  Formaldehyde: ['mg/m³'],
  Consumable: ['%'],
};
const METERS = ['Energy', 'Gas', 'Water'];

const BINARY_CLASSES: Record<string, string | undefined> = {
  Generic: undefined,
  Switch: undefined,
  PowerOn: 'power',
  BatteryLow: 'battery',
  Charging: 'battery_charging',
  GasDetected: 'gas',
  Wet: 'moisture',
  Status: 'door',
  DoorClosed: 'door',
};

export const snakeCase = (leaf: string): string => leaf.replace(/([a-z])([A-Z])/g, '$1_$2').toLowerCase();

function binarySensor(base: string, beaconType: string): object {
  const neverResets = base === 'Motion' && beaconType === 'Xiaomi Mijia';
  return {
    platform: 'binary_sensor',
    device_class: base in BINARY_CLASSES ? BINARY_CLASSES[base] : snakeCase(base),
    // A door that is "left open" sends 2, and so does a smoke alarm that is broken.
    value_template: `{{ 'ON' if value in ${base === 'DoorClosed' ? "['0', '2']" : "['1']"} else 'OFF' }}`,
    off_delay: neverResets ? MOTION_LASTS_SECONDS : undefined,
  };
}

/** The entity of one leaf for MQTT discovery, without its ids and topic. `null` for a leaf that gets none. */
export function componentOf(leaf: string, unit: string | null, beaconType: string): object | null {
  const base = baseOf(leaf);
  if (NO_ENTITY.includes(base)) return null;
  if (TEXTS.includes(base)) return { platform: 'sensor' };
  if (isState(base)) return binarySensor(base, beaconType);
  const eventTypes = EVENT_TYPES[base];
  if (eventTypes)
    return { platform: 'event', event_types: eventTypes, value_template: '{"event_type": "{{ value }}"}' };
  const [usualUnit, deviceClass] = SENSORS[base] ?? [];
  return {
    platform: 'sensor',
    unit_of_measurement: unit ?? usualUnit,
    device_class: deviceClass,
    state_class: METERS.includes(base) ? 'total_increasing' : 'measurement',
    expire_after: base.startsWith('Battery') ? undefined : EXPIRE_AFTER_SECONDS,
    entity_category: /^(Battery|RSSI|TxPower)/.test(base) ? 'diagnostic' : undefined,
  };
}
