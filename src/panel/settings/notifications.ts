import { html, nothing, type TemplateResult } from 'lit';
import type { StateJson } from '../../api/views/state.ts';
import { MINUTE } from '../../common/clock.ts';
import { wakeLine } from '../cook/notices.ts';
import { duration } from '../core/format.ts';
import { t } from '../core/texts.ts';
import { sound } from '../shell/sound.ts';
import { selectRow, switchRow } from '../ui/form.ts';
import { numberOptions, savePreferences } from './preferences.ts';

function recipientRows({ home, preferences }: StateJson): unknown {
  const present = home.recipients.map(({ service }) => service);
  const choose = (services: string[] | null): Promise<unknown> => savePreferences({ notifications: { services } });
  const automatic = preferences.notifications.services === null;
  return html`${switchRow(t('panel.settings.alarms.everyPhone'), automatic, (on) => choose(on ? null : present), t('panel.settings.alarms.everyPhoneHint'))}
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
    const options = numberOptions(usual, notifications[key], (minutes) => duration(minutes * MINUTE));
    return selectRow(t(`panel.settings.alarms.${key}`), options, String(notifications[key]), (minutes) =>
      savePreferences({ notifications: { [key]: Number(minutes) } }),
    );
  };
  const flagRow = (key: 'critical' | 'progress'): TemplateResult =>
    switchRow(
      t(`panel.settings.alarms.${key}`),
      notifications[key],
      (on) => savePreferences({ notifications: { [key]: on } }),
      t(`panel.settings.alarms.${key}Hint`),
    );
  const setSound = (wanted: boolean): void => {
    sound.wanted = wanted;
  };
  return html`<section class="card">
    <div class="card-head"><h2>${t('panel.settings.alarms.title')}</h2></div>
    ${wakeLine(state)}
    ${state.home.notifyServices.length > 0 ? recipientRows(state) : nothing}
    ${flagRow('critical')}${minutesRow('repeatMinutes', [1, 2, 5, 10, 15, 30])}${minutesRow('snoozeMinutes', [5, 10, 15, 30, 60])}
    ${flagRow('progress')}${switchRow(t('panel.settings.alarms.sound'), sound.wanted, setSound, t('panel.settings.alarms.soundHint'))}
  </section>`;
}
