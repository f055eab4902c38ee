import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import type { BridgeDeviceJson, BridgeJson } from '../../api/routes/bridge.ts';
import { request } from '../core/api.ts';
import { ago } from '../core/format.ts';
import { healthWords } from '../core/health-words.ts';
import { live } from '../core/live.ts';
import { texts } from '../core/texts.ts';
import { notice } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { act } from '../ui/toast.ts';
import { PolledElement } from './polled.ts';
import { topicLine } from './topic.ts';
import { BRIDGE_PATH, badgeOf, bridgeDevicePath, titleOf } from './words.ts';
import './device-page.ts';

const t = texts({
  bridge: ['Bridge', 'Bridge'],
  restart: ['Restart', 'Neu starten'],
  restartHint: [
    'A restart reads the file again, and leaves a cook alone.',
    'Ein Neustart liest die Datei neu ein und lässt einen Garvorgang unberührt.',
  ],
  listed: ['Devices', 'Geräte'],
  noneListed: [
    'None yet. Add an address from below to the option bridge_devices, or to ble.whitelist in your file.',
    'Noch keine. Trage eine Adresse von unten in die Option bridge_devices ein, oder in ble.whitelist deiner Datei.',
  ],
  beacons: ['Beacons', 'Beacons'],
  noBeacons: ['No beacon is in range.', 'Kein Beacon ist in Reichweite.'],
  others: ['Also in range ({count})', 'Außerdem in Reichweite ({count})'],
});

/** The leaves that say which beacon it is, and not what it senses. */
const IDENTIFYING = ['Type', 'RSSI', 'MACAddress', 'MessageCounter', 'UUID', 'Namespace', 'Instance'];
const MOST_IN_SUMMARY = 3;

function row(device: BridgeDeviceJson): TemplateResult {
  const { address, rssi, beacon, heardAt } = device;
  const title = titleOf(device);
  const readings = beacon?.values.filter(({ name }) => !IDENTIFYING.includes(name)).slice(0, MOST_IN_SUMMARY) ?? [];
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
  const { message, fix, original } = healthWords('bridge', health);
  if (health.state === 'ok' || health.state === 'starting') {
    return html`<section class="card">
      <p>${message}</p><small>${t('restartHint')}</small>${name && topicLine(`${name}/Status`)}
    </section>`;
  }
  if (health.state === 'off') return notice('info', html`<b>${message}</b> <small>${fix}</small>`);
  return notice('bad', html`<b>${message}</b> <small lang="en">${original}</small> <small>${fix}</small>`);
}

function lists(devices: readonly BridgeDeviceJson[]): TemplateResult {
  const isListed = ({ state, beacon, characteristics }: BridgeDeviceJson): boolean =>
    characteristics.length > 0 || (!beacon && state !== 'heard' && state !== 'thermometer');
  const beacons = devices.filter(({ beacon, adopted }) => beacon || adopted);
  const others = devices.filter((device) => !isListed(device) && !beacons.includes(device));
  return html`${card(t('listed'), devices.filter(isListed), t('noneListed'))}
    ${card(t('beacons'), beacons, t('noBeacons'))}
    <details class="card"><summary>${t('others', { count: others.length })}</summary>${rows(others)}</details>`;
}

@customElement('pw-bridge')
export class BridgeView extends PolledElement<BridgeJson> {
  protected readonly path = BRIDGE_PATH;

  protected view(): unknown {
    const restart = act(() => request('POST', `${BRIDGE_PATH}/restart`).then(() => this.refresh()));
    const isOn = this.reply.value && this.reply.value.health.state !== 'off';
    return html`<div class="page-head">
        <h1 class="grow">${t('bridge')}</h1>
        ${isOn ? html`<button @click=${restart}>${icon('again')}${t('restart')}</button>` : nothing}
      </div>
      ${this.reply.render(
        (bridge) => html`${statusCard(bridge)}
          ${bridge.warnings.map((warning) => notice('warn', html`<span lang="en">${warning}</span>`))}
          ${bridge.name && lists(bridge.devices)}`,
      )}`;
  }
}

export const view = (address: string | null): TemplateResult =>
  address
    ? html`<pw-bridge-device class="page" .path=${bridgeDevicePath(address)}></pw-bridge-device>`
    : html`<pw-bridge class="page"></pw-bridge>`;
