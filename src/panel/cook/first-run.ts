import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { act } from '../ui/toast.ts';
import { nearbyOffers } from './notices.ts';
import { startSimulated } from './simulated.ts';

/** For as long as there is no temperature to show. */
export function firstRun(state: StateJson): TemplateResult {
  const empty = state.devices.find(({ live, kind }) => live && kind === 'thermometer');
  return html`<section class="card welcome">
    <img src="static/icon.svg" alt="">
    <h2>${t(empty ? 'panel.cook.firstRun.plugIn' : 'panel.cook.firstRun.looking')}</h2>
    ${
      empty
        ? html`<p>${t('panel.cook.firstRun.connected', { name: shortName(empty.name) })}</p>`
        : html`<ol><li>${t('panel.cook.firstRun.switchOn')}</li><li>${t('panel.cook.firstRun.closeApp')}</li><li>${t('panel.cook.firstRun.near')}</li></ol>`
    }
    ${nearbyOffers(state)}
    <div class="actions">
      <a class="button" href="#/devices">${t('panel.common.devices')}</a>
      ${state.server.simulating ? nothing : html`<button class="tonal" @click=${act(startSimulated)}>${t('panel.cook.firstRun.simulate')}</button>`}
    </div>
  </section>`;
}
