import { html, nothing, type TemplateResult } from 'lit';
import type { AlertJson } from '../../api/views/alert.ts';
import type { StateJson } from '../../api/views/state.ts';
import { devicePath, request } from '../core/api.ts';
import { clockTime } from '../core/format.ts';
import { type HealthJson, healthWords, type Part } from '../core/health-words.ts';
import { live } from '../core/live.ts';
import { shortName } from '../core/short-name.ts';
import { texts } from '../core/texts.ts';
import { sound } from '../shell/sound.ts';
import { notice } from '../ui/facts.ts';
import { icon } from '../ui/icons.ts';
import { act, toast } from '../ui/toast.ts';
import { alertWords } from './alert-words.ts';
import { stopSimulated } from './simulated.ts';
import { wakeAnswer } from './wake-answer.ts';

const t = texts({
  test: ['Test', 'Testen'],
  testAlarm: ['Test alarm', 'Alarm testen'],
  sent: ['Test alarm sent to {names}', 'Testalarm an {names} gesendet'],
  onlyHere: ['Only this page can sound an alarm', 'Nur diese Seite kann Alarm schlagen'],
  tapForSound: ['Tap anywhere to let this page sound too', 'Tippe irgendwohin, damit auch diese Seite Ton geben darf'],
  noWatchdog: ['If Pitwatch stops, nothing restarts it', 'Wenn Pitwatch ausfällt, startet es niemand neu'],
  watchdog: ['Turn on watchdog', 'Watchdog einschalten'],
  snoozed: ['{alarm}: snoozed until {time}', '{alarm}: schlummert bis {time}'],
  acknowledge: ['Acknowledge', 'Bestätigen'],
  found: ['{name} is nearby', '{name} ist in der Nähe'],
  adopt: ['Adopt', 'Übernehmen'],
  simulating: ['A simulated thermometer is running', 'Ein simuliertes Thermometer läuft'],
  stop: ['Stop', 'Stoppen'],
});

async function sendTestAlarm(): Promise<void> {
  sound.test();
  const { state } = live;
  if (state?.health.homeAssistant.state === 'off') return toast(t('onlyHere'));
  const { services } = await request<{ services: string[] }>('POST', 'api/v1/notifications/test').catch((error) => {
    // Where the page knows the cause, it has it in the user's language.
    const answer = state && wakeAnswer(state, true);
    throw answer?.icon === 'bellOff' && answer.tone === 'bad' ? new Error(`${answer.text}: ${answer.detail}`) : error;
  });
  const known = state?.home.notifyServices;
  const names = services.map((service) => known?.find((each) => each.service === service)?.name ?? service);
  toast(t('sent', { names: names.join(', ') }));
}

export function wakeLine(state: StateJson): TemplateResult {
  const { icon: name, text, detail, tone } = wakeAnswer(state, live.link === 'live');
  const needsTap = name === 'bellOff' && state.cook && sound.wanted && !sound.allowed;
  return html`<div class="notice wake ${tone}">
    ${icon(name)}
    <a class="grow" href="#/settings">
      <b>${text}</b> <small>${[detail, needsTap && t('tapForSound')].filter(Boolean).join('. ')}</small>
    </a>
    <button aria-label=${t('testAlarm')} @click=${act(sendTestAlarm)}>${t('test')}</button>
  </div>`;
}

export function problemNotice(part: Part, health: HealthJson): TemplateResult {
  const { message, fix } = healthWords(part, health);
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
      offer('info', t('found', { name: shortName(name) }), t('adopt'), () =>
        request('PATCH', devicePath(address), { adoption: 'adopted' }),
      ),
    );

function snoozeNotice(alert: AlertJson): unknown {
  if (!alert.snoozedUntil) return nothing;
  const text = t('snoozed', { alarm: alertWords(alert).title, time: clockTime(alert.snoozedUntil) });
  return offer('warn', text, t('acknowledge'), () => request('POST', 'api/v1/alerts/acknowledge', { id: alert.id }));
}

/** What else stands between the cook and a quiet night. */
export function notices({ health, home, server, cook, devices, alerts }: StateJson): unknown {
  const isDeaf =
    !health.radios.some(({ state }) => state === 'ok') || devices.some((device) => device.inCook && !device.live);
  return [
    alerts.map(snoozeNotice),
    health.storage.state === 'problem' ? problemNotice('storage', health.storage) : nothing,
    ['problem', 'off'].includes(health.bluetooth.state) && isDeaf && !server.simulating
      ? problemNotice('bluetooth', health.bluetooth)
      : nothing,
    cook && home.watchdog === false
      ? offer('warn', t('noWatchdog'), t('watchdog'), () => request('POST', 'api/v1/watchdog'))
      : nothing,
    server.simulating ? offer('info', t('simulating'), t('stop'), stopSimulated) : nothing,
  ];
}
