import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { DeviceJson } from '../../api/views/device.ts';
import type { StateJson } from '../../api/views/state.ts';
import { LiveElement } from '../core/element.ts';
import { ago, degrees, number, spanInUnit, withUnit } from '../core/format.ts';
import { live } from '../core/live.ts';
import { type Socket, socketName, socketsOf } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { texts } from '../core/texts.ts';
import { badge, notice } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { deviceActions, deviceSettings, editProbe, renameButton } from './device-edits.ts';
import {
  addressText,
  detailPair,
  errorText,
  modelText,
  quantities,
  quantityText,
  radioText,
  signalFact,
  stateFact,
} from './device-words.ts';
import './commands.ts';

const t = texts({
  back: ['Back to the devices', 'Zurück zu den Geräten'],
  unknown: ['Pitwatch knows no such device.', 'Pitwatch kennt dieses Gerät nicht.'],
  status: ['Status', 'Status'],
  signal: ['Signal', 'Signal'],
  lastRead: ['Last read', 'Zuletzt gelesen'],
  radio: ['Heard through', 'Empfangen über'],
  firmware: ['Firmware', 'Firmware'],
  address: ['Address', 'Adresse'],
  noPropane: ['Empty, or no sensor', 'Leer, oder kein Sensor'],
  element: ['Heating element {index}', 'Heizelement {index}'],
  setTo: ['{actual}, set to {setpoint}', '{actual}, Sollwert {setpoint}'],
  probes: ['Probes', 'Fühler'],
  probesHint: ['Tap one to name or calibrate it.', 'Tippe auf einen, um ihn zu benennen oder zu kalibrieren.'],
  empty: ['Empty', 'Leer'],
  noReading: ['No reading', 'Kein Messwert'],
  corrected: ['corrected by {offset}', 'korrigiert um {offset}'],
  details: ['More from the device', 'Weitere Angaben des Geräts'],
  unitAssumed: [
    'This device does not say which unit it sends. Check that the numbers here match its display.',
    'Dieses Gerät meldet seine Einheit nicht. Prüfe, ob die Werte hier zum Display passen.',
  ],
});

type Pair = readonly [name: string, value: string | null];

const pairs = (list: readonly Pair[]): TemplateResult =>
  html`<dl class="pairs live-values">${list.map(([name, value]) => (value ? html`<div><dt>${name}</dt><dd>${value}</dd></div>` : nothing))}</dl>`;

function statusPairs(device: DeviceJson): Pair[] {
  const { heating, rssi, lastReadAt } = device;
  const measured = (['humidity', 'dewPoint', 'pressure', 'battery', 'propane'] as const).map((quantity): Pair => {
    const value = device[quantity];
    if (quantity === 'propane' && value === 0) return [quantities(quantity), t('noPropane')];
    return [quantities(quantity), value === null ? null : quantityText(quantity, value)];
  });
  const elements = ([1, 2] as const).map((index): Pair => {
    const [actual, setpoint] = [heating?.[`actual${index}`], heating?.[`setpoint${index}`]].map((celsius) =>
      typeof celsius === 'number' ? degrees(celsius, 0) : null,
    );
    return [t('element', { index }), actual && setpoint ? t('setTo', { actual, setpoint }) : (actual ?? null)];
  });
  return [
    ...measured,
    ...elements,
    [t('signal'), rssi === null ? null : `${signalFact(rssi).text} (${rssi} dBm)`],
    [t('lastRead'), lastReadAt && ago(lastReadAt, live.now())],
    [t('radio'), radioText(device)],
    [t('firmware'), device.firmware],
    [t('address'), addressText(device)],
  ];
}

function probeRow(socket: Socket): TemplateResult {
  const { name, index, celsius, unplugged, offset } = socket.probe;
  const correction =
    offset && t('corrected', { offset: withUnit((offset > 0 ? '+' : '') + number(spanInUnit(offset), 2)) });
  return html`<button class="row" @click=${() => editProbe(socket)}>
    <span class="grow">${shortName(name ?? socketName(index))} <small>${[name && socketName(index), correction].filter(Boolean).join(', ')}</small></span>
    ${celsius === null ? html`<span class="quiet">${t(unplugged ? 'empty' : 'noReading')}</span>` : html`<b class="live-values">${degrees(celsius)}</b>`}
    <span class="quiet">${icon('next')}</span>
  </button>`;
}

@customElement('pw-device')
export class DevicePage extends LiveElement {
  @property() address = '';

  protected view({ devices, otherDevices }: StateJson): unknown {
    const device = [...devices, ...otherDevices].find(({ address }) => address === this.address);
    const back = html`<a class="button round back" href="#/devices" aria-label=${t('back')}>${icon('back')}</a>`;
    if (!device) return html`<div class="page-head">${back}<h1>${t('unknown')}</h1></div>`;
    const { error } = device;
    const details = Object.entries(device.details).flatMap(([key, value]) =>
      value === null ? [] : [detailPair(key, value)],
    );
    return html`<div class="page-head">
        ${back}<div class="grow"><h1 class="clamped">${shortName(device.name)}</h1><small>${modelText(device)}</small></div>${renameButton(device)}
      </div>
      ${error && notice('warn', html`${errorText(error)}<small>${ago(error.at, live.now())}: ${error.message}</small>`)}
      ${device.unitAssumed ? notice('warn', t('unitAssumed')) : nothing}
      <section class="card">
        <h2>${t('probes')}</h2><small>${t('probesHint')}</small>${socketsOf([device]).map(probeRow)}
      </section>
      <section class="card">
        <div class="card-head"><h2 class="grow">${t('status')}</h2>${badge(stateFact(device))}</div>
        ${pairs(statusPairs(device))}
      </section>
      ${details.length > 0 ? html`<details class="card" ?open=${device.kind === 'air'}><summary>${t('details')}</summary>${pairs(details)}</details>` : nothing}
      ${deviceSettings(device)}
      ${device.offers.commands && device.adoption === 'adopted' ? html`<pw-commands class="stack" .address=${device.address}></pw-commands>` : nothing}
      ${deviceActions(device)}`;
  }
}
