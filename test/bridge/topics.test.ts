// Automations are written against these names: a line here may be added, and never changed.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { CHARACTERISTICS, SERVICE_NAMES } from '../../src/bridge/gatt/assigned-numbers.ts';
import { decoded } from '../devices/frames.ts';
import { startBridge, until } from './support/bridge.ts';
import { hex, Relay } from './support/gadgets.ts';

test('the bridge publishes on exactly these topics', async () => {
  const ble = { whitelist: ['a0:??:??:??:??:??'], advertisement: { publishinterval: 0 } };
  const { broker, meet, hear } = await startBridge({ ble, mqtt: { topics: { prefix: 'ble/' } } });
  const relay = new Relay();
  await meet(relay, 'ble/');
  hear('A4:C1:38:00:00:01', { manufacturerData: [hex('0d00080c010650')] });
  const published = () => broker.messages.map(({ topic }) => topic.replace(relay.address.toLowerCase(), 'RELAY'));
  await until(() =>
    expect(new Set(published().filter((topic) => topic !== 'shed/OTA/Firmware'))).toEqual(
      new Set([
        ...['Status', 'Version', 'ConfigVersion', 'Uptime', 'FreeMemory'].map((leaf) => `shed/${leaf}`),
        ...['Connected', 'Owner', 'Advertisement', 'RSSI'].map((leaf) => `ble/RELAY/${leaf}`),
        'ble/RELAY/BatteryService/BatteryLevel',
        'ble/RELAY/Relay Service/State',
        'ble/RELAY/000000ff-0000-1000-8000-00805f9b34fb/Millivolts',
        ...['Type', 'RSSI', 'Status', 'Battery'].map((leaf) => `shed/a4:c1:38:00:00:01/${leaf}`),
        ...['Advertisement', 'RSSI'].map((leaf) => `ble/a4:c1:38:00:00:01/${leaf}`),
      ]),
    ),
  );
});

test.each(['shed', 'BLE2MQTT'])('the bridge hears its commands under %s', async (name) => {
  const { broker, logged, published } = await startBridge({ mqtt: { topics: { prefix: 'ble/' } } });
  for (const command of ['OTA/Firmware', 'OTA/Config']) {
    const before = logged('Ignored').length;
    await broker.publish(`${name}/${command}`, '{}');
    await until(() => expect(logged('Ignored').length).toBeGreaterThan(before));
  }
  await broker.publish(`${name}/Restart`, 'true');
  await published('shed/Status', ['Online', 'Offline', 'Online']);
});

test('the built-in names and types are those of esp32-ble2mqtt v0.18.2', () => {
  const tables = JSON.stringify([SERVICE_NAMES, CHARACTERISTICS].map((table) => Object.entries(table).sort()));
  expect(createHash('sha256').update(tables).digest('hex')).toBe(
    '9a753b0c971f7d221ce0101f681a75d3217bcbeb182a10687428f6292ce529db',
  );
});

const pairs = (text) =>
  text
    .trim()
    .split(/\s+/)
    .map((pair) => pair.split(':'));

test('each BTHome object keeps its leaf', () => {
  const leaves = pairs(`
    00:MessageCounter 01:BatteryLevel 02:Temperature 03:Humidity 04:Pressure 05:Illuminance 06:Mass 07:Mass 08:DewPoint
    09:Count 0a:Energy 0b:Power 0c:Voltage 0d:PM25 0e:PM10 0f:Generic 10:PowerOn 11:Opening 12:CO2 13:VOC 14:Moisture
    15:BatteryLow 16:Charging 17:CarbonMonoxide 18:Cold 19:Connectivity 1a:Door 1b:GarageDoor 1c:GasDetected 1d:Heat
    1e:Light 1f:Lock 20:Wet 21:Motion 22:Moving 23:Occupancy 24:Plug 25:Presence 26:Problem 27:Running 28:Safety
    29:Smoke 2a:Sound 2b:Tamper 2c:Vibration 2d:Window 2e:Humidity 2f:Moisture 3a:Button 3c:Dimmer 3d:Count 3e:Count
    3f:Rotation 40:Distance 41:Distance 42:Duration 43:Current 44:Speed 45:Temperature 46:UVIndex 47:Volume 48:Volume
    49:FlowRate 4a:Voltage 4b:Gas 4c:Gas 4d:Energy 4e:Volume 4f:Water 50:Timestamp 51:Acceleration 52:Gyroscope 53:Text
    54:Raw 55:VolumeStorage 56:Conductivity 57:Temperature 58:Temperature 59:Count 5a:Count 5b:Count 5c:Power 5d:Current
    5e:Direction 5f:Precipitation 60:Channel 61:RotationalSpeed 62:Speed 63:Acceleration 64:LightLevel`);
  const leafOf = (id) => Object.keys(decoded({ rssi: -70, serviceData: { fcd2: `40${id}01ffffff` } }).topics)[2];
  expect(leaves.map(([id]) => [id, leafOf(id)])).toEqual(leaves);
});

test('each MiBeacon object keeps its leaf', () => {
  const leaves = pairs(`
    0003:Motion 000f:Motion 1004:Temperature 1005:Switch 1006:Humidity 1007:Illuminance 1008:Moisture 1009:Conductivity
    100a:BatteryLevel 100d:Temperature 1010:Formaldehyde 1012:Switch 1013:Consumable 1014:Moisture 1015:Smoke 1018:Light
    1019:DoorClosed 4801:Temperature 4802:Humidity 4803:BatteryLevel 4805:Illuminance 4808:Humidity 4c01:Temperature
    4c02:Humidity 4c03:BatteryLevel 4c08:Humidity`);
  const frame = (id) => `4020000007${id.slice(2)}${id.slice(0, 2)}0401000000`;
  const leafOf = (id) => Object.keys(decoded({ rssi: -70, serviceData: { fe95: frame(id) } }).topics)[4];
  expect(leaves.map(([id]) => [id, leafOf(id)])).toEqual(leaves);
});
