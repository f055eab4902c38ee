import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import type { DeviceJson } from '../../api/views/device.ts';
import type { StateJson } from '../../api/views/state.ts';
import { deviceFacts } from '../cook/device-strip.ts';
import { problemNotice } from '../cook/notices.ts';
import { devicePath, request, signed } from '../core/api.ts';
import { LiveElement } from '../core/element.ts';
import { degrees } from '../core/format.ts';
import { isSensor } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { badge, type Fact, factList } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { act } from '../ui/toast.ts';
import { addressText, errorAdvice, modelText, signalFact, stateFact } from './device-text.ts';
import './device-page.ts';

const signalOf = ({ rssi }: DeviceJson): Fact[] => (rssi === null ? [] : [signalFact(rssi)]);

function adoptedRow(device: DeviceJson): TemplateResult {
  const { address, name, error } = device;
  return html`<a class="card device" href="#/devices/${encodeURIComponent(address)}">
    <span class="device-head"><span class="grow"><b>${shortName(name)}</b> <small>${modelText(device)}</small></span>${badge(stateFact(device))}</span>
    <span class="live-values">${factList([...deviceFacts(device), ...(device.live ? signalOf(device) : [])])}</span>
    ${error && !device.live ? html`<small class="warn">${errorAdvice(error)}</small>` : nothing}
  </a>`;
}

function otherRow(device: DeviceJson): TemplateResult {
  const { address, adoption, probes } = device;
  const name = shortName(device.name);
  const set = (adoption: string) => act(() => request('PATCH', devicePath(address), { adoption }));
  const readings = probes.flatMap(({ celsius }) => (celsius === null ? [] : degrees(celsius)));
  const facts = [modelText(device), ...readings, ...signalOf(device).map(({ text }) => text)];
  return html`<li class="row wrapping">
    <span class="grow">${name}<small>${facts.filter((fact) => fact !== name).join(' · ')}</small><small>${addressText(device)}</small></span>
    <span class="actions">
      ${adoption === 'nearby' ? html`<button aria-label=${t('panel.devices.ignoreNamed', { name })} @click=${set('ignored')}>${t('panel.devices.ignore')}</button>` : nothing}
      <button class="tonal" aria-label=${t('panel.devices.adoptNamed', { name })} @click=${set('adopted')}>${t('panel.common.adopt')}</button>
    </span>
  </li>`;
}

const others = (devices: readonly DeviceJson[]): TemplateResult =>
  html`<ul>${repeat(devices, ({ address }) => address, otherRow)}</ul>`;

const folded = (title: 'sensors' | 'ignored', devices: readonly DeviceJson[], hint?: string): unknown =>
  devices.length === 0
    ? nothing
    : html`<details class="card"><summary>${t(`panel.devices.${title}`, { count: devices.length })}</summary><small>${hint}</small>${others(devices)}</details>`;

@customElement('pw-devices')
export class DevicesView extends LiveElement {
  protected view({ devices, otherDevices, health }: StateJson): unknown {
    const offered = otherDevices.filter(({ adoption }) => adoption === 'nearby');
    const nearby = offered.filter((device) => !isSensor(device));
    const sensors = offered.filter(isSensor);
    const ignored = otherDevices.filter(({ adoption }) => adoption === 'ignored');
    return html`<div class="page-head"><h1>${t('panel.common.devices')}</h1></div>
      ${health.bluetooth.state === 'problem' ? problemNotice(health.bluetooth) : nothing}
      ${devices.length > 0 ? devices.map(adoptedRow) : html`<p class="placeholder">${t('panel.devices.none')}</p>`}
      <section class="card">
        <div class="card-head"><h2>${t('panel.devices.nearby')}</h2></div>
        ${nearby.length > 0 ? others(nearby) : html`<p class="quiet">${t('panel.devices.noneNearby')}</p>`}
      </section>
      ${folded('sensors', sensors, t('panel.devices.sensorsHint'))}${folded('ignored', ignored)}
      <section class="card stack">
        <h2>${t('panel.devices.missing')}</h2>
        <p class="quiet">${t('panel.devices.diagnosticsHint')}</p>
        <div class="actions">
          <a class="button tonal" download href=${signed('api/v1/diagnostics')}>${icon('download')}${t('panel.devices.diagnostics')}</a>
        </div>
      </section>`;
  }
}

export const view = (address: string | null): TemplateResult =>
  address
    ? html`<pw-device class="page" .address=${address}></pw-device>`
    : html`<pw-devices class="page"></pw-devices>`;
