// RuuviTag's data format 5. Sources are credited in docs/bridge.md.
import { addressText, type BeaconFormat, type Leaf, manufacturerEntry, plainNumber } from './beacon.ts';

const NO_SIGNED_WORD = -0x8000;
const NO_WORD = 0xffff;
const NO_ADDRESS = 'ff:ff:ff:ff:ff:ff';

const field = (name: string, raw: number, missing: number, value = raw): Leaf[] =>
  raw === missing ? [] : [[name, plainNumber(value)]];

function leavesOf(data: Buffer): Leaf[] {
  const [temperature, humidity, pressure] = [data.readInt16BE(3), data.readUInt16BE(5), data.readUInt16BE(7)];
  const [volts, power] = [data.readUInt16BE(15) >> 5, data.readUInt16BE(15) & 0x1f];
  const address = addressText(data.subarray(20));
  return [
    ...field('Temperature', temperature, NO_SIGNED_WORD, temperature * 0.005),
    ...field('Humidity', humidity, NO_WORD, humidity * 0.0025),
    ...field('Pressure', pressure, NO_WORD, (pressure + 50_000) / 100),
    ...['X', 'Y', 'Z'].flatMap((axis, n) => field(`Acceleration${axis}`, data.readInt16BE(9 + 2 * n), NO_SIGNED_WORD)),
    ...field('BatteryVolts', volts, 0x7ff, (volts + 1600) / 1000),
    ...field('TxPower', power, 0x1f, 2 * power - 40),
    ...field('MovementCounter', data.readUInt8(17), 0xff),
    ...field('MessageCounter', data.readUInt16BE(18), NO_WORD),
    ...(address === NO_ADDRESS ? [] : [['MACAddress', address] as const]),
  ];
}

export const ruuvi: BeaconFormat = {
  id: 'ruuvi',
  type: 'RuuviTag',
  read(advertisement) {
    const data = manufacturerEntry(advertisement, '990405', (length) => length === 26);
    return data ? { leaves: leavesOf(data) } : null;
  },
};
