import { html, nothing, type TemplateResult } from 'lit';
import type { AlertJson } from '../../api/views/alert.ts';
import type { StateJson } from '../../api/views/state.ts';
import { devicePath, request } from '../core/api.ts';
import { errorText } from '../core/error-text.ts';
import { clockTime } from '../core/format.ts';
import { live } from '../core/live.ts';
import { alertText, type HealthJson, healthText } from '../core/server-text.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import { isInBanner } from '../shell/banners.ts';
import { sound } from '../shell/sound.ts';
import { notice } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { act, toast } from '../ui/toast.ts';
import { endCook } from './ending.ts';
import { stopSimulated } from './simulated.ts';
import { wakeAnswer } from './wake-answer.ts';

async function sendTestAlarm(): Promise<void> {
  sound.test();
  const { state } = live;
  if (state?.health.homeAssistant.state === 'off') return toast(t('panel.cook.notice.onlyHere'));
  const { services } = await request<{ services: string[] }>('POST', 'api/v1/notifications/test').catch((error) => {
    // The page's own answer names the cause, such as that nobody is chosen, more exactly than the refusal does.
    const answer = state && wakeAnswer(state, true);
    throw answer?.icon === 'bellOff' && answer.tone === 'bad'
      ? new Error(errorText(answer.detail, answer.text))
      : error;
  });
  const known = state?.home.notifyServices;
  const names = services.map((service) => known?.find((each) => each.service === service)?.name ?? service);
  toast(t('panel.cook.notice.sent', { names: names.join(', ') }));
}

export function wakeLine(state: StateJson): TemplateResult {
  const { icon: name, text, detail, tone } = wakeAnswer(state, live.connection === 'live');
  const needsTap = name === 'bellOff' && state.cook && sound.wanted && !sound.allowed;
  return html`<div class="notice wake ${tone}">
    ${icon(name)}
    <a class="grow" href="#/settings">
      <b>${text}</b> <small>${[detail, needsTap && t('panel.cook.notice.tapForSound')].filter(Boolean).join('. ')}</small>
    </a>
    <button aria-label=${t('panel.cook.notice.testAlarm')} @click=${act(sendTestAlarm)}>${t('panel.cook.notice.test')}</button>
  </div>`;
}

export function problemNotice(health: HealthJson): TemplateResult {
  const { message, fix } = healthText(health);
  return notice('bad', html`<b>${message}</b> <small>${fix}</small>`);
}

const offer = (tone: 'info' | 'warn', text: string, verb: string, work: () => unknown): TemplateResult =>
  notice(tone, text, html`<button @click=${act(work)}>${verb}</button>`);

export const nearbyOffers = ({ otherDevices }: StateJson): TemplateResult[] =>
  otherDevices
    .filter(
      ({ adoption, kind, family }) => adoption === 'nearby' && kind === 'thermometer' && family !== 'home-assistant',
    )
    .slice(0, 3)
    .map(({ address, name }) =>
      offer('info', t('panel.cook.notice.found', { name: shortName(name) }), t('panel.common.adopt'), () =>
        request('PATCH', devicePath(address), { adoption: 'adopted' }),
      ),
    );

function snoozeNotice(alert: AlertJson): unknown {
  if (!alert.snoozedUntil) return nothing;
  const text = t('panel.cook.notice.snoozed', { alarm: alertText(alert).title, time: clockTime(alert.snoozedUntil) });
  return offer('warn', text, t('panel.common.acknowledge'), () =>
    request('POST', 'api/v1/alerts/acknowledge', { id: alert.id }),
  );
}

function idleNotice(): TemplateResult {
  const keepWatching = act(() => request('PUT', 'api/v1/cook/keep-watching', {}));
  return html`<section class="card stack">
    <p><b>${t('alert.text.all_done.title')}</b><small>${t('alert.text.all_done.body')}</small></p>
    <div class="actions">
      <button class="tonal" @click=${keepWatching}>${t('alert.action.keep_watching')}</button>
      <button class="filled" @click=${act(endCook)}>${t('alert.action.end_cook')}</button>
    </div>
  </section>`;
}

const isTold = (alerts: readonly AlertJson[], ...types: AlertJson['type'][]): boolean =>
  alerts.some((alert) => types.includes(alert.type) && (isInBanner(alert) || alert.snoozedUntil !== null));

/** The offer to end the cook. It stands under the cards, so that it does not push away the button that was just tapped. */
export const endOffer = ({ cook, alerts }: StateJson): unknown =>
  cook?.idle && !isTold(alerts, 'all_done') ? idleNotice() : nothing;

function resumeOffer({ cook, resumableCook, alerts }: StateJson): unknown {
  if (cook || !resumableCook || Date.parse(resumableCook.until) < live.now()) return nothing;
  if (alerts.some((alert) => alert.type === 'cook_ended' && isInBanner(alert))) return nothing;
  const text = t('panel.cook.notice.resumable', { time: clockTime(resumableCook.until) });
  return offer('info', text, t('alert.action.resume'), () =>
    request('POST', 'api/v1/cook/resume', { id: resumableCook.id }),
  );
}

/** Snoozed alarms, and the problems that could keep an alarm from being raised. */
export function notices(state: StateJson): unknown {
  const { health, home, server, cook, devices, alerts } = state;
  const lacksReadings =
    !health.radios.some(({ state }) => state === 'ok') || devices.some((device) => device.inCook && !device.live);
  return [
    alerts.map(snoozeNotice),
    resumeOffer(state),
    health.storage.state === 'problem' && !isTold(alerts, 'storage_failing', 'storage_damaged')
      ? problemNotice(health.storage)
      : nothing,
    ['problem', 'off'].includes(health.bluetooth.state) && lacksReadings && !server.simulating
      ? problemNotice(health.bluetooth)
      : nothing,
    cook && home.watchdog === false
      ? offer('warn', t('panel.cook.notice.noWatchdog'), t('panel.cook.notice.watchdog'), () =>
          request('POST', 'api/v1/watchdog'),
        )
      : nothing,
    server.simulating
      ? offer('info', t('panel.cook.notice.simulating'), t('panel.common.stop'), stopSimulated)
      : nothing,
  ];
}
