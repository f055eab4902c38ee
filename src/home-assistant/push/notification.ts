import type { Severity } from '../../cook/alert.ts';
import type { Words } from '../alert-wording.ts';
import { type Household, say } from '../household.ts';

/** The data of a call to a notify service. */
export interface Notification {
  readonly title?: string;
  readonly message: string;
  readonly data?: Readonly<Record<string, unknown>>;
}

export interface Style {
  readonly household: Household;
  /** Whether urgent alerts sound through silent mode. */
  readonly critical: boolean;
  readonly snoozeMinutes: number;
  readonly panelPath: string | null;
}

/** Stand where an alert's id would. */
export const TEST_ID = 'test';
export const PROGRESS_ID = 'progress';

/** Without these an idle Android phone may hold a push back. */
const AT_ONCE = { ttl: 0, priority: 'high' };

/** `push` is for iOS and the rest for Android, which fixes a channel's importance at its first use. */
const LOUDNESS = {
  critical: {
    ...AT_ONCE,
    channel: 'alarm_stream',
    importance: 'max',
    push: { 'interruption-level': 'critical', sound: { name: 'default', critical: 1, volume: 1 } },
  },
  urgent: {
    ...AT_ONCE,
    channel: 'Pitwatch alarms',
    importance: 'high',
    push: { 'interruption-level': 'time-sensitive' },
  },
  warning: {
    ...AT_ONCE,
    channel: 'Pitwatch warnings',
    importance: 'default',
    push: { 'interruption-level': 'active' },
  },
  info: { channel: 'Pitwatch updates', importance: 'low', push: { 'interruption-level': 'passive', sound: 'none' } },
};

const tagOf = (id: string): string => `pitwatch-${id}`;

/** Android reads the text as HTML and iOS does not, so no escape suits both. */
const withoutMarkup = (text: string): string => text.replaceAll('<', '‹').replaceAll('>', '›');

function phoneNotification(id: string, words: Words, { panelPath }: Style, data: object): Notification {
  return {
    title: withoutMarkup(words.title),
    message: withoutMarkup(words.message),
    data: {
      tag: tagOf(id),
      notification_icon: 'mdi:grill',
      ...(panelPath && { url: panelPath, clickAction: panelPath }),
      ...data,
    },
  };
}

export function alertNotification(id: string, severity: Severity, words: Words, style: Style): Notification {
  const { household, critical, snoozeMinutes: minutes } = style;
  // Only the action's own text comes back from both apps, so it carries the id.
  const actions = [
    { action: `PITWATCH_ACKNOWLEDGE_${id}`, title: say({ en: 'Acknowledge', de: 'Bestätigen' }, household) },
    {
      action: `PITWATCH_SNOOZE_${id}`,
      title: say({ en: `Snooze ${minutes} min`, de: `${minutes} Min. schlummern` }, household),
    },
  ];
  return phoneNotification(id, words, style, {
    ...LOUDNESS[severity === 'urgent' && critical ? 'critical' : severity],
    ...(severity !== 'info' && { actions }),
  });
}

export const progressNotification = (words: Words, style: Style): Notification =>
  phoneNotification(PROGRESS_ID, words, style, { ...LOUDNESS.info, alert_once: true });

export const clearNotification = (id: string): Notification => ({
  message: 'clear_notification',
  data: { ...AT_ONCE, tag: tagOf(id) },
});

export const BUTTON_EVENT = 'mobile_app_notification_action';

/** `null` for the button of someone else's notification. */
export function parseAction(action: unknown): { command: 'acknowledge' | 'snooze'; id: string } | null {
  const [, command, id] = /^PITWATCH_(ACKNOWLEDGE|SNOOZE)_(\w+)$/.exec(String(action)) ?? [];
  return id ? { command: command === 'SNOOZE' ? 'snooze' : 'acknowledge', id } : null;
}
