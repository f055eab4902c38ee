import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { AlertJson } from '../../api/views/alert.ts';
import type { Source } from '../../common/channel.ts';
import { MINUTE } from '../../common/clock.ts';
import { alertWords } from '../cook/alert-words.ts';
import { request } from '../core/api.ts';
import { PanelElement } from '../core/element.ts';
import { clockTime, duration } from '../core/format.ts';
import { live } from '../core/live.ts';
import { texts } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';
import { act } from '../ui/toast.ts';
import { sound } from './sound.ts';

const t = texts({
  alarm: ['Alarm', 'Alarm'],
  acknowledge: ['Acknowledge', 'Bestätigen'],
  snooze: ['Snooze {span}', '{span} später'],
  lost: ['No connection to Pitwatch', 'Keine Verbindung zu Pitwatch'],
  stale: ['The numbers are from {time}. Reconnecting…', 'Die Werte sind von {time}. Neuer Versuch läuft …'],
  reconnecting: ['Reconnecting…', 'Neuer Versuch läuft …'],
  silence: ['Silence', 'Ton aus'],
});

const urgency = ({ severity }: AlertJson): number => Number(severity === 'urgent');

/** What must be seen in every view: a lost connection, and alarms. */
@customElement('pw-banners')
export class Banners extends PanelElement {
  protected override follows(): Source<void>[] {
    return [live.changes, sound.changes];
  }

  protected override render(): unknown {
    return html`${live.link === 'lost' ? this.#connection() : nothing}${this.#alarm()}`;
  }

  #connection(): unknown {
    return html`<div class="banner offline" role="alert">
      ${icon('warning')}
      <p class="grow">
        <strong>${t('lost')}</strong>
        <small>${live.hindrance ?? (live.state ? t('stale', { time: clockTime(live.heardAt) }) : t('reconnecting'))}</small>
      </p>
      ${sound.ringing ? html`<button @click=${() => sound.hush()}>${t('silence')}</button>` : nothing}
    </div>`;
  }

  #alarm(): unknown {
    const { state } = live;
    const alerts = state?.alerts.filter(({ needsAttention }) => needsAttention) ?? [];
    if (!state || alerts.length === 0) return nothing;
    alerts.reverse().sort((a, b) => urgency(b) - urgency(a));
    // By id, so that a tap cannot answer an alarm that has not been shown yet.
    const answer = (verb: string) =>
      act(() => Promise.all(alerts.map(({ id }) => request('POST', `api/v1/alerts/${verb}`, { id }))));
    const span = duration(state.preferences.notifications.snoozeMinutes * MINUTE);
    return html`<section class="banner alarm ${alerts[0]?.severity}" aria-label=${t('alarm')}>
      ${icon('bell')}
      <div class="grow alarms" role="alert" tabindex="0">
        ${alerts.map((alert) => {
          const { title, detail } = alertWords(alert);
          const facts = [clockTime(alert.raisedAt), detail].filter(Boolean).join(' · ');
          return html`<p><strong>${title}</strong><small>${facts}</small></p>`;
        })}
      </div>
      <div class="actions">
        <button @click=${answer('snooze')}>${t('snooze', { span })}</button>
        <button class="filled" @click=${answer('acknowledge')}>${t('acknowledge')}</button>
      </div>
    </section>`;
  }
}
