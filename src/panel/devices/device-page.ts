import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { DeviceJson } from '../../api/views/device.ts';
import type { StateJson } from '../../api/views/state.ts';
import { LiveElement } from '../core/element.ts';
import { ago, degrees, number, spanInUnit, withUnit } from '../core/format.ts';
import { live } from '../core/live.ts';
import { type Socket, socketName, socketsOf } from '../core/names.ts';
import { serverText } from '../core/server-text.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { badge, notice } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { deviceActions, deviceSettings, editProbe, renameButton } from './device-edits.ts';
import {
  addressText,
  detailPair,
  errorAdvice,
  modelText,
  quantityText,
  radioText,
  signalFact,
  stateFact,
} from './device-text.ts';
import './commands.ts';

type Pair = readonly [name: string, value: string | null];

const pairs = (list: readonly Pair[]): TemplateResult =>
  html`<dl class="pairs live-values">${list.map(([name, value]) => (value ? html`<div><dt>${name}</dt><dd>${value}</dd></div>` : nothing))}</dl>`;

function statusPairs(device: DeviceJson): Pair[] {
  const { heating, rssi, lastReadAt } = device;
  const measured = (['humidity', 'dewPoint', 'pressure', 'battery', 'propane'] as const).map((quantity): Pair => {
    const value = device[quantity];
    if (quantity === 'propane' && value === 0)
      return [t(`panel.devices.quantity.${quantity}`), t('panel.devices.page.noPropane')];
    return [t(`panel.devices.quantity.${quantity}`), value === null ? null : quantityText(quantity, value)];
  });
  const elements = ([1, 2] as const).map((index): Pair => {
    const [actual, setpoint] = [heating?.[`actual${index}`], heating?.[`setpoint${index}`]].map((celsius) =>
      typeof celsius === 'number' ? degrees(celsius, 0) : null,
    );
    return [
      t('panel.devices.page.element', { index }),
      actual && setpoint ? t('panel.devices.page.setTo', { actual, setpoint }) : (actual ?? null),
    ];
  });
  return [
    ...measured,
    ...elements,
    [t('panel.devices.page.signal'), rssi === null ? null : `${signalFact(rssi).text} (${rssi} dBm)`],
    [t('panel.devices.page.lastRead'), lastReadAt && ago(lastReadAt, live.now())],
    [t('panel.devices.page.radio'), radioText(device)],
    [t('panel.devices.page.firmware'), device.firmware],
    [t('panel.devices.page.address'), addressText(device)],
  ];
}

function probeRow(socket: Socket): TemplateResult {
  const { name, index, celsius, unplugged, offset } = socket.probe;
  const correction =
    offset &&
    t('panel.devices.page.corrected', { offset: withUnit((offset > 0 ? '+' : '') + number(spanInUnit(offset), 2)) });
  return html`<button class="row" @click=${() => editProbe(socket)}>
    <span class="grow">${shortName(name ?? socketName(index))} <small>${[name && socketName(index), correction].filter(Boolean).join(', ')}</small></span>
    ${celsius === null ? html`<span class="quiet">${t(unplugged ? 'panel.devices.page.empty' : 'panel.devices.page.noReading')}</span>` : html`<b class="live-values">${degrees(celsius)}</b>`}
    <span class="quiet">${icon('next')}</span>
  </button>`;
}

function errorNotice(error: NonNullable<DeviceJson['error']>): TemplateResult {
  const detail = t('panel.common.labelled', {
    label: ago(error.at, live.now()),
    text: serverText(error.text, error.message),
  });
  return notice('warn', html`${errorAdvice(error)}<small>${detail}</small>`);
}

@customElement('pw-device')
export class DevicePage extends LiveElement {
  @property() address = '';

  protected view({ devices, otherDevices }: StateJson): unknown {
    const device = [...devices, ...otherDevices].find(({ address }) => address === this.address);
    const back = html`<a class="button round back" href="#/devices" aria-label=${t('panel.devices.page.back')}>${icon('back')}</a>`;
    if (!device) return html`<div class="page-head">${back}<h1>${t('panel.devices.page.unknown')}</h1></div>`;
    const { error } = device;
    const details = Object.entries(device.details).flatMap(([key, value]) =>
      value === null ? [] : [detailPair(key, value)],
    );
    return html`<div class="page-head">
        ${back}<div class="grow"><h1 class="clamped">${shortName(device.name)}</h1><small>${modelText(device)}</small></div>${renameButton(device)}
      </div>
      ${error && errorNotice(error)}
      ${device.unitAssumed ? notice('warn', t('panel.devices.page.unitAssumed')) : nothing}
      <section class="card">
        <h2>${t('panel.devices.page.probes')}</h2><small>${t('panel.devices.page.probesHint')}</small>${socketsOf([device]).map(probeRow)}
      </section>
      <section class="card">
        <div class="card-head"><h2 class="grow">${t('panel.devices.page.status')}</h2>${badge(stateFact(device))}</div>
        ${pairs(statusPairs(device))}
      </section>
      ${details.length > 0 ? html`<details class="card" ?open=${device.kind === 'air'}><summary>${t('panel.devices.page.details')}</summary>${pairs(details)}</details>` : nothing}
      ${deviceSettings(device)}
      ${device.offers.commands && device.adoption === 'adopted' ? html`<pw-commands class="stack" .address=${device.address}></pw-commands>` : nothing}
      ${deviceActions(device)}`;
  }
}
