import { html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { StateJson } from '../../api/views/state.ts';
import type { Source } from '../../common/channel.ts';
import { LANGUAGES } from '../../locales/languages.ts';
import { startSimulated, stopSimulated } from '../cook/simulated.ts';
import { token } from '../core/api.ts';
import { LiveElement } from '../core/element.ts';
import { changeLanguage, chosenLanguage, languageName } from '../core/language.ts';
import { t } from '../core/texts.ts';
import { sound } from '../shell/sound.ts';
import { selectRow, switchRow } from '../ui/form.ts';
import { healthCard } from './health.ts';
import { notificationsCard } from './notifications.ts';
import { savePreferences } from './preferences.ts';
import { presetsCard } from './presets.ts';
import { retentionCard } from './retention.ts';
import './log-levels.ts';

function generalCard({ preferences, home, server }: StateJson): TemplateResult {
  const auto = home.household
    ? t('panel.settings.followed', { unit: home.household.unit })
    : t('panel.settings.automatic');
  const simulate = (on: boolean): Promise<unknown> => (on ? startSimulated() : stopSimulated());
  return html`<section class="card">
    <div class="card-head"><h2>${t('panel.settings.general')}</h2></div>
    ${selectRow(
      t('panel.common.unit'),
      [
        ['auto', auto],
        ['C', '°C'],
        ['F', '°F'],
      ],
      preferences.unit,
      (unit) => savePreferences({ unit }),
    )}
    ${selectRow(
      t('panel.settings.language'),
      [
        ['', t('panel.settings.automatic')],
        ...LANGUAGES.map((language) => [language, languageName(language)] as const),
      ],
      chosenLanguage.value ?? '',
      (language) => changeLanguage(language || null),
      t('panel.settings.languageHint'),
    )}
    ${switchRow(t('panel.settings.simulator'), server.simulating, simulate, t('panel.settings.simulatorHint'))}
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
        <h1 class="grow">${t('panel.common.settings')}</h1>
        ${token.value && html`<button @click=${signOut}>${t('panel.settings.signOut')}</button>`}
      </div>
      ${notificationsCard(state)}${healthCard(state)}${generalCard(state)}${presetsCard(state.presets)}
      ${retentionCard(state.preferences.retention)}
      <pw-log-levels></pw-log-levels>
      <small class="version">Pitwatch ${state.server.version}</small>`;
  }
}

export const view = (): TemplateResult => html`<pw-settings class="page"></pw-settings>`;
