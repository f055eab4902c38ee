import type { CookJson } from '../../api/views/cook.ts';
import type { DeviceJson } from '../../api/views/device.ts';
import type { StateJson } from '../../api/views/state.ts';
import { foodName, memberName, socketsOf, socketTitle } from '../core/names.ts';
import { healthText } from '../core/server-text.ts';
import { shortName } from '../core/short-name.ts';
import { t } from '../core/texts.ts';
import type { Fact } from '../ui/facts.ts';
import { lacksProbe } from './plans.ts';

/** The cook's silent devices, the watched probes that have no temperature, and the foods that lack a probe. */
function unreadIn(cook: CookJson, devices: readonly DeviceJson[]): string[] {
  const watched = [...cook.foods.filter(({ phase }) => phase !== 'finished'), ...cook.pits].map(({ id }) => id);
  const silent = cook.devices
    .filter(({ leftAt }) => !leftAt)
    .flatMap(({ address }) => {
      const device = devices.find((each) => each.address === address);
      if (!device?.live) return device ? shortName(device.name) : memberName(cook, address);
      return socketsOf([device])
        .filter(({ probe }) => probe.celsius === null && watched.includes(probe.foodId ?? probe.pitId ?? ''))
        .map(socketTitle);
    });
  return [...silent, ...cook.foods.filter(lacksProbe).map(foodName)];
}

/** Answers "Will I be woken?". Without a connection it never says yes, since the state may be out of date. */
export function wakeAnswer({ health, home, preferences, cook, devices }: StateJson, connected: boolean): Fact {
  if (!connected) return { icon: 'warning', text: t('panel.cook.wake.unknown'), tone: 'bad' };
  const { state, code } = health.homeAssistant;
  const silent = (detail: string): Fact => ({
    icon: 'bellOff',
    text: t('panel.cook.wake.nobody'),
    detail,
    tone: 'bad',
  });
  if (state === 'off') return { ...silent(t('panel.cook.wake.noHomeAssistant')), tone: 'warn' };
  const problem = healthText(health.homeAssistant).message;
  if (code === 'push_failed' || code === 'recipient_gone')
    return { icon: 'warning', text: t('panel.cook.wake.unreliable'), detail: problem, tone: 'bad' };
  if (state !== 'ok') return silent(problem);
  if (home.recipients.length === 0) return silent(t('panel.cook.wake.noneChosen'));
  const text = t('panel.cook.wake.rings', { names: home.recipients.map(({ name }) => shortName(name)).join(', ') });
  if (!cook?.watching)
    return { icon: 'bellOff', text, detail: t('panel.cook.wake.notWatching'), tone: cook ? 'warn' : 'quiet' };
  const unread = unreadIn(cook, devices);
  if (unread.length > 0)
    return {
      icon: 'warning',
      text,
      detail: t('panel.cook.wake.noReadings', { names: unread.join(', ') }),
      tone: 'bad',
    };
  if (!preferences.notifications.critical)
    return { icon: 'bell', text, detail: t('panel.cook.wake.silentMode'), tone: 'quiet' };
  return { icon: 'bell', text, detail: t('panel.cook.wake.critical'), tone: 'good' };
}
