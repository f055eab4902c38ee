import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { AlertJson } from '../../api/views/alert.ts';
import type { Source } from '../../common/channel.ts';
import { MINUTE } from '../../common/clock.ts';
import { request } from '../core/api.ts';
import { PanelElement } from '../core/element.ts';
import { clockTime, duration } from '../core/format.ts';
import { live } from '../core/live.ts';
import { alertText } from '../core/server-text.ts';
import { t } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';
import { act } from '../ui/toast.ts';
import { sound } from './sound.ts';

const urgency = ({ severity }: AlertJson): number => Number(severity === 'urgent');

/** What must be seen in every view: a lost connection, and alarms. */
@customElement('pw-banners')
export class Banners extends PanelElement {
  protected override follows(): Source<void>[] {
    return [live.changes, sound.changes];
  }

  protected override render(): unknown {
    return html`${live.connection === 'lost' ? this.#connection() : nothing}${this.#alarm()}`;
  }

  #connection(): unknown {
    return html`<div class="banner offline" role="alert">
      ${icon('warning')}
      <p class="grow">
        <strong>${t('panel.shell.banner.lost')}</strong>
        <small>${live.connectionError ?? (live.state ? t('panel.shell.banner.stale', { time: clockTime(live.heardAt) }) : t('panel.shell.banner.reconnecting'))}</small>
      </p>
      ${sound.ringing ? html`<button @click=${() => sound.silence()}>${t('panel.shell.banner.silence')}</button>` : nothing}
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
    return html`<section class="banner alarm ${alerts[0]?.severity}" aria-label=${t('panel.shell.banner.alarm')}>
      ${icon('bell')}
      <div class="grow alarms" role="alert" tabindex="0">
        ${alerts.map((alert) => {
          const { title, body } = alertText(alert);
          const time = clockTime(alert.raisedAt);
          const facts = body.includes(time) ? body : `${time} · ${body}`;
          return html`<p><strong>${title}</strong><small>${facts}</small></p>`;
        })}
      </div>
      <div class="actions">
        <button @click=${answer('snooze')}>${t('panel.shell.banner.snooze', { span })}</button>
        <button class="filled" @click=${answer('acknowledge')}>${t('panel.common.acknowledge')}</button>
      </div>
    </section>`;
  }
}
