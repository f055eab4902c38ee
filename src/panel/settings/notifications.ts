import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { MINUTE } from '../../common/clock.ts';
import { wakeLine } from '../cook/notices.ts';
import { duration } from '../core/format.ts';
import { texts } from '../core/texts.ts';
import { sound } from '../shell/sound.ts';
import { selectRow, switchRow } from '../ui/form.ts';
import { amounts, prefer } from './preferences.ts';

const t = texts({
  alarms: ['Alarms', 'Alarme'],
  everyPhone: ['Every phone', 'Jedes Telefon'],
  everyPhoneHint: [
    'Also those that sign in to Home Assistant later.',
    'Auch solche, die sich später bei Home Assistant anmelden.',
  ],
  critical: ['Sound through silent mode', 'Auch im Lautlos-Modus'],
  criticalHint: [
    'For urgent alarms. Turn it on before you sleep, and test it: the phone must allow it too.',
    'Für dringende Alarme. Schalte es vor dem Schlafen ein und teste es: Auch das Telefon muss es erlauben.',
  ],
  repeatMinutes: ['Repeat an unanswered alarm after', 'Unbeantworteten Alarm wiederholen nach'],
  snoozeMinutes: ['Snooze for', 'Schlummern für'],
  progress: ['Progress notification', 'Fortschritt als Benachrichtigung'],
  progressHint: [
    'One quiet notification that follows the cook.',
    'Eine stille Benachrichtigung, die dem Garvorgang folgt.',
  ],
  sound: ['Sound on this page', 'Ton auf dieser Seite'],
  soundHint: [
    'Only while it is open, and only in this browser.',
    'Nur solange sie offen ist, und nur in diesem Browser.',
  ],
});

function recipientRows({ home, preferences }: StateJson): unknown {
  const present = home.recipients.map(({ service }) => service);
  const choose = (services: string[] | null): Promise<unknown> => prefer({ notifications: { services } });
  const automatic = preferences.notifications.services === null;
  return html`${switchRow(t('everyPhone'), automatic, (on) => choose(on ? null : present), t('everyPhoneHint'))}
    ${home.notifyServices.map(({ service, name }) =>
      switchRow(
        name,
        present.includes(service),
        (on) => choose(on ? [...present, service] : present.filter((other) => other !== service)),
        `notify.${service}`,
      ),
    )}`;
}

export function notificationsCard(state: StateJson): TemplateResult {
  const { notifications } = state.preferences;
  const minutesRow = (key: 'repeatMinutes' | 'snoozeMinutes', usual: number[]): TemplateResult => {
    const options = amounts(usual, notifications[key], (minutes) => duration(minutes * MINUTE));
    return selectRow(t(key), options, String(notifications[key]), (minutes) =>
      prefer({ notifications: { [key]: Number(minutes) } }),
    );
  };
  const flagRow = (key: 'critical' | 'progress'): TemplateResult =>
    switchRow(t(key), notifications[key], (on) => prefer({ notifications: { [key]: on } }), t(`${key}Hint`));
  const setSound = (wanted: boolean): void => {
    sound.wanted = wanted;
  };
  return html`<section class="card">
    <div class="card-head"><h2>${t('alarms')}</h2></div>
    ${wakeLine(state)}
    ${state.home.notifyServices.length > 0 ? recipientRows(state) : nothing}
    ${flagRow('critical')}${minutesRow('repeatMinutes', [1, 2, 5, 10, 15, 30])}${minutesRow('snoozeMinutes', [5, 10, 15, 30, 60])}
    ${flagRow('progress')}${switchRow(t('sound'), sound.wanted, setSound, t('soundHint'))}
  </section>`;
}
