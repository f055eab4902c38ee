import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import type { BridgeDeviceJson, BridgeJson } from '../../api/routes/bridge.ts';
import { request } from '../core/api.ts';
import { ago } from '../core/format.ts';
import { live } from '../core/live.ts';
import { healthText, serverText } from '../core/server-text.ts';
import { t } from '../core/texts.ts';
import { notice } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { act } from '../ui/toast.ts';
import { BRIDGE_PATH, badgeOf, bridgeDevicePath, titleOf } from './device-summary.ts';
import { PolledElement } from './polled.ts';
import { topicLine } from './topic.ts';
import './device-page.ts';

/** The leaves that say which beacon it is, and not what it senses. */
const IDENTIFYING = ['Type', 'RSSI', 'MACAddress', 'MessageCounter', 'UUID', 'Namespace', 'Instance'];
const MAX_IN_SUMMARY = 3;

function row(device: BridgeDeviceJson): TemplateResult {
  const { address, rssi, beacon, heardAt } = device;
  const title = titleOf(device);
  const readings = beacon?.values.filter(({ name }) => !IDENTIFYING.includes(name)).slice(0, MAX_IN_SUMMARY) ?? [];
  // A device has no signal once it has been silent for a minute.
  const signal = rssi === null ? heardAt && ago(heardAt, live.now()) : `${rssi}\u00a0dBm`;
  const facts = [title !== address && address, signal].filter(Boolean);
  return html`<a class="row" href="#/bridge/${encodeURIComponent(address)}">
    <span class="grow">
      ${title}<small>${facts.join(' · ')}</small>
      <small class="live-values">${readings.map(({ name, payload }) => `${name}\u00a0${payload}`).join(' · ')}</small>
    </span>
    ${badgeOf(device)}
  </a>`;
}

const rows = (devices: readonly BridgeDeviceJson[]): unknown => repeat(devices, ({ address }) => address, row);

const card = (title: string, devices: readonly BridgeDeviceJson[], empty: string): TemplateResult =>
  html`<section class="card">
    <div class="card-head"><h2>${title}</h2></div>
    ${devices.length > 0 ? rows(devices) : html`<p class="quiet">${empty}</p>`}
  </section>`;

function statusCard({ health, name }: BridgeJson): TemplateResult {
  const { message, fix } = healthText(health);
  if (health.state === 'ok' || health.state === 'starting') {
    return html`<section class="card">
      <p>${message}</p><small>${t('panel.bridge.restartHint')}</small>${name && topicLine(`${name}/Status`)}
    </section>`;
  }
  return notice(health.state === 'off' ? 'info' : 'bad', html`<b>${message}</b> <small>${fix}</small>`);
}

function lists(devices: readonly BridgeDeviceJson[]): TemplateResult {
  const isListed = ({ state, beacon, characteristics }: BridgeDeviceJson): boolean =>
    characteristics.length > 0 || (!beacon && state !== 'heard' && state !== 'thermometer');
  const beacons = devices.filter(({ beacon, adopted }) => beacon || adopted);
  const others = devices.filter((device) => !isListed(device) && !beacons.includes(device));
  return html`${card(t('panel.common.devices'), devices.filter(isListed), t('panel.bridge.noneListed'))}
    ${card(t('panel.bridge.beacons'), beacons, t('panel.bridge.noBeacons'))}
    <details class="card"><summary>${t('panel.bridge.others', { count: others.length })}</summary>${rows(others)}</details>`;
}

@customElement('pw-bridge')
export class BridgeView extends PolledElement<BridgeJson> {
  protected readonly path = BRIDGE_PATH;

  protected view(): unknown {
    const restart = act(() => request('POST', `${BRIDGE_PATH}/restart`).then(() => this.refresh()));
    const isOn = this.reply.value && this.reply.value.health.state !== 'off';
    return html`<div class="page-head">
        <h1 class="grow">${t('panel.common.bridge')}</h1>
        ${isOn ? html`<button @click=${restart}>${icon('again')}${t('panel.bridge.restart')}</button>` : nothing}
      </div>
      ${this.reply.render(
        (bridge) => html`${statusCard(bridge)}
          ${bridge.warnings.map((warning, index) => notice('warn', serverText(bridge.warningsText[index], warning)))}
          ${bridge.name && lists(bridge.devices)}`,
      )}`;
  }
}

export const view = (address: string | null): TemplateResult =>
  address
    ? html`<pw-bridge-device class="page" .path=${bridgeDevicePath(address)}></pw-bridge-device>`
    : html`<pw-bridge class="page"></pw-bridge>`;
