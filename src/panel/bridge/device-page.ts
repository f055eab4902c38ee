import { html, nothing, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { BridgeDeviceJson } from '../../api/routes/bridge.ts';
import { ago } from '../core/format.ts';
import { live } from '../core/live.ts';
import { texts } from '../core/texts.ts';
import { notice } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { act } from '../ui/toast.ts';
import { PolledElement } from './polled.ts';
import { askPasskey, askToForget, askValue, type Characteristic, command, refOf } from './sheets.ts';
import { topicLine } from './topic.ts';
import { badgeOf, titleOf } from './words.ts';

const t = texts({
  back: ['Back to the bridge', 'Zurück zur Bridge'],
  heard: [
    'The bridge does not connect to this device. Add its address to the option bridge_devices, or to ble.whitelist in your file.',
    'Die Bridge verbindet sich nicht mit diesem Gerät. Trage seine Adresse in die Option bridge_devices ein, oder in ble.whitelist deiner Datei.',
  ],
  thermometer: [
    'Pitwatch reads this device as a thermometer, so the bridge does not connect to it.',
    'Pitwatch liest dieses Gerät als Thermometer, daher verbindet sich die Bridge nicht damit.',
  ],
  unheard: [
    'It has not been heard yet. Is it on, and in range?',
    'Es wurde noch nicht gehört. Ist es an und in Reichweite?',
  ],
  locked: [
    'Its readings are encrypted. Add its key to ble.mikeys in your file, or check the one that is there.',
    'Seine Messwerte sind verschlüsselt. Trage seinen Schlüssel in ble.mikeys deiner Datei ein, oder prüfe den vorhandenen.',
  ],
  read: ['Read', 'Lesen'],
  readNamed: ['Read {name}', '{name} lesen'],
  write: ['Write', 'Schreiben'],
  writeNamed: ['Write {name}', '{name} schreiben'],
  notifies: ['notifies', 'meldet Änderungen'],
  pair: ['Pair', 'Koppeln'],
  forget: ['Forget', 'Vergessen'],
  adopt: ['Adopt', 'Übernehmen'],
  adoptHint: [
    'An adopted beacon gets entities in Home Assistant. If it sends a temperature, it can join a cook.',
    'Ein übernommener Beacon erhält Entitäten in Home Assistant. Sendet er eine Temperatur, kann er an einem Garvorgang teilnehmen.',
  ],
});

type Value = Pick<Characteristic, 'name' | 'payload' | 'at'>;

/** Each value shows its age, so that none is taken for live. */
function valueHead({ name, payload, at }: Value, note?: string): TemplateResult {
  return html`<div class="value-head">
    <span class="grow">${name}<small>${[at && ago(at, live.now()), note].filter(Boolean).join(' · ')}</small></span>
    <b class="live-values">${payload ?? '–'}</b>
  </div>`;
}

function notices({ state, error, heardAt, beacon }: BridgeDeviceJson): unknown {
  return [
    error && notice('warn', error),
    beacon?.locked ? notice('warn', t('locked')) : nothing,
    heardAt === null ? notice('info', t('unheard')) : nothing,
    state === 'thermometer' || (state === 'heard' && !beacon) ? notice('info', t(state)) : nothing,
  ];
}

@customElement('pw-bridge-device')
export class BridgeDevicePage extends PolledElement<{ device: BridgeDeviceJson }> {
  path = '';

  protected view(): unknown {
    const device = this.reply.value?.device;
    const facts = device && [device.address, device.rssi !== null && `${device.rssi}\u00a0dBm`].filter(Boolean);
    return html`<div class="page-head">
        <a class="button round back" href="#/bridge" aria-label=${t('back')}>${icon('back')}</a>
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
    const { name, topic, getTopic, setTopic, properties, error } = characteristic;
    const notifies = properties.includes('notify') || properties.includes('indicate');
    const isAway = state !== 'connected' && state !== 'idle';
    const button = (verb: 'read' | 'write', work: () => Promise<unknown>): TemplateResult =>
      html`<button class="tonal" aria-label=${t(`${verb}Named`, { name })} ?disabled=${isAway} @click=${this.#act(work)}>${t(verb)}</button>`;
    return html`<li class="value">
      ${valueHead(characteristic, notifies ? t('notifies') : undefined)}
      ${error && html`<small class="warn" lang="en">${error}</small>`}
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
    const button = (kind: string, verb: 'forget' | 'pair' | 'adopt', work: () => Promise<unknown>): TemplateResult =>
      html`<button class=${kind} @click=${this.#act(work)}>${t(verb)}</button>`;
    return html`${beacon && !adopted ? html`<p class="quiet">${t('adoptHint')}</p>` : nothing}
      <div class="actions">
        ${isListed || adopted ? button('danger', 'forget', () => askToForget(device)) : nothing}
        ${isListed ? button('', 'pair', () => askPasskey(address)) : nothing}
        ${beacon && !adopted ? button('filled', 'adopt', () => command(address, 'adopt')) : nothing}
      </div>`;
  }
}
