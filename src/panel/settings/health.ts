import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { request } from '../core/api.ts';
import { type HealthJson, healthWords, type Part } from '../core/health-words.ts';
import { texts } from '../core/texts.ts';
import { badge } from '../ui/facts.ts';
import { act } from '../ui/toast.ts';

const t = texts({
  health: ['Health', 'Zustand'],
  bluetooth: ['Bluetooth', 'Bluetooth'],
  homeAssistant: ['Home Assistant', 'Home Assistant'],
  mqtt: ['MQTT', 'MQTT'],
  bridge: ['Bridge', 'Bridge'],
  storage: ['Storage', 'Speicher'],
  esphome: ['ESPHome proxy', 'ESPHome-Proxy'],
  'home-assistant': ["Home Assistant's Bluetooth", 'Bluetooth von Home Assistant'],
  'home-assistant-sensors': ["Home Assistant's sensors", 'Sensoren von Home Assistant'],
  ok: ['Working', 'In Ordnung'],
  starting: ['Starting', 'Startet'],
  off: ['Off', 'Aus'],
  problem: ['Problem', 'Problem'],
  watchdog: ['Watchdog', 'Watchdog'],
  watchdogHint: [
    'Home Assistant restarts Pitwatch if it stops.',
    'Home Assistant startet Pitwatch neu, wenn es ausfällt.',
  ],
  turnOn: ['Turn on', 'Einschalten'],
});

const BADGES = {
  ok: { icon: 'check', tone: 'good' },
  starting: { icon: 'clock' },
  off: { icon: 'off' },
  problem: { icon: 'warning', tone: 'bad' },
} as const;

const stateBadge = (state: HealthJson['state']): TemplateResult => badge({ ...BADGES[state], text: t(state) });

function healthRow(title: string, part: Part, health: HealthJson): TemplateResult {
  const { message, fix, original } = healthWords(part, health);
  return html`<li class="row">
    <div class="grow">
      ${title}<small>${message}</small>
      ${original && health.state === 'problem' ? html`<small lang="en">${original}</small>` : nothing}
      ${fix && html`<small><b>${fix}</b></small>`}
    </div>
    ${stateBadge(health.state)}
  </li>`;
}

export function healthCard({ health, home: { watchdog } }: StateJson): TemplateResult {
  const row = (part: 'bluetooth' | 'homeAssistant' | 'mqtt' | 'storage' | 'bridge'): TemplateResult =>
    healthRow(t(part), part, health[part]);
  // The machine's own adapter is among the radios too.
  const otherRadios = health.radios.filter(({ message }) => message !== health.bluetooth.message);
  return html`<section class="card">
    <div class="card-head"><h2>${t('health')}</h2></div>
    <ul class="live-values">
      ${row('bluetooth')}${otherRadios.map((radio) => healthRow(t.find(radio.name) ?? radio.name, 'radios', radio))}
      ${row('homeAssistant')}${row('mqtt')}${row('storage')}${health.bridge.state === 'off' ? nothing : row('bridge')}
      ${
        watchdog === null
          ? nothing
          : html`<li class="row">
              <span class="grow">${t('watchdog')}<small>${t('watchdogHint')}</small></span>
              ${watchdog ? stateBadge('ok') : html`<button class="filled" @click=${act(() => request('POST', 'api/v1/watchdog'))}>${t('turnOn')}</button>`}
            </li>`
      }
    </ul>
  </section>`;
}
