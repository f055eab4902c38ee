import type { DeviceJson } from '../../api/views/device.ts';
import { SECOND } from '../../common/clock.ts';
import { degrees, duration, number, percent, timeNear } from '../core/format.ts';
import { live } from '../core/live.ts';
import { isSensor, socketName } from '../core/names.ts';
import { common, texts } from '../core/texts.ts';
import type { Fact } from '../ui/facts.ts';

const t = texts({
  reading: ['Reading', 'Wird gelesen'],
  connecting: ['Connecting', 'Verbindet'],
  away: ['Off or out of range', 'Aus oder außer Reichweite'],
  retrying: ['Trying again', 'Neuer Versuch folgt'],
  released: ['Released until {time}', 'Freigegeben bis {time}'],
  nearby: ['Nearby', 'In der Nähe'],
  ignored: ['Ignored', 'Ignoriert'],
  strong: ['Strong signal', 'Starkes Signal'],
  fair: ['Fair signal', 'Mittleres Signal'],
  weak: ['Weak signal', 'Schwaches Signal'],
  sensor: ['Home Assistant sensor', 'Sensor von Home Assistant'],
});

const radios = texts({
  bluez: ['Bluetooth (BlueZ)', 'Bluetooth (BlueZ)'],
  noble: ['Bluetooth (noble)', 'Bluetooth (noble)'],
  esphome: ['ESPHome proxy', 'ESPHome-Proxy'],
  virtual: ['Simulation', 'Simulation'],
  'home-assistant': ["Home Assistant's Bluetooth", 'Bluetooth von Home Assistant'],
  'home-assistant-sensors': ['Home Assistant', 'Home Assistant'],
});

const errors = texts({
  unavailable: [
    'Bluetooth is not working. The settings say how to mend it.',
    'Bluetooth funktioniert nicht. In den Einstellungen steht, was hilft.',
  ],
  not_found: [
    "It is off, out of range, or connected to its maker's app. Switch it on and close the app.",
    'Es ist aus, außer Reichweite oder mit der App des Herstellers verbunden. Schalte es ein und schließe die App.',
  ],
  disconnected: [
    'The connection broke off. It may be off, too far away or low on battery.',
    'Die Verbindung ist abgerissen. Vielleicht ist es aus, zu weit weg oder die Batterie ist schwach.',
  ],
  not_bonded: [
    "Pairing failed. Remove it from your phone's Bluetooth list, then switch it off and on.",
    'Die Kopplung ist fehlgeschlagen. Entferne es aus der Bluetooth-Liste deines Telefons und schalte es aus und wieder ein.',
  ],
  unlikely: [
    'It refused a request. If this lasts, switch it off and on.',
    'Es hat eine Anfrage abgelehnt. Bleibt das so, schalte es aus und wieder ein.',
  ],
  timeout: [
    "It did not answer in time. Bring it nearer, and close its maker's app.",
    'Es hat nicht rechtzeitig geantwortet. Bringe es näher heran und schließe die App des Herstellers.',
  ],
  out_of_reach: [
    'It is heard only through Home Assistant, which cannot connect for Pitwatch. Bring it nearer to this server, or set an ESPHome proxy aside for it.',
    'Es ist nur über Home Assistant zu hören, das sich nicht für Pitwatch verbinden kann. Bringe es näher an diesen Server, oder stelle einen ESPHome-Proxy dafür ab.',
  ],
  failed: [
    'The connection failed. If this lasts, switch it off and on.',
    'Die Verbindung ist fehlgeschlagen. Bleibt das so, schalte es aus und wieder ein.',
  ],
  crash: [
    'Pitwatch made a mistake while reading it. Please report this, with the diagnostics.',
    'Pitwatch hat beim Lesen einen Fehler gemacht. Bitte melde das, zusammen mit der Diagnose.',
  ],
});

export const quantities = texts({
  temperature: ['Temperature', 'Temperatur'],
  humidity: ['Humidity', 'Luftfeuchte'],
  dewPoint: ['Dew point', 'Taupunkt'],
  pressure: ['Pressure', 'Luftdruck'],
  battery: ['Battery', 'Batterie'],
  propane: ['Propane', 'Gas'],
  high: ['Upper alarm', 'Oberer Alarm'],
  low: ['Lower alarm', 'Unterer Alarm'],
});

