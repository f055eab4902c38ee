import type { DeviceJson } from '../../api/views/device.ts';
import { SECOND } from '../../common/clock.ts';
import { degrees, duration, number, percent, timeNear } from '../core/format.ts';
import { live } from '../core/live.ts';
import { isSensor, socketName } from '../core/names.ts';
import { serverText } from '../core/server-text.ts';
import { lookUp, t } from '../core/texts.ts';
import type { Fact } from '../ui/facts.ts';

export function stateFact({ adoption, live: isLive, state, releasedUntil, error }: DeviceJson): Fact {
  if (adoption !== 'adopted')
    return { icon: adoption === 'nearby' ? 'bluetooth' : 'off', text: t(`panel.devices.state.${adoption}`) };
  if (releasedUntil)
    return {
      icon: 'pause',
      text: t('panel.devices.state.released', { time: timeNear(releasedUntil, live.now()) }),
      tone: 'warn',
    };
  if (isLive) return { icon: 'check', text: t('panel.devices.state.reading'), tone: 'good' };
  if (state === 'connecting' || state === 'authenticating')
    return { icon: 'bluetooth', text: t('panel.devices.state.connecting') };
  return state === 'backoff' && error
    ? { icon: 'warning', text: t('panel.devices.state.retrying'), tone: 'warn' }
    : { icon: 'off', text: t('panel.devices.state.away') };
}

export function signalFact(rssi: number): Fact {
  if (rssi < -85) return { icon: 'signal', text: t('panel.devices.state.weak'), tone: 'warn' };
  return { icon: 'signal', text: t(rssi < -72 ? 'panel.devices.state.fair' : 'panel.devices.state.strong') };
}

/** What the user can do about it. */
export const errorAdvice = ({ code, text, message }: NonNullable<DeviceJson['error']>): string =>
  lookUp(`panel.devices.error.${code}`) ?? serverText(text, message);

export const radioText = ({ radio }: DeviceJson): string | null =>
  radio && (lookUp(`panel.devices.radio.${radio}`) ?? radio);

/** A sensor's address is its entity id, which Home Assistant writes small. */
export const addressText = (device: DeviceJson): string =>
  isSensor(device) ? device.address.toLowerCase() : device.address;

export function modelText(device: DeviceJson): string {
  if (isSensor(device)) return t('panel.devices.state.sensor');
  const { vendor } = device;
  const modelName = device.modelName && serverText(device.modelNameText, device.modelName);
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
  const qualifier = probe ? socketName(Number(probe)) : lookUp(`panel.devices.qualifier.${prefix}`);
  if (qualifier && typeof value === 'number')
    return [`${lookUp(`panel.devices.quantity.${quantity}`)}, ${qualifier}`, quantityText(quantity, value)];
  const name = lookUp(`panel.devices.detail.${key}`) ?? key;
  if (typeof value === 'boolean') return [name, t(value ? 'panel.common.yes' : 'panel.common.no')];
  if (typeof value === 'string') return [name, value];
  return [name, key === 'logInterval' ? duration(value * SECOND) : number(value)];
}
