import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { BridgeDeviceJson } from '../../api/routes/bridge.ts';
import { ago } from '../core/format.ts';
import { live } from '../core/live.ts';
import { serverText } from '../core/server-text.ts';
import { t } from '../core/texts.ts';
import { notice } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { act } from '../ui/toast.ts';
import { badgeOf, titleOf } from './device-summary.ts';
import { PolledElement } from './polled.ts';
import { askPasskey, askToForget, askValue, type Characteristic, command, refOf } from './sheets.ts';
import { topicLine } from './topic.ts';

type Value = Pick<Characteristic, 'name' | 'payload' | 'at'>;

/** Each value shows its age, so that none is taken for live. */
function valueHead({ name, payload, at }: Value, note?: string): TemplateResult {
  return html`<div class="value-head">
    <span class="grow">${name}<small>${[at && ago(at, live.now()), note].filter(Boolean).join(' · ')}</small></span>
    <b class="live-values">${payload ?? '–'}</b>
  </div>`;
}

function notices({ state, error, errorText, heardAt, beacon }: BridgeDeviceJson): unknown {
  return [
    error && notice('warn', serverText(errorText, error)),
    beacon?.locked ? notice('warn', t('panel.bridge.device.locked')) : nothing,
    heardAt === null ? notice('info', t('panel.bridge.device.unheard')) : nothing,
    state === 'thermometer' || (state === 'heard' && !beacon)
      ? notice('info', t(`panel.bridge.device.${state}`))
      : nothing,
  ];
}

@customElement('pw-bridge-device')
export class BridgeDevicePage extends PolledElement<{ device: BridgeDeviceJson }> {
  path = '';

  protected view(): unknown {
    const device = this.reply.value?.device;
    const facts = device && [device.address, device.rssi !== null && `${device.rssi}\u00a0dBm`].filter(Boolean);
    return html`<div class="page-head">
        <a class="button round back" href="#/bridge" aria-label=${t('panel.bridge.device.back')}>${icon('back')}</a>
        ${device && html`<div class="grow"><h1>${titleOf(device)}</h1><small>${facts?.join(' · ')}</small></div>${badgeOf(device)}`}
      </div>
      ${this.reply.render(({ device }) => [notices(device), this.#beacon(device), this.#services(device), this.#actions(device)])}`;
  }

  #act(work: () => Promise<unknown>): (event: Event) => Promise<void> {
    return act(() => work().finally(() => this.refresh()));
  }

  #beacon({ beacon }: BridgeDeviceJson): unknown {
    if (!beacon) return nothing;
    const values = beacon.values.filter(({ name }) => name !== 'Type');
    return html`<section class="card">
      <h2>${beacon.type}</h2>
      <ul>${values.map((value) => html`<li class="value">${valueHead(value)}${topicLine(value.topic)}</li>`)}</ul>
    </section>`;
  }

  #services(device: BridgeDeviceJson): unknown {
    const { characteristics } = device;
    return [...new Set(characteristics.map(({ service }) => service))].map(
      (service) => html`<section class="card">
        <h2>${service}</h2>
        <ul>${characteristics.filter((each) => each.service === service).map((each) => this.#characteristic(device, each))}</ul>
      </section>`,
    );
  }

  #characteristic({ address, state }: BridgeDeviceJson, characteristic: Characteristic): TemplateResult {
    const { name, topic, getTopic, setTopic, properties, error, errorText } = characteristic;
    const notifies = properties.includes('notify') || properties.includes('indicate');
    const isAway = state !== 'connected' && state !== 'idle';
    const button = (verb: 'read' | 'write', work: () => Promise<unknown>): TemplateResult =>
      html`<button class="tonal" aria-label=${t(`panel.bridge.device.${verb}Named`, { name })} ?disabled=${isAway} @click=${this.#act(work)}>${t(`panel.bridge.device.${verb}`)}</button>`;
    return html`<li class="value">
      ${valueHead(characteristic, notifies ? t('panel.bridge.device.notifies') : undefined)}
      ${error && html`<small class="warn">${serverText(errorText, error)}</small>`}
      ${topicLine(topic, getTopic && button('read', () => command(address, 'read', refOf(characteristic))))}
      ${
        setTopic &&
        topicLine(
          setTopic,
          button('write', () => askValue(address, characteristic)),
        )
      }
    </li>`;
  }

  #actions(device: BridgeDeviceJson): unknown {
    const { address, state, beacon, adopted } = device;
    const isListed = state !== 'heard' && state !== 'thermometer';
    const button = (kind: string, text: string, work: () => Promise<unknown>): TemplateResult =>
      html`<button class=${kind} @click=${this.#act(work)}>${text}</button>`;
    return html`${beacon && !adopted ? html`<p class="quiet">${t('panel.bridge.device.adoptHint')}</p>` : nothing}
      <div class="actions">
        ${isListed || adopted ? button('danger', t('panel.common.forget'), () => askToForget(device)) : nothing}
        ${isListed ? button('', t('panel.bridge.device.pair'), () => askPasskey(address)) : nothing}
        ${beacon && !adopted ? button('filled', t('panel.common.adopt'), () => command(address, 'adopt')) : nothing}
      </div>`;
  }
}
