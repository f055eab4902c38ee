import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { shortName } from '../core/short-name.ts';
import { texts } from '../core/texts.ts';
import { act } from '../ui/toast.ts';
import { nearbyOffers } from './notices.ts';
import { startSimulated } from './simulated.ts';

const t = texts({
  looking: ['Looking for a thermometer', 'Suche nach einem Thermometer'],
  plugIn: ['Plug in a probe', 'Stecke einen Fühler ein'],
  connected: ['{name} is connected, and its sockets are empty.', '{name} ist verbunden, aber kein Fühler steckt.'],
  switchOn: ['Switch it on and plug in a probe.', 'Schalte es ein und stecke einen Fühler ein.'],
  closeApp: [
    "Close its maker's app on every phone. A thermometer talks to one listener at a time.",
    'Schließe die App des Herstellers auf allen Telefonen. Ein Thermometer spricht immer nur mit einem Empfänger.',
  ],
  near: [
    'Bring it near this server, or near a Bluetooth proxy. It then appears here by itself.',
    'Bringe es in die Nähe dieses Servers oder eines Bluetooth-Proxys. Es erscheint dann von selbst hier.',
  ],
  simulate: ['Try a simulated one', 'Simuliertes ausprobieren'],
  devices: ['Devices', 'Geräte'],
});

/** For as long as there is no temperature to show. */
export function firstRun(state: StateJson): TemplateResult {
  const empty = state.devices.find(({ live, kind }) => live && kind === 'thermometer');
  return html`<section class="card welcome">
    <img src="static/icon.svg" alt="">
    <h2>${t(empty ? 'plugIn' : 'looking')}</h2>
    ${
      empty
        ? html`<p>${t('connected', { name: shortName(empty.name) })}</p>`
        : html`<ol><li>${t('switchOn')}</li><li>${t('closeApp')}</li><li>${t('near')}</li></ol>`
    }
    ${nearbyOffers(state)}
    <div class="actions">
      <a class="button" href="#/devices">${t('devices')}</a>
      ${state.server.simulating ? nothing : html`<button class="tonal" @click=${act(startSimulated)}>${t('simulate')}</button>`}
    </div>
  </section>`;
}
