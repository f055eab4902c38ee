import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import type { AlertJson } from '../../api/views/alert.ts';
import type { Source } from '../../common/channel.ts';
import { MINUTE } from '../../common/clock.ts';
import { isAskedFor, mayAdvance } from '../cook/step-buttons.ts';
import { request } from '../core/api.ts';
import { PanelElement } from '../core/element.ts';
import { clockTime, duration } from '../core/format.ts';
import { live } from '../core/live.ts';
import type { FoodJson, StepJson } from '../core/names.ts';
import { alertText } from '../core/server-text.ts';
import { t } from '../core/texts.ts';
import { icon } from '../ui/icons.ts';
import { act } from '../ui/toast.ts';
import { sound } from './sound.ts';

const urgency = ({ severity }: AlertJson): number => Number(severity === 'urgent');

/** An alarm, or quiet news that has a button of its own and that nobody has answered. */
export const isInBanner = ({ needsAttention, actions, acknowledgedAt, snoozedUntil }: AlertJson): boolean =>
  needsAttention || (actions.length > 0 && acknowledgedAt === null && snoozedUntil === null);

function stepOf({ foodId, stepId }: AlertJson): [FoodJson, StepJson] | null {
  const food = live.state?.cook?.foods.find(({ id }) => id === foodId);
  const step = food?.steps.find(({ id }) => id === stepId);
  return food && step ? [food, step] : null;
}

/** "I've served it" is a way out of a hold that gets too cold, but not what the alarm asks for. */
function asksForAction(alert: AlertJson): boolean {
  const [, step] = stepOf(alert) ?? [];
  return step ? isAskedFor(step) : alert.actions.some(({ action }) => action !== 'mute_device');
}

async function press(alert: AlertJson, action: string): Promise<void> {
  const [{ id, cookId }, step] = [alert, stepOf(alert)];
  if (action === 'advance' && step && !(await mayAdvance(...step))) return;
  await request('POST', 'api/v1/alerts/act', { id, action });
  if (action === 'end_cook') location.hash = `#/history/${cookId}`;
  if (action === 'resume') location.hash = '#/';
}

function entry(alert: AlertJson): unknown {
  const { title, body } = alertText(alert);
  const time = clockTime(alert.raisedAt);
  const buttons = alert.actions.map(
    ({ action, label }, place) =>
      html`<button class=${place === 0 && asksForAction(alert) ? 'filled' : ''} @click=${act(() => press(alert, action))}>${t(label)}</button>`,
  );
  return html`<p><strong>${title}</strong><small>${body.includes(time) ? body : `${time} · ${body}`}</small></p>
    ${buttons.length > 0 ? html`<div class="own-actions">${buttons}</div>` : nothing}`;
}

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
    const all = state?.alerts.filter(isInBanner) ?? [];
    const isAlarm = all.some(({ needsAttention }) => needsAttention);
    // News waits while an alarm rings, so that an answer to the alarm does not answer it too.
    const alerts = all.filter(({ needsAttention }) => needsAttention === isAlarm);
    if (!state || alerts.length === 0) return nothing;
    alerts.reverse().sort((a, b) => urgency(b) - urgency(a));
    // By id, so that a tap cannot answer an alarm that has not been shown yet.
    const answer = (verb: string) =>
      act(() => Promise.all(alerts.map(({ id }) => request('POST', `api/v1/alerts/${verb}`, { id }))));
    const span = duration(state.preferences.notifications.snoozeMinutes * MINUTE);
    return html`<section class="banner alarm ${alerts[0]?.severity}" aria-label=${t(isAlarm ? 'panel.shell.banner.alarm' : 'panel.shell.banner.news')}>
      ${icon(isAlarm ? 'bell' : 'info')}
      <div class="grow alarms" role="alert" tabindex="0">${repeat(alerts, ({ id }) => id, entry)}</div>
      <div class="actions">
        ${isAlarm ? html`<button @click=${answer('snooze')}>${t('panel.shell.banner.snooze', { span })}</button>` : nothing}
        <button class=${alerts.some(asksForAction) ? '' : 'filled'} @click=${answer('acknowledge')}>
          ${t('panel.common.acknowledge')}
        </button>
      </div>
    </section>`;
  }
}