const qualifiers = texts({
  highest: ['highest', 'Höchstwert'],
  lowest: ['lowest', 'Tiefstwert'],
  dayHigh: ['24 h high', '24-h-Hoch'],
  dayLow: ['24 h low', '24-h-Tief'],
  dayMean: ['24 h mean', '24-h-Mittel'],
  case: ['case', 'Ladebox'],
});

const detailNames = texts({
  version: ['Version', 'Version'],
  logInterval: ['Log interval', 'Aufzeichnungsintervall'],
  logCount: ['Records in its log', 'Gespeicherte Werte'],
  displayUnit: ['Its own unit', 'Eigene Einheit'],
  breachCount: ['Alarm breaches', 'Grenzwertverletzungen'],
  groupId: ['Group', 'Gruppe'],
  referenceDate: ['Reference date', 'Bezugsdatum'],
  altitude: ['Altitude', 'Höhe'],
  serial: ['Serial number', 'Seriennummer'],
  probeId: ['Probe number', 'Fühlernummer'],
  instantRead: ['Instant read', 'Sofortmessung'],
  overheating: ['Overheating', 'Überhitzt'],
  charging: ['Charging', 'Lädt'],
  caseCharging: ['Case is charging', 'Ladebox lädt'],
  ringing: ['Ringing', 'Piept'],
});

export function stateFact({ adoption, live: isLive, state, releasedUntil, error }: DeviceJson): Fact {
  if (adoption !== 'adopted') return { icon: adoption === 'nearby' ? 'bluetooth' : 'off', text: t(adoption) };
  if (releasedUntil)
    return { icon: 'pause', text: t('released', { time: timeNear(releasedUntil, live.now()) }), tone: 'warn' };
  if (isLive) return { icon: 'check', text: t('reading'), tone: 'good' };
  if (state === 'connecting' || state === 'authenticating') return { icon: 'bluetooth', text: t('connecting') };
  return state === 'backoff' && error
    ? { icon: 'warning', text: t('retrying'), tone: 'warn' }
    : { icon: 'off', text: t('away') };
}

export function signalFact(rssi: number): Fact {
  if (rssi < -85) return { icon: 'signal', text: t('weak'), tone: 'warn' };
  return { icon: 'signal', text: t(rssi < -72 ? 'fair' : 'strong') };
}

export const errorText = ({ code, message }: NonNullable<DeviceJson['error']>): string => errors.find(code) ?? message;

export const radioText = ({ radio }: DeviceJson): string | null => radio && (radios.find(radio) ?? radio);

/** A sensor's address is its entity id, which Home Assistant writes small. */
export const addressText = (device: DeviceJson): string =>
  isSensor(device) ? device.address.toLowerCase() : device.address;

export function modelText(device: DeviceJson): string {
  if (isSensor(device)) return t('sensor');
  const { vendor, modelName } = device;
  return modelName?.startsWith(vendor) ? modelName : [vendor, modelName].filter(Boolean).join(' ');
}

export function quantityText(quantity: string, value: number): string {
  if (['humidity', 'battery', 'propane'].includes(quantity)) return percent(value);
  return quantity === 'pressure' ? `${number(value)} hPa` : degrees(value);
}

/** A name such as `dayMeanHumidity` or `probe2High` is read in two parts. An unknown one is shown as it is. */
export function detailPair(key: string, value: number | string | boolean): [name: string, value: string] {
  const [, prefix = '', rest = ''] = /^(.+?)(Temperature|Humidity|DewPoint|Pressure|Battery|High|Low)$/.exec(key) ?? [];
  const quantity = rest.charAt(0).toLowerCase() + rest.slice(1);
  const probe = /^probe(\d+)$/.exec(prefix)?.[1];
  const qualifier = probe ? socketName(Number(probe)) : qualifiers.find(prefix);
  if (qualifier && typeof value === 'number')
    return [`${quantities.find(quantity)}, ${qualifier}`, quantityText(quantity, value)];
  const name = detailNames.find(key) ?? key;
  if (typeof value === 'boolean') return [name, common(value ? 'yes' : 'no')];
  if (typeof value === 'string') return [name, value];
  return [name, key === 'logInterval' ? duration(value * SECOND) : number(value)];
}
