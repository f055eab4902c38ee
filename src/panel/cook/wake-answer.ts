import type { CookJson } from '../../api/views/cook.ts';
import type { DeviceJson } from '../../api/views/device.ts';
import type { StateJson } from '../../api/views/state.ts';
import { healthWords } from '../core/health-words.ts';
import { limitsOf, memberName, socketsOf, socketTitle } from '../core/names.ts';
import { shortName } from '../core/short-name.ts';
import { texts } from '../core/texts.ts';
import type { Fact } from '../ui/facts.ts';

const t = texts({
  unknown: ['This page cannot tell whether you will be woken', 'Diese Seite weiß nicht, ob du geweckt wirst'],
  nobody: ['No phone will ring', 'Kein Telefon wird klingeln'],
  some: ['An alarm may not reach you', 'Ein Alarm erreicht dich vielleicht nicht'],
  alone: ['Home Assistant is not set up', 'Home Assistant ist nicht eingerichtet'],
  noneChosen: ['Nobody is chosen in the settings', 'In den Einstellungen ist niemand ausgewählt'],
  rings: ['Alarms go to {names}', 'Alarme gehen an {names}'],
  unarmed: ['No target is set, so no temperature raises one', 'Ohne Ziel löst keine Temperatur einen aus'],
  unread: ['But no readings come from {names}', 'Aber von {names} kommen keine Messwerte'],
  silentMode: ['A phone on silent stays silent', 'Ein stummgeschaltetes Telefon bleibt stumm'],
  critical: ['Even through silent mode', 'Auch im Lautlos-Modus'],
});

/** The cook's silent devices, and on the others the probes that have a target and no temperature. */
function unreadIn(cook: CookJson, devices: readonly DeviceJson[]): string[] {
  return cook.devices
    .filter(({ leftAt }) => !leftAt)
    .flatMap(({ address }) => {
      const device = devices.find((each) => each.address === address);
      if (!device?.live) return device ? shortName(device.name) : memberName(cook, address);
      return socketsOf([device])
        .filter(({ probe }) => probe.celsius === null && limitsOf(probe.target))
        .map(socketTitle);
    });
}

/** "Will I be woken?" It never says yes on old information. */
export function wakeAnswer({ health, home, preferences, cook, devices }: StateJson, connected: boolean): Fact {
  if (!connected) return { icon: 'warning', text: t('unknown'), tone: 'bad' };
  const { state, code } = health.homeAssistant;
  const silent = (detail: string): Fact => ({ icon: 'bellOff', text: t('nobody'), detail, tone: 'bad' });
  if (state === 'off') return { ...silent(t('alone')), tone: 'warn' };
  const trouble = healthWords('homeAssistant', health.homeAssistant).message;
  if (code === 'push_failed' || code === 'recipient_gone')
    return { icon: 'warning', text: t('some'), detail: trouble, tone: 'bad' };
  if (state !== 'ok') return silent(trouble);
  if (home.recipients.length === 0) return silent(t('noneChosen'));
  const text = t('rings', { names: home.recipients.map(({ name }) => shortName(name)).join(', ') });
  if (cook && !cook.targets.some(limitsOf)) return { icon: 'bellOff', text, detail: t('unarmed'), tone: 'warn' };
  const unread = cook ? unreadIn(cook, devices) : [];
  if (unread.length > 0)
    return { icon: 'warning', text, detail: t('unread', { names: unread.join(', ') }), tone: 'bad' };
  if (!preferences.notifications.critical) return { icon: 'bell', text, detail: t('silentMode'), tone: 'quiet' };
  return { icon: 'bell', text, detail: t('critical'), tone: 'good' };
}
