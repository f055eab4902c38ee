import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { request } from '../core/api.ts';
import { type HealthJson, healthText } from '../core/server-text.ts';
import { lookUp, t } from '../core/texts.ts';
import { badge } from '../ui/facts.ts';
import { act } from '../ui/toast.ts';

const BADGES = {
  ok: { icon: 'check', tone: 'good' },
  starting: { icon: 'clock' },
  off: { icon: 'off' },
  problem: { icon: 'warning', tone: 'bad' },
} as const;

const stateBadge = (state: HealthJson['state']): TemplateResult =>
  badge({ ...BADGES[state], text: t(`panel.settings.health.${state}`) });

function healthRow(title: string, health: HealthJson): TemplateResult {
  const { message, fix } = healthText(health);
  return html`<li class="row">
    <div class="grow">
      ${title}<small>${message}</small>
      ${fix && html`<small><b>${fix}</b></small>`}
    </div>
    ${stateBadge(health.state)}
  </li>`;
}

export function healthCard({ health, home: { watchdog } }: StateJson): TemplateResult {
  const row = (part: 'bluetooth' | 'homeAssistant' | 'mqtt' | 'storage' | 'bridge'): TemplateResult =>
    healthRow(t(`panel.settings.health.${part}`), health[part]);
  // The machine's own adapter is among the radios too.
  const otherRadios = health.radios.filter(({ message }) => message !== health.bluetooth.message);
  return html`<section class="card">
    <div class="card-head"><h2>${t('panel.settings.health.title')}</h2></div>
    <ul class="live-values">
      ${row('bluetooth')}${otherRadios.map((radio) => healthRow(lookUp(`panel.settings.health.${radio.name}`) ?? radio.name, radio))}
      ${row('homeAssistant')}${row('mqtt')}${row('storage')}${health.bridge.state === 'off' ? nothing : row('bridge')}
      ${
        watchdog === null
          ? nothing
          : html`<li class="row">
              <span class="grow">${t('panel.settings.health.watchdog')}<small>${t('panel.settings.health.watchdogHint')}</small></span>
              ${watchdog ? stateBadge('ok') : html`<button class="filled" @click=${act(() => request('POST', 'api/v1/watchdog'))}>${t('panel.settings.health.turnOn')}</button>`}
            </li>`
      }
    </ul>
  </section>`;
}
