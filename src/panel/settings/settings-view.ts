import { html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { StateJson } from '../../api/views/state.ts';
import type { Source } from '../../common/channel.ts';
import { startSimulated, stopSimulated } from '../cook/simulated.ts';
import { token } from '../core/api.ts';
import { LiveElement } from '../core/element.ts';
import { chosenLanguage } from '../core/language.ts';
import { texts } from '../core/texts.ts';
import { sound } from '../shell/sound.ts';
import { selectRow, switchRow } from '../ui/form.ts';
import { healthCard } from './health.ts';
import { notificationsCard } from './notifications.ts';
import { prefer } from './preferences.ts';
import { presetsCard } from './presets.ts';
import { retentionCard } from './retention.ts';
import './log-levels.ts';

const t = texts({
  settings: ['Settings', 'Einstellungen'],
  general: ['General', 'Allgemein'],
  unit: ['Unit', 'Einheit'],
  followed: ['As Home Assistant (°{unit})', 'Wie Home Assistant (°{unit})'],
  automatic: ['Automatic', 'Automatisch'],
  language: ['Language', 'Sprache'],
  languageHint: [
    'In this browser. The German is machine-made.',
    'In diesem Browser. Das Deutsch ist maschinell erstellt.',
  ],
  simulator: ['Simulated thermometer', 'Simuliertes Thermometer'],
  simulatorHint: ['To try alarms without lighting a fire.', 'Um Alarme ohne Feuer auszuprobieren.'],
  signOut: ['Sign out', 'Abmelden'],
});

function generalCard({ preferences, home, server }: StateJson): TemplateResult {
  const auto = home.household ? t('followed', home.household) : t('automatic');
  const setLanguage = (language: string): void => {
    chosenLanguage.value = language || null;
    location.reload();
  };
  const simulate = (on: boolean): Promise<unknown> => (on ? startSimulated() : stopSimulated());
  return html`<section class="card">
    <div class="card-head"><h2>${t('general')}</h2></div>
    ${selectRow(
      t('unit'),
      [
        ['auto', auto],
        ['C', '°C'],
        ['F', '°F'],
      ],
      preferences.unit,
      (unit) => prefer({ unit }),
    )}
    ${selectRow(
      t('language'),
      [
        ['', t('automatic')],
        ['en', 'English'],
        ['de', 'Deutsch'],
      ],
      chosenLanguage.value ?? '',
      setLanguage,
      t('languageHint'),
    )}
    ${switchRow(t('simulator'), server.simulating, simulate, t('simulatorHint'))}
  </section>`;
}

function signOut(): void {
  token.value = null;
  location.reload();
}

@customElement('pw-settings')
export class SettingsView extends LiveElement {
  protected override follows(): Source<void>[] {
    return [...super.follows(), sound.changes];
  }

  protected view(state: StateJson): unknown {
    return html`<div class="page-head">
        <h1 class="grow">${t('settings')}</h1>
        ${token.value && html`<button @click=${signOut}>${t('signOut')}</button>`}
      </div>
      ${notificationsCard(state)}${healthCard(state)}${generalCard(state)}${presetsCard(state.presets)}
      ${retentionCard(state.preferences.retention)}
      <pw-log-levels></pw-log-levels>
      <small class="version">Pitwatch ${state.server.version}</small>`;
  }
}

export const view = (): TemplateResult => html`<pw-settings class="page"></pw-settings>`;
